"""Python's results equal the command's."""

import dataclasses
import re

import numpy
import pandas
import pytest
from conftest import EXAMPLES

import ltlplan

MISSIONS = sorted(EXAMPLES.glob("*/*.yaml"))
RULE = "G(speed > 2 -> F[0..2s] brake >= 0.5)"


def compared(ours, theirs):
    """Holds each public field to the JSON field of its name, and gives the names of those that were there."""
    if isinstance(ours, numpy.ndarray):
        assert ours.tolist() == theirs
    elif isinstance(ours, frozenset):
        assert ours == set(theirs)
    elif isinstance(ours, list):
        assert len(ours) == len(theirs)
        for pair in zip(ours, theirs):
            compared(*pair)
    elif isinstance(ours, dict):
        assert ours.keys() == theirs.keys()
        for key in ours:
            compared(ours[key], theirs[key])
    elif dataclasses.is_dataclass(ours):
        keys = {re.sub("_(.?)", lambda m: m[1].upper(), field.name): field.name for field in dataclasses.fields(ours)}
        common = [key for key in keys if theirs.get(key) is not None]
        assert common
        for key in common:
            compared(getattr(ours, keys[key]), theirs[key])
        return set(common)
    else:
        assert ours == theirs


def test_there_are_examples():
    assert {path.parent.name for path in MISSIONS} == {"Missions", "Teams"}


@pytest.mark.parametrize("path", MISSIONS, ids=lambda path: path.stem)
def test_mission(command, path):
    plan = ltlplan.Mission.load(path).plan()
    names = compared(plan, command("plan", path, "--json"))
    assert {"status", "cost", "seconds", "optimal", "robots" if plan.robots else "trajectory"} <= names
    assert "<svg" in plan._repr_svg_() and "<iframe" in plan.report()._repr_html_()


def test_text_and_export(command, tmp_path):
    path = EXAMPLES / "Missions/delivery.yaml"
    plan = ltlplan.Mission.load(path).plan()
    for name in ("plan.csv", "plan.yaml"):
        plan.export(tmp_path / f"ours-{name}")
        assert command("plan", path, "--export", tmp_path / name) == f"{plan}\n"
        assert (tmp_path / f"ours-{name}").read_text() == (tmp_path / name).read_text()


@pytest.mark.parametrize("read", [str, lambda path: path, pandas.read_csv], ids=["text", "path", "frame"])
def test_trace(command, read):
    path = EXAMPLES / "Traces/log.csv"
    expected = command("monitor", "-f", RULE, path, "--all", "--json")
    for result in (ltlplan.monitor(RULE, read(path), all=True), ltlplan.inspect(RULE, read(path))):
        assert {"verdict", "step", "time", "values", "violations"} <= compared(result, expected)


@pytest.mark.parametrize("kind", ["buchi", "generalized", "monitor", "finite"])
def test_automaton(command, kind):
    formula = "G(request -> F grant) & G !crash"
    automaton = ltlplan.translate(formula, kind)
    for name, text in {"hoa": automaton.to_hoa, "dot": automaton.to_dot}.items():
        assert text() == command("translate", "-f", formula, "--kind", kind, "--format", name)
    drawn = command("translate", "-f", formula, "--kind", kind, "--format", "svg")
    assert re.findall("<path.*?>", automaton.to_svg()) == re.findall("<path.*?>", drawn) != []


def test_check(command, tmp_path):
    path = tmp_path / "rules.ltl"
    path.write_text("one: G a\ntwo: F !a\nthree: GF b\n")
    expected = command("check", "-F", path, "--json")
    assert {"satisfiable", "conflicts", "violation"} <= compared(ltlplan.check(path), expected)


@pytest.mark.parametrize("live", [False, True])
def test_demo(command, live):
    expected = command("demo", "--queries", 8, "--seed", 3, "--json", *(["--live"] if live else []))
    drive = ltlplan.demo(queries=8, seed=3, live=live)
    assert {"metres", "collisions", "queries"} <= compared(drive, expected)
    assert numpy.hypot(*numpy.diff(drive.trajectory[:, 1:3], axis=0).T).sum() == pytest.approx(drive.metres, rel=0.01)


def test_scenario(command, shared, tmp_path):
    path = shared / "cases/scenarios/offset-shape.xml"
    plan = ltlplan.Scenario.load(path).plan()
    expected = command("plan", path, "--json", "--solution", tmp_path / "theirs.xml")
    assert {"status", "metres"} <= compared(plan, expected)
    plan.save_solution(tmp_path / "ours.xml")
    ours, theirs = (re.findall("<x>(.*?)</x>", (tmp_path / name).read_text()) for name in ("ours.xml", "theirs.xml"))
    assert ours == theirs and list(map(float, ours)) == pytest.approx(plan.trajectory[:, 1], abs=1e-4)


def test_error(command, tmp_path):
    path = tmp_path / "bad.yaml"
    path.write_text("map: absent.map\nrobot: {model: gird}\n")
    with pytest.raises(ltlplan.InputError) as fault:
        ltlplan.Mission.load(path)
    assert command("plan", path, status=[2]) == f"ltlplan: {fault.value}\n"
