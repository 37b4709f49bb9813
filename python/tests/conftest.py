"""The tests run against the installed package, and its command."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import ltlplan

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


@pytest.fixture(scope="session")
def command():
    def run(*arguments, status=(0, 1)):
        done = subprocess.run([sys.executable, "-m", "ltlplan", *map(str, arguments)], capture_output=True, text=True)
        assert done.returncode in status, done.stderr
        return json.loads(done.stdout) if "--json" in arguments else done.stdout or done.stderr

    return run


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{folder} is missing")
    return folder


@pytest.fixture(scope="session")
def roadmap():
    return ltlplan.Roadmap(5_000)


@pytest.fixture
def office():
    """Three corridors, with a wet cell in the middle one."""
    rows = [".........", ".@@@.@@@.", ".........", ".@@@.@@@.", "........."]
    return ltlplan.Mission(
        map=ltlplan.Map([[cell == "@" for cell in row] for row in rows]),
        robot={"model": "grid"},
        start=(0, 2),
        regions={"coffee": {"cell": (8, 2)}, "desk": {"cell": (0, 2)}, "wet": {"cell": (4, 2)}},
        finish="F(coffee & F desk)",
    )
