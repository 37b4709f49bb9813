"""Compares the installed Python package with the command and with C#.

    dotnet build benchmarks/Python
    python benchmarks/Python/run.py [start] [monitor] [label] [--transitions N]
"""
import argparse
import statistics
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

import numpy

import ltlplan
from ltlplan.__main__ import EXECUTABLE

CSHARP = Path(__file__).resolve().parent / "bin/Release/net10.0/LtlPlan.FromCSharp.dll"
FORMULA = "G(request -> F grant)"
ROWS = 5_000_000

# Two lanes' worth of other cars, and everything off a road of four lanes.
SCENES = {
    "cars": lambda cells: sum(cells({"rect": [x, y, x + 5, y + 2]}) for x in (30, 70, 110) for y in (-5, 2.5)) > 0,
    "off the road": lambda cells: ~cells({"rect": [-100, -7.4, 400, 7.4]}),
}


def milliseconds(job, runs):
    return 1e3 * statistics.median(timeit.repeat(job, number=1, repeat=runs))


def row(name, ours, peer):
    print(f"| {name} | {ours:.2f} | {peer:.2f} | {ours / peer:.2f} |", flush=True)


def from_csharp(job, arrays, expected, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        for name, array in arrays.items():
            array.tofile(Path(folder, name))
        time, answer = subprocess.check_output(["dotnet", CSHARP, job, folder, *arguments]).split()
    if int(answer) != expected:
        sys.exit(f"C# gives {int(answer)}, and Python {expected}")
    return float(time)


def start(_):
    script = f"import ltlplan; ltlplan.translate('{FORMULA}')"
    commands = [sys.executable, "-c", script], [EXECUTABLE, "translate", "-f", FORMULA]
    # The two take turns, so that a busy moment slows both.
    rounds = [[milliseconds(lambda: subprocess.check_output(command), 1) for command in commands] for _ in range(15)]
    row("A new Python that imports and translates, against the command", *map(statistics.median, zip(*rounds)))
    print(f"| A later translation | {milliseconds(lambda: ltlplan.translate(FORMULA), 1001):.2f} | | |")


def monitor(_):
    time = numpy.arange(ROWS) / 100
    trace = {"time": time, "speed": 2 + numpy.sin(time), "brake": (numpy.arange(ROWS) % 150 == 0) * 1.0}
    for rule in ("G(speed > 2 -> F[0..2s] brake >= 0.5)", "G(speed <= 3)"):
        ours = milliseconds(lambda: ltlplan.monitor(rule, trace), 9)
        row(f"`{rule}` on {ROWS:,} rows", ours, from_csharp("monitor", trace, ltlplan.monitor(rule, trace).steps, rule))


def label(options):
    roadmap = ltlplan.Roadmap(options.transitions)
    matrix = roadmap.swept()
    labeler = ltlplan.Labeler(matrix, device="cpu")
    for name, scene in SCENES.items():
        cells = scene(roadmap.cells)
        ours = milliseconds(lambda: labeler.label(cells), 501)
        arrays = {"offsets": matrix.indptr.astype("int64"), "columns": matrix.indices.astype("int32"), "cells": cells}
        peer = from_csharp("label", arrays, labeler.label(cells).sum())
        row(f"Labeling {matrix.shape[0]:,} transitions, {name}", ours, peer)


def main():
    jobs = {job.__name__: job for job in (start, monitor, label)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("jobs", nargs="*", default=list(jobs))
    parser.add_argument("--transitions", type=int, default=1_097_702)
    options = parser.parse_args()
    print("| Job | Python, ms | Peer, ms | Ratio |\n| --- | --- | --- | --- |")
    for name in options.jobs:
        jobs[name](options)


if __name__ == "__main__":
    main()
