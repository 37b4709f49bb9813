"""The car's roadmap, and one query on it."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy
from numpy.typing import NDArray

from ._calls import Bulk, FilePath, Kept, as_yaml, call, make
from ._drawing import Drawn
from ._plans import Status, Table
from ._records import build, hidden, table
from ._rules import Limits, Rules, rules_as


class CarState(NamedTuple):
    """A car at an instant, in seconds, metres and radians. A row of a car's trajectory has the same order.

    As in CommonRoad, x and y are the middle of its footprint, and the speed is that of its rear axle.
    """

    time: float = 0.0
    x: float = 0.0
    y: float = 0.0
    heading: float = 0.0
    speed: float = 0.0
    steering: float = 0.0


@dataclass(frozen=True, eq=False)
class RoadmapPlan(Drawn):
    """The answer to one query. It draws the roadmap, coloured by its labels, under the plan.

    Attributes:
        labels: What holds on each transition of the plan.
        broken: The soft rules that it breaks.
        trajectory: Rows as in `CarState`.
    """

    status: Status
    reaches_goal: bool
    reason: str | None
    labels: list[list[str]]
    broken: list[str]
    trajectory: Table = table(6)
    _kept: Kept = hidden()

    def __bool__(self) -> bool:
        return self.status == "planned"


class Roadmap(Drawn):
    """Sampled motions of a car, in its own frame: its front axle starts at the origin and faces along x.

    A roadmap is built once for each size and seed, and is then read from the cache that the command uses too.

    Attributes:
        transition_count: The rows of `swept`.
        cell_count: Its columns, which are cells of space and time.
    """

    def __init__(self, transitions: int | None = None, *, seed: int | None = None) -> None:
        self._take(make("roadmap", "building the roadmap", transitions=transitions, seed=seed))

    @classmethod
    def load(cls, path: FilePath) -> Roadmap:
        """Reads a roadmap file."""
        roadmap = cls.__new__(cls)
        roadmap._take(make("roadmap", "reading the roadmap", path=os.path.abspath(path)))
        return roadmap

    def save(self, path: FilePath) -> None:
        """Writes a roadmap file."""
        call("roadmap.save", "writing the roadmap", of=self._kept, path=path)

    @property
    def vertices(self) -> Table:
        """A row for each vertex, as in `CarState`."""
        return numpy.asarray(self._graph["vertices"])

    @property
    def transitions(self) -> NDArray[numpy.int32]:
        """A row for each transition, with the numbers of its two vertices."""
        return numpy.asarray(self._graph["transitions"])

    def swept(self) -> Any:
        """The paper's matrix M, as a SciPy CSR matrix. It takes about 3 kB for each transition."""
        from scipy.sparse import csr_matrix

        parts = call("roadmap.swept", "unpacking the matrix", of=self._kept)
        entries = numpy.ones(len(parts["columns"]), bool)
        return csr_matrix((entries, parts["columns"], parts["offsets"]), (self.transition_count, self.cell_count))

    def cells(self, region: Mapping[str, Any]) -> NDArray[numpy.bool_]:
        """A column of the paper's matrix P: the cells that a region meets, such as {"rect": [35, -1, 41, 1]}."""
        bits = call("roadmap.cells", of=self._kept, region=as_yaml({"region": region}))
        return numpy.unpackbits(bits, count=self.cell_count, bitorder="little").view(bool)

    def plan(
        self,
        rules: Rules,
        start: CarState,
        regions: Mapping[str, Mapping[str, Any]],
        goal: tuple[float, float],
        radius: float = 3.0,
        *,
        limits: Limits = Limits(),
    ) -> RoadmapPlan:
        """Plans once, to bring the front axle within a radius of the goal. Regions are written as in a mission."""
        fields = make(
            "roadmap.plan",
            "planning",
            of=self._kept,
            start=Bulk(CarState(*start), "float64"),
            regions=as_yaml(regions),
            x=goal[0],
            y=goal[1],
            radius=radius,
            **rules_as("rules", rules),
            **limits._asdict(),
        )
        return build(RoadmapPlan, fields)

    def __repr__(self) -> str:
        return f"<Roadmap: {self._text}>"

    @cached_property
    def _graph(self) -> Any:
        return call("roadmap.graph", of=self._kept)

    def _take(self, fields: dict[str, Any]) -> None:
        self._kept = fields["_kept"]
        self._text: str = fields["text"]
        self.transition_count: int = fields["transition_count"]
        self.cell_count: int = fields["cell_count"]


def roadmap_or_default(roadmap: Roadmap | None) -> Kept:
    return (roadmap or _default())._kept


@cache
def _default() -> Roadmap:
    return Roadmap()
