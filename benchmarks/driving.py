#!/usr/bin/env python3
"""Measures how well and how fast the command drives, and prints the tables of docs/driving.md.

Build the command first, with `dotnet build src/Cli`. Judging scenarios needs Shapely and ../shared.
"""
import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
SHARED = CHECKOUT.parent / "shared"
BUILT = "src/Cli/bin/Release/net10.0/ltlplan.dll"
FOLDERS = ["freeway", "urban", "hard"]


def ltlplan(checkout: Path, *arguments: object) -> dict:
    """The JSON that a checkout's command prints. Status 1 is a result too: no plan, or a collision."""
    done = subprocess.run(["dotnet", checkout / BUILT, *map(str, arguments), "--json"], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def head(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))


def benchmark_files() -> list[Path]:
    return [file for name in FOLDERS for file in sorted((SHARED / "data/commonroad" / name).glob("*.xml"))]


def fault_of(scenario: Path, solutions: Path) -> str | None:
    """What the independent checker finds wrong with a scenario's solution."""
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(SHARED / "tools"))
    import check_solution

    read = check_solution.Scenario(scenario)
    states = check_solution.read_states(solutions / f"{scenario.stem}.solution.xml", read.problem.get("id"))
    return check_solution.first_fault(read, states)


def scenarios(options: argparse.Namespace) -> None:
    """Drives each CommonRoad scenario once, and has the checker judge every solution."""
    files = options.files or benchmark_files()
    with tempfile.TemporaryDirectory() as solutions:
        live = ["--live"] if options.live else []
        answer = ltlplan(options.checkout, "plan", *files, *live, "--solution", solutions)
        results = dict(zip(files, answer.get("scenarios", [answer])))
        solved = [file for file in files if results[file]["status"] == "planned"]
        faults = {file: fault for file in solved if (fault := fault_of(file, Path(solutions)))}

    head("Scenarios", "Solved", "Rejected", "With no soft rule broken", "Median query", "Worst query", "Late queries")
    groups = {file.parent.name: [f for f in files if f.parent == file.parent] for file in files}
    for name, group in {**groups, "all": files}.items():
        all_of = [results[file] for file in group]
        row(
            f"{len(group)} {name}",
            sum(file in solved for file in group),
            sum(file in faults for file in group),
            sum(file in solved and not results[file]["broken"] for file in group),
            f"{statistics.median(r['milliseconds']['median'] for r in all_of):.1f} ms",
            f"{max(r['milliseconds']['worst'] for r in all_of):.0f} ms",
            f"{sum(r['lateQueries'] for r in all_of)} of {sum(r['queries'] for r in all_of)}" if live else "",
        )
    steps = [step for file in solved for step in results[file]["steps"]]
    print(f"\n{sum(step['fromRoadmap'] for step in steps)} of {len(steps)} driven transitions come from the roadmap.")
    for file in files:
        if file in faults or file not in solved:
            print(f"{file.stem}: {'REJECTED ' + faults[file] if file in faults else results[file]['reason']}")
    if options.keep:
        options.keep.write_text(json.dumps(answer))
    sys.exit(1 if faults else 0)


def recast(options: argparse.Namespace) -> None:
    """Writes new scenarios, in each of which the car takes the place of a recorded one and must arrive as it did."""
    options.folder.mkdir(parents=True, exist_ok=True)
    for file in benchmark_files():
        tree = ET.parse(file)
        root = tree.getroot()
        cars = [
            (node, states[-1])
            for node in root
            if node.findtext("type") == "car" and node.findtext("initialState/time/exact") == "0"
            if len(states := node.findall("trajectory/state")) >= 30 and states[-1].find("position/point") is not None
            if float(node.findtext("initialState/velocity/exact", "0")) > 1
        ]
        if len(cars) <= options.car:
            continue
        car, last = cars[options.car]
        step = int(last.findtext("time/exact"))
        goal = ET.fromstring(f"""<goalState>
            <time><intervalStart>{step - 5}</intervalStart><intervalEnd>{step}</intervalEnd></time>
            <position><rectangle><length>8</length><width>3</width>
              <orientation>{last.findtext("orientation/exact")}</orientation>
              <center><x>{last.findtext("position/point/x")}</x><y>{last.findtext("position/point/y")}</y></center>
            </rectangle></position></goalState>""")
        for node in [car, *root.findall("planningProblem")]:
            root.remove(node)
        ET.SubElement(root, "planningProblem", id=car.get("id")).extend([car.find("initialState"), goal])
        tree.write(options.folder / file.name)


