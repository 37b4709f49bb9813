"""Turns a trace into the worker's arguments."""

from __future__ import annotations

import os
from typing import Any

import numpy

from ._calls import Bulk, call
from ._errors import InputError


def trace_arguments(trace: Any, options: dict[str, Any]) -> dict[str, Any]:
    """The options with a trace's path, or with those of its columns that the rules read."""
    if isinstance(trace, (str, os.PathLike)):
        return {**options, "path": os.path.abspath(trace)}
    table = _by_name(trace)
    found = call("trace.columns", names=[name for name, _ in table], **options)
    columns, dated = [], {}
    for index in found["used"]:
        name, values = table[index][0], _as_array(*table[index])
        if values.dtype.kind in "mM":
            if index != found["time"]:
                raise InputError(f"the column '{name}' holds times, which only the column of times may")
            if numpy.isnat(values).any():
                raise InputError(f"the trace: step {numpy.isnat(values).argmax()}: '{name}' is not a time")
            values, dated = values.astype(f"{values.dtype.kind}8[ns]", copy=False).view("int64"), {"time_unit": "ns"}
        columns.append([name, *_encode(values)])
    if not columns and table:
        columns.append([table[0][0], Bulk(numpy.zeros(len(table[0][1])), "float64")])
    return {**options, **dated, "columns": columns}


def _by_name(trace: Any) -> list[tuple[str, Any]]:
    if getattr(getattr(trace, "dtype", None), "names", None):
        return [(name, trace[name]) for name in trace.dtype.names]
    if not hasattr(trace, "items"):
        raise TypeError(f"a trace is a dictionary of columns, a DataFrame or a path, not {type(trace).__name__}")
    table = [(str(name), values) for name, values in trace.items()]
    index = getattr(trace, "index", None)
    if index is not None:
        name = "time" if index.dtype.kind in "mM" else index.name
        if name is not None and str(name) not in dict(table):
            table.append((str(name), index))
    return table


def _as_array(name: str, column: Any) -> Any:
    # A column with a time zone would otherwise become an array of objects.
    zoned = getattr(getattr(column, "dtype", None), "tz", None) is not None
    values = numpy.asarray(column.values if zoned else column)
    if type(column).__name__ == "MaskedArray" and column.mask.any():
        values = numpy.where(column.mask, None, values)  # type: ignore[call-overload]
    if values.ndim != 1 or values.dtype.kind == "c":
        raise InputError(f"the column '{name}' must be a flat list of real numbers, truth values or texts")
    return values


def _encode(values: Any) -> list[Any]:
    kind = values.dtype.kind
    if kind == "b":
        return [Bulk(values, "bool")]
    if kind == "i" or (kind == "u" and (values.size == 0 or values.max() < 2**63)):
        return [Bulk(values, "int64")]
    if kind in "fu":
        return [Bulk(values, "float64")]
    numbers: dict[Any, int] = {}
    codes = numpy.fromiter((numbers.setdefault(cell, len(numbers)) for cell in values.tolist()), "int32", len(values))
    return [Bulk(codes, "int32"), [_text(cell) for cell in numbers]]


def _text(cell: Any) -> str:
    """A cell as a CSV file would have it, where a missing value is empty."""
    if cell is None or type(cell).__name__ in ("NAType", "NaTType") or cell != cell:
        return ""
    return cell.decode() if isinstance(cell, bytes) else str(cell)
