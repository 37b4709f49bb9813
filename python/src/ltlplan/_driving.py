"""The freeway demo, and CommonRoad scenarios."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ._calls import FilePath, Kept, as_yaml, call, make
from ._drawing import Drawn, Reported
from ._plans import Status, Table
from ._records import build, hidden, table
from ._roadmaps import CarState, Roadmap, roadmap_or_default
from ._rules import Limits, Rules, optional_rules_as


class RoadUser(NamedTuple):
    """Another vehicle or a person at one instant: a rectangle with its middle at x and y."""

    id: str
    time: float
    x: float
    y: float
    heading: float
    speed: float
    length: float = 4.5
    width: float = 1.8


@dataclass(frozen=True)
class Infringement:
    """A rule that was broken for some seconds, from a time and a place on. A hard rule has priority 0."""

    rule: str
    priority: int
    time: float
    x: float
    y: float
    seconds: float


class Driven(Drawn, Reported):
    """What shows a drive."""

    def to_svg(self, time: float = 0.0) -> str:
        """The road around the car at a time in seconds, as the text of an SVG file."""
        return str(call("picture", "drawing", of=self._kept, time=time))

    def save_picture(self, path: FilePath, time: float = 0.0) -> None:
        """Writes the road around the car at a time as an .svg or .html file."""
        call("picture", "drawing", of=self._kept, path=path, time=time)


@dataclass(frozen=True, eq=False)
class Demo(Driven):
    """A drive on the freeway loop. It draws its first moment, and `report()` plays it.

    Attributes:
        violations: How often the audit found a rule violated.
        reason: Why the drive ended early.
        pending: The rules that still ask for something at the end.
        trajectory: Rows as in `CarState`.
    """

    queries: int
    metres: float
    collisions: int
    violations: int
    overtakes: int
    lane_changes: int
    reason: str | None
    collisions_from_behind: int = hidden()
    queries_without_plan: int = hidden()
    broken: list[Infringement] = hidden()
    pending: list[str] = hidden()
    trajectory: Table = table(6)
    _kept: Kept = hidden()


def demo(
    *,
    seed: int | None = None,
    queries: int | None = None,
    rules: Rules | None = None,
    live: bool = False,
    period: float | None = None,
    roadmap: Roadmap | None = None,
    limits: Limits = Limits(),
) -> Demo:
    """Drives a circular freeway through random traffic, by replanning.

    Args:
        seed: Chooses the traffic.
        queries: How often to plan. The default is 150, or if live, as often as takes five minutes.
        rules: Rules in place of the paper's.
        live: Replan every period in traffic that reacts, knowing only what has been seen of it.
        period: The seconds between live queries. The default is 0.1.
        roadmap: The car's roadmap, in place of the default one.
        limits: Limits on the work.
    """
    options = dict(optional_rules_as("rules", rules), seed=seed, queries=queries, live=live, period=period)
    return build(Demo, make("demo", "driving", roadmap=roadmap_or_default(roadmap), **options, **limits._asdict()))


@dataclass(frozen=True, eq=False)
class ScenarioPlan(Driven):
    """A scenario's solution, or the reason why there is none. It is true where there is one.

    Attributes:
        broken: The soft rules that the drive breaks.
        pending: The rules that still ask for something at its end.
        trajectory: The solution, with a row as in `CarState` for each of the scenario's time steps.
    """

    status: Status
    scenario: str
    problem: str | None
    metres: float
    reason: str | None
    broken: list[Infringement] = hidden()
    pending: list[str] = hidden()
    trajectory: Table = table(6)
    _kept: Kept = hidden()

    def save_solution(self, path: FilePath, *others: ScenarioPlan) -> None:
        """Writes a CommonRoad solution file, which also holds the plans for the scenario's other problems if given."""
        call("scenario.save", path=path, plans=[plan._kept for plan in (self, *others)])

    def __bool__(self) -> bool:
        return self.status == "planned"


class Scenario:
    """A CommonRoad scenario.

    Attributes:
        id: The benchmark's name.
        time_step: In seconds.
        starts: For the id of each planning problem, the car's first state.
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        self._kept = fields["_kept"]
        self._text: str = fields["text"]
        self.id: str = fields["id"]
        self.time_step: float = fields["time_step"]
        self.starts = {name: CarState(*row) for name, row in zip(fields["problems"], fields["starts"].tolist())}

    @classmethod
    def load(cls, path: FilePath) -> Scenario:
        """Reads a scenario's XML file."""
        return cls(make("scenario", "reading the scenario", path=os.path.abspath(path)))

    def plan(
        self,
        rules: Rules | None = None,
        *,
        live: bool = False,
        period: float | None = None,
        problem: str | int | None = None,
        default_rules: bool = True,
        regions: Mapping[str, Mapping[str, Any]] | None = None,
        ignore_obstacles: Iterable[str | int] = (),
        roadmap: Roadmap | None = None,
        limits: Limits = Limits(),
    ) -> ScenarioPlan:
        """Drives one planning problem.

        Args:
            rules: Rules to add. One with the name of a default soft rule replaces it.
            live: Replan every period, knowing only what has been seen of other traffic.
            period: The seconds between live queries.
            problem: The planning problem. The default is the first.
            default_rules: False leaves out the default soft rules.
            regions: Regions of your own for the rules to use, written as in a mission.
            ignore_obstacles: The ids of obstacles to plan without.
            roadmap: The car's roadmap, in place of the default one.
            limits: Limits on the work.
        """
        settings = driving_arguments(rules, problem, default_rules, regions, roadmap, limits)
        ignored = [ignore_obstacles] if isinstance(ignore_obstacles, str) else [str(one) for one in ignore_obstacles]
        options = dict(live=live, period=period, ignore_obstacles=ignored)
        return build(ScenarioPlan, make("scenario.plan", "driving", of=self._kept, **options, **settings))

    def road_users(self, time: float) -> list[RoadUser]:
        """The moving obstacles as they were recorded at the last time step up to a time."""
        return [RoadUser(*user) for user in call("scenario.users", of=self._kept, time=time)]

    def __repr__(self) -> str:
        return f"<Scenario {self._text}>"


def driving_arguments(
    rules: Rules | None,
    problem: str | int | None,
    default_rules: bool,
    regions: Mapping[str, Any] | None,
    roadmap: Roadmap | None,
    limits: Limits,
) -> dict[str, Any]:
    """What a scenario's plan and a driver both take."""
    return dict(
        optional_rules_as("rules", rules),
        problem=None if problem is None else str(problem),
        default_rules=default_rules,
        regions=None if regions is None else as_yaml(regions),
        roadmap=roadmap_or_default(roadmap),
        **limits._asdict(),
    )