def query(options: argparse.Namespace) -> None:
    """Compares the demo's queries with those of another built checkout, on the same traffic."""
    head("Seed", "Median query", "The other's", "Ratio", "Distance", "The other's")
    for seed in options.seeds:
        own, other = (
            ltlplan(checkout, "demo", "--transitions", options.transitions, "--seed", seed, "--device", "cpu")
            for checkout in (options.checkout, options.other)
        )
        a, b = own["milliseconds"]["median"], other["milliseconds"]["median"]
        row(seed, f"{a:.1f} ms", f"{b:.1f} ms", f"{b / a:.1f}", f"{own['metres']:.0f} m", f"{other['metres']:.0f} m")


def sizes(options: argparse.Namespace) -> None:
    """Drives the demo on roadmaps of several sizes."""
    head("Transitions", "Drives completed", "Mean distance", "Collisions", "From the roadmap", "Median query")
    for size in options.transitions:
        drives = [ltlplan(options.checkout, "demo", "--transitions", size, "--seed", seed) for seed in options.seeds]
        row(
            f"{size:,}",
            f"{sum(drive['reason'] is None for drive in drives)} of {len(drives)}",
            f"{statistics.mean(drive['metres'] for drive in drives):.0f} m",
            sum(drive["collisions"] for drive in drives),
            f"{sum(d['transitionsFromRoadmap'] for d in drives) / sum(d['transitions'] for d in drives):.1%}",
            f"{statistics.median(drive['milliseconds']['median'] for drive in drives):.1f} ms",
        )


def periods(options: argparse.Namespace) -> None:
    """Drives the live demo at several periods, seed after seed until a distance is covered."""
    head("Period", "Distance", "Mean speed", "Collisions", "From behind", "Without a plan", "Late", "Median query")
    for period in options.periods:
        drives: list[dict] = []
        while sum(drive["metres"] for drive in drives) < 1000 * options.kilometres:
            seed = options.first_seed + len(drives)
            drives.append(ltlplan(options.checkout, "demo", "--live", "--period", period, "--seed", seed))
            print(f"seed {seed}: {json.dumps(drives[-1])}", file=sys.stderr, flush=True)
        total = {key: sum(drive[key] for drive in drives) for key, value in drives[0].items() if type(value) is int}
        metres = sum(drive["metres"] for drive in drives)
        row(
            f"{period:g} s",
            f"{metres / 1000:.0f} km",
            f"{metres / (period * total['queries']):.1f} m/s",
            total["collisions"],
            total["collisionsFromBehind"],
            f"{total['queriesWithoutPlan']} of {total['queries']}",
            total["lateQueries"],
            f"{statistics.median(drive['milliseconds']['median'] for drive in drives):.1f} ms",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--checkout", type=Path, default=CHECKOUT, help="the built checkout to measure")
    commands = parser.add_subparsers(required=True)

    def command(run) -> argparse.ArgumentParser:
        added = commands.add_parser(run.__name__, help=run.__doc__, description=run.__doc__)
        added.set_defaults(run=run)
        return added

    added = command(scenarios)
    added.add_argument("files", nargs="*", type=Path, help=f"by default, those of {', '.join(FOLDERS)}")
    added.add_argument("--live", action="store_true")
    added.add_argument("--keep", type=Path, help="a file for the command's whole JSON")
    added = command(recast)
    added.add_argument("folder", type=Path)
    added.add_argument("--car", type=int, default=0, help="which of each scenario's recorded cars, counted from 0")
    added = command(query)
    added.add_argument("other", type=Path)
    added.add_argument("--transitions", type=int, default=1_097_702)
    added.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    added = command(sizes)
    added.add_argument("--transitions", type=int, nargs="+", default=[5_000, 30_000, 154_776, 1_097_702])
    added.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    added = command(periods)
    added.add_argument("--periods", type=float, nargs="+", default=[0.1, 0.5, 2])
    added.add_argument("--kilometres", type=float, default=100)
    added.add_argument("--first-seed", type=int, default=1)
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
