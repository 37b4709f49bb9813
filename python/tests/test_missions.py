import numpy
import pytest
from conftest import EXAMPLES

import ltlplan


def test_a_mission_made_in_code(office):
    plan = office.plan()
    assert (plan.status, plan.cost) == ("planned", 16)
    assert (plan.trajectory.shape, plan.cycle_trajectory.shape) == ((17, 4), (0, 4))
    assert ltlplan.Event(8, "coffee") in plan.events
    assert office.replace(rules=[ltlplan.Formula("G !wet")]).plan().cost == 24
    assert office.replace(finish=None, repeat="GF coffee & GF desk").plan().cycle_cost == 16
    assert "<svg" in office._repr_svg_()


def test_no_plan_says_why(office):
    plan = office.replace(finish="F[0..5s] coffee").plan()
    assert not plan and plan.cost is None and plan.trajectory.shape == (0, 4)
    assert plan.late == pytest.approx(3, abs=0.01) and plan.reason in str(plan)


def test_keywords_replace_a_files_keys_wherever_python_goes(monkeypatch, tmp_path):
    monkeypatch.chdir(EXAMPLES)
    mission = ltlplan.Mission.load("Missions/doors.yaml", finish="F blue_key")
    monkeypatch.chdir(tmp_path)
    plan = mission.replace(start=numpy.array([1, 9])).plan()
    plan.report().save("plan.html")
    assert plan.cost == 1 and (tmp_path / "plan.html").exists()


def test_a_map_goes_out_and_in_again():
    read = ltlplan.Map.load(EXAMPLES / "Missions/maps/warehouse.yaml")
    mission = ltlplan.Mission.load(EXAMPLES / "Missions/delivery.yaml")
    assert read.cells.shape == read.shape
    assert mission.replace(map=ltlplan.Map(read.cells, read.resolution, read.origin)).plan().cost == mission.plan().cost


def test_replanning_remembers_what_is_done(office):
    planner = ltlplan.Planner(office)
    planner.execute(planner.plan().steps[:8])
    assert planner.plan().cost == 8
    planner.set_obstacles([{"cell": (4, 2)}])
    assert planner.plan().cost == 12
    planner.set_region("desk", {"cell": (8, 0)})
    planner.wait(5)
    planner.move_to(8, 1)
    assert planner.plan().trajectory[:, :3].tolist() == [[13, 8, 1], [14, 8, 0]]


def test_a_team_goes_on_when_a_robot_drops_out(office):
    robots = {"ann": {"model": "grid", "start": (7, 2)}, "bob": {"model": "grid", "start": (0, 0)}}
    team = office.replace(robot=None, start=None, robots=robots, finish="F coffee & F desk")
    planner = ltlplan.TeamPlanner(team)
    first = planner.plan()
    assert (first.cost, first.robots["bob"].trajectory[-1, 1:3].tolist()) == (3, [0, 2])
    planner.execute(first, 1)
    planner.drop("bob", stays_in_the_way=False)
    assert planner.plan().cost == 8 and "<svg" in team.to_svg()


@pytest.mark.parametrize(
    "keys, message",
    [
        ({"strat": (0, 0)}, "strat"),
        ({"regions": {"desk": {"rect": [1, 2]}}}, r"regions:1:\d+: the rect of region 'desk'"),
        ({"finish": "F tea"}, "tea"),
        ({"map": "absent.map"}, "absent.map"),
        ({"start": (numpy.nan, 0)}, "finite"),
    ],
)
def test_bad_missions(office, keys, message):
    with pytest.raises(ltlplan.InputError, match=message):
        office.replace(**keys)


@pytest.mark.parametrize("arguments", [([[0.5]],), ([0, 1],), ([[0]], 0), (numpy.zeros((0, 0)),), ([[0]], 1, [0])])
def test_bad_maps(arguments):
    with pytest.raises(ltlplan.InputError):
        ltlplan.Map(*arguments)
