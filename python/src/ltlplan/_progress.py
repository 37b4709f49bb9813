"""Shows that long work is going on."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float, "float | None"], None]

# Work that ends within this many seconds shows no line.
QUIET_SECONDS = 2.0

_listener: ContextVar[Listener | None] = ContextVar("progress", default=None)


@contextmanager
def progress(listener: Listener | None) -> Iterator[None]:
    """Within a `with` block, tells a function of long work, in place of the line on a terminal or in a notebook.

    About ten times a second it gets what is being done, the seconds so far, and the share that is done or None. If it
    raises an exception, the work stops. `progress(None)` shows nothing.
    """
    before = _listener.set(listener or (lambda *_: None))
    try:
        yield
    finally:
        _listener.reset(before)


class Display:
    """The progress of one call."""

    def __init__(self, what: str) -> None:
        self._what = what
        self._line = ""

    def show(self, seconds: float, share: float | None) -> None:
        listener = _listener.get()
        if listener is not None:
            listener(self._what, seconds, share)
        elif seconds >= QUIET_SECONDS and ("ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())):
            self._write(f"ltlplan: {self._what}, {seconds:.0f} s" + ("" if share is None else f", {share:.0%}"))

    def clear(self) -> None:
        self._write("")

    def _write(self, line: str) -> None:
        if line != self._line:
            print(f"\r{line:{len(self._line)}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._line = line
