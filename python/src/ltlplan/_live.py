"""Driving in a simulator of your own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ._calls import Bulk, Kept, begin, call, make
from ._driving import RoadUser, Scenario, driving_arguments
from ._plans import Status, Table
from ._records import build, hidden, table
from ._roadmaps import CarState, Roadmap
from ._rules import Limits, Rules


@dataclass(frozen=True, eq=False)
class DriverPlan:
    """What a driver will do next.

    Attributes:
        status: "planned", or "no-plan" where no plan keeps the hard rules and the trajectory brakes.
        broken: The soft rules that the plan breaks.
        trajectory: The motion to follow until the next query, in rows as in `CarState`. It ends at a standstill.
    """

    status: Status
    reason: str | None
    broken: list[str]
    trajectory: Table = table(6)
    _kept: Kept = hidden()

    def state_at(self, time: float) -> CarState:
        """The state at any time of the trajectory, as a car that follows it exactly would have it."""
        return CarState(*call("driver.state", of=self._kept, time=time))


class Driver:
    """Drives a car live: it takes the car's state and what the car sees, and gives the next trajectory.

    Of the scenario it reads the lanes, the lights, the static obstacles and the goal, and none of the moving obstacles.

    Args:
        scenario: The road and the planning problem.
        period: The seconds between queries. The default is 0.1, or the scenario's time step if that is longer.
        predictor: Gives a road user's coming states from its latest one, for about the next 6 s. After the last it is
            taken to be gone. By default a road user follows its lane, and what it covers widens with time.

    The other arguments are those of `Scenario.plan`.
    """

    def __init__(
        self,
        scenario: Scenario,
        rules: Rules | None = None,
        *,
        period: float | None = None,
        predictor: Callable[[RoadUser], Iterable[RoadUser]] | None = None,
        problem: str | int | None = None,
        default_rules: bool = True,
        regions: Mapping[str, Mapping[str, Any]] | None = None,
        roadmap: Roadmap | None = None,
        limits: Limits = Limits(),
    ) -> None:
        settings = driving_arguments(rules, problem, default_rules, regions, roadmap, limits)
        predicts = predictor is not None
        fields = begin("driver", of=scenario._kept, period=period, predicts=predicts, **settings)
        self._kept, self._predictor = fields["_kept"], predictor
        self.period: float = fields["period"]

    def next(self, state: CarState, seen: Iterable[RoadUser] = ()) -> DriverPlan:
        """Plans from the car's state, among the road users in sight. One that is left out is gone."""
        users = [RoadUser(*user) for user in seen]
        latest = {user.id: user for user in sorted(users, key=lambda user: user.time)}
        predict = self._predictor or (lambda _: ())
        futures = [RoadUser(*after)._replace(id=user.id) for user in latest.values() for after in predict(user)]
        row = Bulk(CarState(*state), "float64")
        return build(DriverPlan, make("driver.next", "planning", of=self._kept, state=row, seen=users, futures=futures))
