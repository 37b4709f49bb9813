"""The result of a mission."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy
from numpy.typing import NDArray

from ._calls import FilePath, Kept, call
from ._drawing import Drawn, Reported
from ._records import build, hidden, table

Status = Literal["planned", "no-plan"]
Table = NDArray[numpy.float64]


@dataclass(frozen=True)
class BrokenRule:
    """A soft rule that is broken for some seconds of the path and of each lap, or that is given up altogether."""

    rule: str
    priority: int
    given_up: bool
    duration: float
    cycle_duration: float


@dataclass(frozen=True)
class Event:
    """An action that is begun, or a region that is entered."""

    time: float
    name: str


@dataclass(frozen=True)
class Step:
    """One transition of a robot's plan. `end` is the x, the y and the heading after it."""

    length: float
    seconds: float
    labels: list[str]
    action: str | None
    end: list[float]
    _number: int = hidden()
    _kept: Kept = hidden()


@dataclass(frozen=True, eq=False)
class RobotPlan:
    """One robot's part of a team's plan. The trajectories have rows of time, x, y and heading."""

    length: float
    cycle_length: float
    events: list[Event]
    trajectory: Table = table(4)
    cycle_trajectory: Table = table(4)


@dataclass(frozen=True)
class Wait:
    """`robot` may not go on from time `at` of its trajectory before `for_` has got to time `until` of its own."""

    robot: str
    at: float
    for_: str
    until: float
    every_lap: bool


@dataclass(frozen=True, eq=False)
class Plan(Drawn, Reported):
    """A mission's plan, or the reason why there is none. It is true where there is one.

    It draws itself, `report()` plays it, and `print` gives the command's text. Its fields are the command's JSON.

    Attributes:
        status: "planned" or "no-plan".
        cost: The path's length, or with `cost: time` its duration.
        cycle_cost: For `repeat`, the same for one lap.
        reason: Why there is no plan. `cause` is the kind of reason, and `rules` and `regions` are what it blames.
        late: By how many seconds a deadline is missed.
        optimal: Whether the cost is proven least on this roadmap. No plan on it is below `lower_bound`.
        broken: The soft rules that are broken.
        trajectory: Rows of time, x, y and heading. `cycle_trajectory` has those of the first lap.
        events: Each action that is begun and each region that is entered.
        nodes: On a graph, the nodes of the path.
        robots: For a team, each robot's trajectories and events, in place of the plan's own.
        waits: For a team, who must wait for whom when robots run late.
        rules_at_risk: The rules that those waits alone do not keep.
        proven: For a team without a plan, whether there is none or only none was found.
    """

    status: Status
    cost: float | None
    cycle_cost: float | None
    seconds: float | None
    reason: str | None
    cycle_seconds: float | None = hidden()
    cause: str | None = hidden()
    rules: list[str] = hidden()
    regions: list[str] = hidden()
    late: float | None = hidden()
    optimal: bool | None = hidden()
    lower_bound: float | None = hidden()
    broken: list[BrokenRule] = hidden()
    trajectory: Table = table(4)
    cycle_trajectory: Table = table(4)
    events: list[Event] = hidden()
    nodes: list[str] = hidden()
    cycle_nodes: list[str] = hidden()
    robots: dict[str, RobotPlan] = hidden()
    waits: list[Wait] = hidden()
    rules_at_risk: list[str] = hidden()
    proven: bool | None = hidden()
    _text: str = hidden()
    _kept: Kept = hidden()

    @cached_property
    def steps(self) -> list[Step]:
        """For one robot, the transitions of the path and then of one lap, which `Planner.execute` takes."""
        listed = enumerate(call("plan.steps", of=self._kept))
        return [build(Step, {**step, "_number": number, "_kept": self._kept}) for number, step in listed]

    def export(self, path: FilePath) -> None:
        """Writes a .csv file, or a .yaml file for Nav2's waypoint follower, as the command's --export does."""
        call("plan.export", of=self._kept, path=path)

    def __bool__(self) -> bool:
        return self.status == "planned"

    def __str__(self) -> str:
        return self._text
