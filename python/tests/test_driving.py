import numpy
import pytest

import ltlplan


@pytest.fixture
def road(shared):
    return ltlplan.Scenario.load(shared / "cases/scenarios/fast-highway.xml")


def test_a_query_steers_round_a_van(tmp_path):
    ltlplan.Roadmap(20_000).save(tmp_path / "car.roadmap")
    regions = {"van": {"rect": [35, -1, 41, 1]}, "on_road": {"rect": [-20, -2, 300, 6], "when": "inside"}}
    roadmap = ltlplan.Roadmap.load(tmp_path / "car.roadmap")
    plan = roadmap.plan("G !van & G on_road", ltlplan.CarState(speed=12), regions, (75, 0))
    _, x, y, *_ = plan.trajectory.T
    assert plan.reaches_goal and plan.trajectory[0] == pytest.approx([0, 0, 0, 0, 12, 0], abs=1e-9)
    assert y[(35 < x) & (x < 41)].min() > 1.5 and "<svg" in plan.to_svg()


def drive(road, predictor):
    """Drives for two seconds behind a car that is as quick."""
    (start,) = road.starts.values()
    driver, state = ltlplan.Driver(road, predictor=predictor), start
    for step in range(20):
        ahead = 90 + start.speed * state.time
        x, y = start.x + ahead * numpy.cos(start.heading), start.y + ahead * numpy.sin(start.heading)
        plan = driver.next(state, [ltlplan.RoadUser("other", state.time, x, y, start.heading, start.speed)])
        assert plan.trajectory[0] == pytest.approx(state, abs=1e-6) and plan.trajectory[-1, 4] < 1e-6
        state = plan.state_at((step + 1) * driver.period)
    return start, state


def test_a_driver_follows_and_heeds_a_predictor(road):
    start, following = drive(road, None)
    _, warned = drive(road, lambda user: [user._replace(time=user.time + t, speed=0, width=30) for t in (0.1, 20)])
    assert following.speed > start.speed - 5 and warned.speed < following.speed - 3


def test_recorded_road_users(shared):
    scenario = ltlplan.Scenario.load(shared / "cases/scenarios/bend-with-follower.xml")
    ((before,), (after,)) = scenario.road_users(0), scenario.road_users(scenario.time_step)
    moved = numpy.hypot(after.x - before.x, after.y - before.y)
    assert moved == pytest.approx(before.speed * scenario.time_step, rel=0.1)


def test_a_scenario_without_a_plan_has_no_solution(shared, tmp_path):
    plan = ltlplan.Scenario.load(shared / "cases/scenarios/start-over-edge.xml").plan()
    assert not plan and plan.trajectory.shape == (0, 6)
    with pytest.raises(ltlplan.InputError, match="no solution"):
        plan.save_solution(tmp_path / "out.xml")
