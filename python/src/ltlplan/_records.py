"""Fills dataclasses from the worker's replies."""

from __future__ import annotations

import dataclasses
import functools
import types
import typing
from typing import Any, TypeVar

T = TypeVar("T")


def table(width: int) -> Any:
    """A field that holds rows of so many numbers."""
    return dataclasses.field(repr=False, metadata={"width": width})


def hidden() -> Any:
    """A field that is too long to show."""
    return dataclasses.field(repr=False)


def build(kind: type[T], fields: dict[str, Any]) -> T:
    """An object with those of the fields that its class declares. A missing list, dictionary or table is empty."""
    values = {}
    for name, hint, width in _layout(typing.cast(Any, kind)):
        value = fields.get(name, fields.get(name.strip("_")))
        if width is not None:
            import numpy

            values[name] = numpy.reshape([] if value is None else value, (-1, width))
        else:
            values[name] = _convert(hint, value)
    return kind(**values)


@functools.cache
def _layout(kind: Any) -> list[tuple[str, Any, int | None]]:
    hints = typing.get_type_hints(kind)
    return [(field.name, hints[field.name], field.metadata.get("width")) for field in dataclasses.fields(kind)]


def _convert(hint: Any, value: Any) -> Any:
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin in (list, frozenset):
        return origin(_convert(parts[0], item) for item in value or ())
    if origin is dict:
        return {key: _convert(parts[1], item) for key, item in (value or {}).items()}
    if value is None:
        return None
    if parts[1:] == (types.NoneType,):
        return _convert(parts[0], value)
    return build(hint, value) if dataclasses.is_dataclass(hint) else value
