"""Calls into the worker, and the objects that they leave there."""

from __future__ import annotations

import json
import os
import sys
import threading
import warnings
from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any, Union

from ._errors import DeviceError, InputError, InputWarning
from ._worker import Handle, worker

FilePath = Union[str, "os.PathLike[str]"]

_ERRORS = {"input": InputError, "device": DeviceError, "memory": MemoryError, "fault": RuntimeError}
_PACKAGE = os.path.dirname(__file__) + os.sep


class Bulk:
    """An argument that travels as the bytes of an array."""

    def __init__(self, values: Any, kind: str) -> None:
        self.values, self.kind = values, kind


class Kept:
    """An object in the worker, with the call that made it. That call makes it again in another process's worker."""

    def __init__(self, handle: Handle | None, recipe: tuple[str, str, dict[str, Any]] | None) -> None:
        self._handle, self._recipe = handle, recipe
        self._remaking = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Kept, (None, self._recipe)

    def number(self) -> int:
        if self._handle is None or self._handle.worker is not worker():
            with self._remaking:
                if self._handle is None or self._handle.worker is not worker():
                    self._handle = self._remake()
        return self._handle.number

    def _remake(self) -> Handle:
        if self._recipe is None:
            raise RuntimeError("a planner, driver or monitor works only in the process that made it; make one here")
        handle: Handle = _ask(*self._recipe)["result"]["kept"]
        return handle


def call(name: str, what: str = "working", /, **arguments: Any) -> Any:
    """The result of a call. `what` says what is being done, should that take long."""
    reply = _ask(name, what, arguments)
    for text in reply["warnings"]:
        warn(text)
    return reply["result"]


def make(name: str, what: str = "working", /, **arguments: Any) -> dict[str, Any]:
    """The fields of a new object that never changes, and the object itself as `_kept`."""
    return _keeping(call(name, what, **arguments), (name, what, arguments))


def begin(name: str, what: str = "working", /, **arguments: Any) -> dict[str, Any]:
    """The same for an object that changes, and so cannot be made again."""
    return _keeping(call(name, what, **arguments), None)


def warn(text: str) -> None:
    """Warns at the line that called into this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, InputWarning, level)


def as_yaml(value: object) -> str:
    """Lists, dictionaries, arrays and numbers as the text that a mission file would have for them."""
    return _dump(value, _plain, ensure_ascii=False)


def _keeping(fields: dict[str, Any], recipe: tuple[str, str, dict[str, Any]] | None) -> dict[str, Any]:
    kept = Kept(fields.pop("kept"), recipe)
    return {**fields.pop("common", {}), **fields, "_kept": kept}


def _ask(name: str, what: str, arguments: dict[str, Any]) -> dict[str, Any]:
    arrays: list[Any] = []

    def encode(value: object) -> object:
        if isinstance(value, Kept):
            return value.number()
        if isinstance(value, Bulk):
            import numpy

            arrays.append(numpy.ascontiguousarray(value.values, value.kind))
            return len(arrays) - 1
        return _plain(value)

    text = _dump(arguments, encode, ensure_ascii=True)
    reply = worker().ask(name, text, arrays, what)
    if "error" in reply:
        raise _ERRORS[reply["error"]["kind"]](reply["error"]["text"])
    return reply


def _dump(value: object, default: Any, ensure_ascii: bool) -> str:
    try:
        return json.dumps(value, default=default, allow_nan=False, ensure_ascii=ensure_ascii)
    except ValueError as fault:
        if "Out of range float" not in str(fault):
            raise
        raise InputError("a number must be finite, not NaN or infinite") from None


def _plain(value: Any) -> object:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    if isinstance(value, Number):
        return float(value)  # type: ignore[arg-type]
    raise TypeError(f"ltlplan cannot use a value of type {type(value).__name__}")
