"""Missions for a robot or a team, and replanning them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any

from ._calls import FilePath, as_yaml, begin, call, make
from ._drawing import Drawn
from ._maps import Map
from ._plans import Plan, Step
from ._records import build
from ._rules import Formula, Limits

Shape = Mapping[str, Any]


class Mission(Drawn):
    """A task for a robot, or with `robots` for a team. It draws its map and regions.

    Its keywords are the keys of a mission file, and `map` may also be a `Map`:

        Mission(map="office.map", robot={"model": "grid"}, start=(0, 2),
                regions={"desk": {"cell": (8, 2)}}, finish="F desk")
    """

    def __init__(self, *, limits: Limits = Limits(), **keys: Any) -> None:
        self._read({"keys": {}, **limits._asdict()}, keys)

    @classmethod
    def load(cls, path: FilePath, *, limits: Limits = Limits(), **keys: Any) -> Mission:
        """Reads a mission file. Keywords replace its keys."""
        return cls.__new__(cls)._read({"path": os.path.abspath(path), "keys": {}, **limits._asdict()}, keys)

    def replace(self, **keys: Any) -> Mission:
        """The same mission with other values for some keys. None takes a key out."""
        return type(self).__new__(type(self))._read(self._source, keys)

    def plan(self, *, time_limit: float | None = None) -> Plan:
        """Plans once. For a team, `time_limit` is the seconds for which to go on improving the plan."""
        arguments = dict(of=self._kept, time_limit=time_limit, max_product_states=self._source["max_product_states"])
        return build(Plan, make("mission.plan", "planning", **arguments))

    def __repr__(self) -> str:
        return f"<Mission: {'; '.join(self.rules)}>"

    def _read(self, source: dict[str, Any], keys: dict[str, Any]) -> Mission:
        self._source: dict[str, Any] = {**source, "keys": dict(source["keys"])}
        for key, value in keys.items():
            if key == "map":
                self._source["map"] = value._kept if isinstance(value, Map) else None
                value = os.path.abspath(value) if isinstance(value, (str, os.PathLike)) else value
            self._source["keys"][key] = None if value is None else as_yaml(_without_objects(value))
        fields = make("mission", "reading the mission", **{**self._source, "keys": [*self._source["keys"].items()]})
        self._kept = fields["_kept"]
        self.rules: list[str] = fields["rules"]
        return self


def _without_objects(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return [_without_objects(item) for item in value]
    return str(value) if isinstance(value, (Formula, Map)) else value


class Planner:
    """Replans a robot's mission as it is carried out and as the world changes. It remembers what has been done."""

    def __init__(self, mission: Mission) -> None:
        limit = mission._source["max_product_states"]
        self._kept = begin("planner", of=mission._kept, max_product_states=limit)["_kept"]

    def plan(self) -> Plan:
        """The best way to do what is left, from where the robot is."""
        return build(Plan, make("planner.plan", "planning", of=self._kept))

    def execute(self, steps: Iterable[Step]) -> None:
        """Notes that the robot has carried out the next steps of a plan, such as `plan.steps[:10]`."""
        for plan, run in groupby(steps, lambda step: step._kept):
            call("planner.execute", of=self._kept, plan=plan, steps=[step._number for step in run])

    def wait(self, seconds: float) -> None:
        """Notes that the robot has stood for some seconds that no plan had."""
        call("planner.wait", of=self._kept, seconds=seconds)

    def move_to(self, x: float, y: float, heading: float | None = None) -> None:
        """Corrects where the robot is. The rules see nothing of the move."""
        call("planner.move", of=self._kept, x=x, y=y, heading=heading)

    def set_obstacles(self, shapes: Iterable[Shape]) -> None:
        """Replaces what is avoided besides the map's obstacles. Each is written as a region, as in {"rect": ...}."""
        named = {f"obstacle {number}": shape for number, shape in enumerate(shapes)}
        call("planner.obstacles", of=self._kept, obstacles=as_yaml(named))

    def set_region(self, name: str, region: Shape) -> None:
        """Replaces one of the mission's regions."""
        call("planner.region", of=self._kept, region=as_yaml({name: region}))

    def set_map(self, map: Map) -> None:
        """Replaces the map by one of the same size, resolution and origin."""
        call("planner.map", of=self._kept, map=map._kept)


class TeamPlanner:
    """Replans a team's mission as it is carried out and as robots drop out."""

    def __init__(self, mission: Mission, *, time_limit: float | None = None) -> None:
        settings = {"time_limit": time_limit, "max_product_states": mission._source["max_product_states"]}
        self._kept = begin("team", of=mission._kept, **settings)["_kept"]

    def plan(self) -> Plan:
        """A way to do what is left. Its times count from now."""
        return build(Plan, make("team.plan", "planning", of=self._kept))

    def execute(self, plan: Plan, seconds: float) -> None:
        """Notes that the team has carried out the first seconds of its latest plan."""
        call("team.execute", of=self._kept, plan=plan._kept, seconds=seconds)

    def drop(self, robot: str, *, stays_in_the_way: bool = True) -> None:
        """Takes a robot out of the team. It remains as an obstacle, unless it has been taken off the floor."""
        call("team.drop", of=self._kept, robot=robot, stays=stays_in_the_way)
