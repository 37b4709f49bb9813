"""Maps for missions."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from ._calls import Bulk, FilePath, call, make
from ._drawing import Drawn, Reported
from ._errors import InputError


class Map(Drawn, Reported):
    """An occupancy map. It draws itself, and its `report()` shows the coordinates under the cursor.

    Args:
        cells: A 2-D array in which `cells[y, x]` is 0 or False where the cell is free, 1 or True where it is occupied,
            and -1 where it is unknown. Row 0 is at the origin. 100 is occupied too, as in ROS.
        resolution: The side of a cell, in metres.
        origin: The x, the y and optionally the yaw of the corner of `cells[0, 0]`.

    Attributes:
        shape: The numbers of rows and of columns.
        resolution: The side of a cell.
    """

    def __init__(self, cells: ArrayLike, resolution: float = 1.0, origin: Sequence[float] = (0.0, 0.0)) -> None:
        given = numpy.asarray(cells)
        if given.ndim != 2 or not numpy.isin(given, (-1, 0, 1, 100)).all():
            raise InputError("a map is a 2-D array of 0 for free, 1 or 100 for occupied, and -1 for unknown")
        if len(origin) not in (2, 3):
            raise InputError("the origin is (x, y) or (x, y, yaw)")
        kinds = Bulk(numpy.where(given < 0, 2, given > 0).astype("uint8"), "uint8")
        place = dict(zip(("x", "y", "yaw"), origin))
        self._take(make("map", cells=kinds, count=given.size, width=given.shape[1], resolution=resolution, **place))

    @classmethod
    def load(cls, path: FilePath) -> Map:
        """Reads any map that a mission file may name."""
        read = cls.__new__(cls)
        read._take(make("map", "reading the map", path=os.path.abspath(path)))
        return read

    @cached_property
    def cells(self) -> NDArray[numpy.int8]:
        """The cells as the constructor takes them. To change some, make a new map from a copy."""
        cells: NDArray[numpy.int8] = numpy.array([0, 1, -1], "int8")[call("map.cells", of=self._kept)]
        cells.flags.writeable = False
        return cells

    def __repr__(self) -> str:
        return f"<Map: {self._text}>"

    def _take(self, fields: dict[str, Any]) -> None:
        self._kept = fields["_kept"]
        self._text: str = fields["text"]
        self.shape: tuple[int, int] = (fields["height"], fields["width"])
        self.resolution: float = fields["resolution"]
        self.origin: tuple[float, ...] = tuple(fields["origin"])
