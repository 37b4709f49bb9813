#!/usr/bin/env python3
"""Compares the working tree with a commit: the installed command from cold, and missions in a warm process.

Both are packed and installed under one folder. The commit's installation is kept for later runs.
Needs Linux or macOS, git, the .NET SDK and ../shared.
"""
import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
PATROL = CHECKOUT.parent / "shared/cases/missions/warehouse-patrol.yaml"

# The arguments of each command, and how often it is run.
COMMANDS = {
    "translate": (["translate", "-f", "G(a -> F b)"], 21),
    "plan": (["plan", str(PATROL)], 5),
}

# The arguments of benchmarks/Missions for each job in a warm process.
MAPS = CHECKOUT.parent / "shared/data/maps"
WARM = {
    "gather": ["mission", MAPS / "tstar/gather.yaml"],
    "depot": ["replan", MAPS / "ros/nav2_depot/depot.yaml"],
    "warehouse": ["replan", MAPS / "ros/nav2_warehouse/warehouse.yaml"],
}


def git(*arguments: str) -> bytes:
    return subprocess.run(["git", "-C", CHECKOUT, *arguments], check=True, stdout=subprocess.PIPE).stdout


def install(source: Path, tool: Path) -> None:
    """Packs a source tree's command, and installs it in place of whatever the folder held."""
    shutil.rmtree(tool, ignore_errors=True)
    with tempfile.TemporaryDirectory() as packages:
        for step in (
            ["pack", source / "src/Cli", "--output", packages, "--verbosity", "quiet"],
            ["tool", "install", "LtlPlan.Tool", "--tool-path", tool, "--source", packages],
        ):
            subprocess.run(["dotnet", *step], check=True, stdout=sys.stderr)


def install_commit(commit: str, tool: Path) -> None:
    with tempfile.TemporaryDirectory() as source:
        subprocess.run(["tar", "-x", "-C", source], input=git("archive", commit), check=True)
        install(Path(source), tool)


def add_benchmark(tool: Path, with_its_libraries: bool) -> None:
    """Puts benchmarks/Missions beside a tool, if asked with that tool's libraries in place of the working tree's."""
    build = ["build", CHECKOUT / "benchmarks/Missions", "--verbosity", "quiet"]
    subprocess.run(["dotnet", *build], check=True, stdout=sys.stderr)
    shutil.copytree(CHECKOUT / "benchmarks/Missions/bin/Release/net10.0", tool / "warm", dirs_exist_ok=True)
    for library in tool.glob(".store/**/LtlPlan.*.dll") if with_its_libraries else []:
        shutil.copy(library, tool / "warm")


def warm(tool: Path, arguments: list) -> float:
    printed = subprocess.check_output(["dotnet", tool / "warm/LtlPlan.MissionBenchmarks.dll", *arguments], text=True)
    print(printed, file=sys.stderr)
    return float(re.search(r"median (\S+) ms", printed)[1])


def run(tool: Path, arguments: list[str]) -> tuple[float, float]:
    """The milliseconds and the peak resident megabytes of one new process."""
    began = time.perf_counter()
    process = subprocess.Popen([tool / "ltlplan", *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    errors = process.stderr.read()
    _, status, usage = os.wait4(process.pid, 0)
    elapsed = time.perf_counter() - began
    if status != 0:
        sys.exit(f"{tool / 'ltlplan'} {arguments[0]} failed: {errors.decode()}")
    return 1e3 * elapsed, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def compare(old: Path, new: Path, jobs: list[str]) -> None:
    print("| Job | Commit, ms | Working tree, ms | Times as fast | Commit, MB | Working tree, MB |")
    print("| --- | --- | --- | --- | --- | --- |")
    for name in jobs:
        if name in WARM:
            (old_ms, new_ms), memory = (warm(tool, WARM[name]) for tool in (old, new)), " | "
        else:
            # The two take turns, so that a busy moment slows both.
            arguments, count = COMMANDS[name]
            before, after = zip(*((run(old, arguments), run(new, arguments)) for _ in range(count)))
            (old_ms, old_mb), (new_ms, new_mb) = (map(statistics.median, zip(*runs)) for runs in (before, after))
            memory = f"{old_mb:.0f} | {new_mb:.0f}"
        print(f"| {name} | {old_ms:.1f} | {new_ms:.1f} | {old_ms / new_ms:.1f} | {memory} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="eefc624", help="what to compare with (default: the release)")
    parser.add_argument("--folder", type=Path, default=Path(tempfile.gettempdir()) / "ltlplan-released")
    parser.add_argument("--only", choices=["install", "measure"], help="do one of the two steps")
    parser.add_argument("--jobs", nargs="+", choices=[*COMMANDS, *WARM], default=[*COMMANDS, *WARM])
    options = parser.parse_args()
    if not PATROL.exists():
        sys.exit(f"{PATROL} is missing")

    commit = git("rev-parse", "--verify", options.commit + "^{commit}").decode().strip()
    old, new = options.folder / commit, options.folder / "working-tree"
    if options.only != "measure":
        if not (old / "ltlplan").exists():
            install_commit(commit, old)
        install(CHECKOUT, new)
        add_benchmark(old, with_its_libraries=True)
        add_benchmark(new, with_its_libraries=False)
    if options.only != "install":
        if not all((tool / "ltlplan").exists() for tool in (old, new)):
            sys.exit("nothing is installed yet; run without --only first")
        compare(old, new, options.jobs)


if __name__ == "__main__":
    main()
