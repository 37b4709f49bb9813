"""The paper's product L = M * P."""

from __future__ import annotations

from typing import Any, Literal

import numpy
from numpy.typing import NDArray

from ._calls import Bulk, call, make
from ._errors import InputError
from ._roadmaps import Roadmap

Device = Literal["auto", "cpu", "cuda", "opencl", "emulator"]


class Labeler:
    """Finds which transitions meet occupied cells. It is built once for a matrix, and then labels many times.

    Args:
        matrix: A SciPy sparse matrix or an array, with a row per transition and a column per cell, which is not zero
            where the transition sweeps the cell. A `Roadmap` stands for its own matrix. Labeling is quickest where
            neighbouring rows, and neighbouring columns, are near each other in space.
        device: What labels.
        threads: How many threads the CPU uses. By default it uses every core.

    Attributes:
        shape: The numbers of transitions and of cells.
    """

    def __init__(self, matrix: Any, *, device: Device = "auto", threads: int | None = None) -> None:
        source = {"roadmap": matrix._kept} if isinstance(matrix, Roadmap) else _rows_of(matrix)
        fields = make("labeler", "tiling the matrix", device=device, threads=threads, **source)
        self._kept = fields["_kept"]
        self.shape: tuple[int, int] = (fields["shape"][0], fields["shape"][1])

    def label(self, occupied: Any) -> NDArray[numpy.bool_]:
        """The Boolean product `matrix @ occupied`.

        `occupied` has a truth value for each cell, and gives one for each transition. With a column per proposition,
        it gives a column per proposition.
        """
        cells = numpy.asarray(occupied.toarray() if hasattr(occupied, "toarray") else occupied, bool)
        if cells.ndim not in (1, 2) or len(cells) != self.shape[1]:
            raise InputError(f"the matrix has {self.shape[1]} cells, but the occupied ones have shape {cells.shape}")
        planes = numpy.ascontiguousarray(numpy.atleast_2d(cells.T))
        packed = Bulk(numpy.packbits(planes, axis=1, bitorder="little"), "uint8")
        bits = call("labeler.label", "labeling", of=self._kept, cells=packed, count=len(planes))
        labels: NDArray[numpy.bool_] = numpy.unpackbits(bits, axis=1, count=self.shape[0], bitorder="little").view(bool)
        return labels.T if cells.ndim == 2 else labels.reshape(-1)

    def __repr__(self) -> str:
        return f"<Labeler of {self.shape[0]} transitions and {self.shape[1]} cells>"


def _rows_of(matrix: Any) -> dict[str, Any]:
    if numpy.ndim(matrix) != 2:
        raise InputError("the matrix needs a row per transition and a column per cell")
    if hasattr(matrix, "tocsr"):
        rows = matrix.tocsr()
        if not rows.has_canonical_format or not rows.data.all():
            rows = rows.copy()
            rows.sum_duplicates()
            rows.eliminate_zeros()
        offsets, columns, shape = rows.indptr, rows.indices, rows.shape
    else:
        dense = numpy.asarray(matrix, bool)
        offsets, columns, shape = numpy.append(0, dense.sum(axis=1).cumsum()), dense.nonzero()[1], dense.shape
    if max(*shape, len(columns)) >= 2**31 - 64:
        raise InputError("the matrix must have fewer than 2**31 rows, columns and entries")
    return {"offsets": Bulk(offsets, "int64"), "columns": Bulk(columns, "int32"), "column_count": shape[1]}
