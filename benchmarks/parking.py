#!/usr/bin/env python3
"""Parks cars with the command, judges each plan with Shapely, and prints the table of docs/missions.md.

Build the command first, with `dotnet build src/Cli`. This needs Shapely and PyYAML.
"""
import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml
from shapely import affinity
from shapely.geometry import Polygon, box

CHECKOUT = Path(__file__).resolve().parent.parent
CASES = CHECKOUT.parent / "shared/data/maps/parking"
BUILT = CHECKOUT / "src/Cli/bin/Release/net10.0/ltlplan.dll"

SAMPLE_METRES = 0.005
ROUNDING = 1e-6

# The car of the TPCAP competition.
FOOTPRINT = [[-0.929, -0.971], [3.76, -0.971], [3.76, 0.971], [-0.929, 0.971]]
LENGTH, WIDTH, TURNING_RADIUS = 4.689, 1.942, 3.006


def placed(shape: Polygon, x: float, y: float, heading: float) -> Polygon:
    cos, sin = math.cos(heading), math.sin(heading)
    return affinity.affine_transform(shape, [cos, -sin, sin, cos, x, y])


def judge(mission: dict, rows: list) -> tuple[str | None, float, int]:
    """A plan's first fault, its least clearance, and its changes of gear. Between two rows the car drives one arc."""
    car, walls = Polygon(mission["robot"]["footprint"]), box(*mission["map"]["bounds"])
    obstacles = [Polygon(o["polygon"]) if "polygon" in o else box(*o["rect"]) for o in mission["map"]["obstacles"]]
    clearance, gears = math.inf, []
    for (t, x, y, heading), (_, x1, y1, heading1) in zip(rows, rows[1:]):
        turn = math.remainder(heading1 - heading, math.tau)
        cos, sin = math.cos(heading + turn / 2), math.sin(heading + turn / 2)
        chord, slip = (x1 - x) * cos + (y1 - y) * sin, (y1 - y) * cos - (x1 - x) * sin
        if abs(slip) > ROUNDING:
            return f"slides at {t} s", 0, 0
        if 2 * abs(math.sin(turn / 2)) * mission["robot"]["turning_radius"] > abs(chord) + ROUNDING:
            return f"turns too tightly at {t} s", 0, 0
        gears += [chord > 0] if abs(chord) > ROUNDING else []
        count = 1 + int(abs(chord) / SAMPLE_METRES)
        for share in (i / count for i in range(count + 1)):
            part = chord * (math.sin(share * turn / 2) / math.sin(turn / 2) if turn else share)
            along = heading + share * turn / 2
            body = placed(car, x + part * math.cos(along), y + part * math.sin(along), heading + share * turn)
            clearance = min(clearance, *map(body.distance, obstacles))
            if clearance == 0 or not walls.contains(body):
                return f"collides at {t} s", 0, 0
    for pose, (_, x, y, heading) in [(mission["start"], rows[0]), (mission["regions"]["bay"]["pose"], rows[-1])]:
        if math.hypot(x - pose[0], y - pose[1], math.remainder(heading - pose[2], math.tau)) > ROUNDING:
            return f"misses {pose}", 0, 0
    return None, clearance, sum(a != b for a, b in zip(gears, gears[1:]))


def bay(dice: random.Random) -> tuple[list, tuple]:
    """Neighbours and kerbs round a parallel, square or slanting bay whose goal is the origin, and a start."""
    car, slant = Polygon(FOOTPRINT), dice.choice([0, 0, math.pi / 2, math.pi / 2, math.pi / 4])
    pitch = LENGTH + dice.uniform(0.3, 0.9) if slant == 0 else (WIDTH + dice.uniform(0.15, 0.5)) / math.sin(slant)
    row = [placed(car, i * pitch, 0, slant) for i in range(-5, 6)]
    _, low, _, high = row[5].bounds
    kerb, aisle = low - dice.uniform(0.15, 0.4), dice.uniform(4, 7)
    walls = [box(-30, kerb - 1, 30, kerb), box(-30, high + aisle, 30, high + aisle + 1)]
    heading = dice.uniform(-0.1, 0.1) + (dice.choice([0, math.pi]) if slant else 0)
    start = (dice.uniform(-8, 8), high + aisle / 2, heading)
    return [*row[:5], *row[6:], *walls], (start, (0, 0, slant))


def clutter(dice: random.Random) -> tuple[list, tuple]:
    """Blocks strewn between two poses."""
    ends = [(dice.uniform(-10, 10), dice.uniform(-10, 10), dice.uniform(-math.pi, math.pi)) for _ in range(2)]
    cars = [placed(Polygon(FOOTPRINT), *pose) for pose in ends]
    blocks = [
        placed(box(0, 0, dice.uniform(0.2, 4), dice.uniform(0.2, 2)), *(dice.uniform(-15, 15) for _ in range(3)))
        for _ in range(dice.randint(10, 30))
    ]
    return [block for block in blocks if min(map(block.distance, cars)) > 0.15], tuple(ends)


def invent(seed: int, folder: Path) -> Path:
    """Writes a random case, turned by a random angle. It need not have a solution."""
    dice = random.Random(seed)
    obstacles, ends = (clutter if seed % 4 == 3 else bay)(dice)
    angle = dice.uniform(-math.pi, math.pi)
    cos, sin = math.cos(angle), math.sin(angle)
    start, goal = ([x * cos - y * sin, x * sin + y * cos, heading + angle] for x, y, heading in ends)
    mission = {
        "map": {
            "bounds": [-16, -16, 16, 16],
            "obstacles": [{"polygon": list(placed(o, 0, 0, angle).exterior.coords)[:-1]} for o in obstacles],
        },
        "robot": {"model": "car", "footprint": FOOTPRINT, "turning_radius": TURNING_RADIUS},
        "start": start,
        "regions": {"bay": {"pose": goal, "tolerance": [0.05, 0.02]}},
        "finish": "F bay",
    }
    path = folder / f"random{seed}.yaml"
    path.write_text(json.dumps(mission))
    return path


def park(path: Path, command: Path) -> bool:
    """Prints a case's row, and tells whether its plan, if it has one, is right."""
    began = time.perf_counter()
    done = subprocess.run(["dotnet", command, "plan", path, "--json"], capture_output=True, text=True)
    seconds = time.perf_counter() - began
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    result = json.loads(done.stdout)
    if result["status"] != "planned":
        print(f"| {path.stem} | no plan | | | {seconds:.1f} s |", flush=True)
        return True
    fault, clearance, changes = judge(yaml.safe_load(path.read_text()), result["trajectory"])
    length = fault or f"{result['cost']:.1f} m"
    print(f"| {path.stem} | {length} | {changes} | {1000 * clearance:.0f} mm | {seconds:.1f} s |", flush=True)
    return fault is None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="missions; the default is the cases in ../shared")
    parser.add_argument("--random", type=int, metavar="N", help="park N random cases instead")
    parser.add_argument("--command", type=Path, default=BUILT, help="the ltlplan.dll to run")
    options = parser.parse_args()
    print("| Case | Length | Changes of gear | Least clearance | Whole command |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        files = [invent(seed, Path(folder)) for seed in range(options.random or 0)] or options.files
        files = files or sorted(CASES.glob("*.yaml"), key=lambda path: (len(path.name), path.name))
        return 0 if all([park(path, options.command) for path in files]) else 1


if __name__ == "__main__":
    sys.exit(main())
