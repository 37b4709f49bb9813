"""The manual's Python, and the notebooks."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import EXAMPLES, ROOT

BLOCK = re.compile(r"^```python\n(.*?)^```$", re.S | re.M)
PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))] if BLOCK.search(page.read_text())]


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    """An environment in which Jupyter finds this Python first."""
    prefix = tmp_path_factory.mktemp("jupyter")
    subprocess.run([sys.executable, "-m", "ipykernel", "install", "--prefix", prefix], check=True)
    return {**os.environ, "JUPYTER_PATH": str(prefix / "share/jupyter")}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_pages_code_runs_and_prints_what_its_comments_say(page, tmp_path, monkeypatch, capsys, shared):
    shutil.copytree(EXAMPLES, tmp_path / "examples", ignore=shutil.ignore_patterns("bin", "obj"))
    shutil.copy(shared / "cases/scenarios/offset-shape.xml", tmp_path / "scenario.xml")
    monkeypatch.chdir(tmp_path)
    code = "".join(BLOCK.findall(page.read_text()))
    exec(code, {})
    printed = capsys.readouterr().out.splitlines()
    assert printed and set(re.findall(r"^print\(.*\) +# (.*)$", code, re.M)) <= set(printed)


@pytest.mark.parametrize("name, pictures", [("the-paper", 4), ("robot-mission", 6), ("check-a-log", 2)])
def test_a_notebook_runs_and_shows_its_pictures(name, pictures, kernel):
    command = [sys.executable, "-m", "nbconvert", "--to", "notebook", "--execute", "--stdout", f"{name}.ipynb"]
    cells = json.loads(subprocess.check_output(command, cwd=ROOT / "notebooks/python", env=kernel))["cells"]
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in data for data in shown) == pictures
    assert sum("<iframe" in "".join(data.get("text/html", "")) for data in shown) == 1
