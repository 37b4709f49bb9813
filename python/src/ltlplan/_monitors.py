"""Checking traces against rules."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy
from numpy.typing import NDArray

from ._calls import Bulk, Kept, begin, call, make
from ._columns import trace_arguments
from ._drawing import Reported
from ._errors import InputError
from ._records import build, hidden
from ._rules import Limits, Rules, rules_as

Verdict = Literal["satisfied", "violated", "inconclusive"]
TimeUnit = Literal["s", "ms", "us", "ns"]


@dataclass(frozen=True)
class Row:
    """A row of a trace: its number from 0, its time in seconds, its date as written, and what the rules read in it."""

    step: int
    time: float | None
    date: str | None
    values: dict[str, Any]


@dataclass(frozen=True)
class Violation:
    """The first and the last row at which a rule was broken in a run, and the row that showed it."""

    rule: str
    first: Row
    last: Row
    decided: Row


@dataclass(frozen=True)
class RuleVerdict:
    """The verdict of one rule."""

    name: str
    verdict: Verdict


@dataclass(frozen=True)
class MonitorResult:
    """The verdict on a trace.

    Attributes:
        verdict: "violated", "satisfied", or "inconclusive" where rows to come could still change it.
        step: The row that decided, from 0.
        rule: The rule that decided.
        time: The time of that row, in seconds.
        values: What the rules read in it.
        steps: How many rows were read.
        rules: Each rule's own verdict.
        violations: Every violation, if they were asked for.
    """

    verdict: Verdict
    step: int | None
    rule: str | None
    time: float | None
    values: dict[str, Any]
    steps: int
    rules: list[RuleVerdict] = hidden()
    violations: list[Violation] = hidden()


@dataclass(frozen=True, eq=False)
class Inspection(MonitorResult, Reported):
    """A whole trace under its rules. In Jupyter it plots the signals, with the violations marked.

    Attributes:
        truth: A row per step and a column per rule: 1, 0, or NaN where rows after the end would decide. For a rule
            `G a`, it is the truth of `a`.
    """

    truth: NDArray[numpy.float64] = hidden()
    _kept: Kept = hidden()

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()


def monitor(
    rules: Rules,
    trace: Any,
    *,
    finite: bool = False,
    all: bool = False,
    time: str | None = None,
    time_unit: TimeUnit | None = None,
    period: float | None = None,
    limits: Limits = Limits(),
) -> MonitorResult:
    """Checks a trace against rules, up to the row that decides.

    Args:
        rules: A formula, a list of them, or the `pathlib.Path` of a rule file.
        trace: A dictionary of columns, a DataFrame, a structured array, or the path of a CSV or JSON lines file.
        finite: Take the trace as the whole word (LTLf), so that the verdict is never inconclusive.
        all: Read on to the end, and list every violation.
        time: The column of times. By default it is time, t, timestamp or stamp, or a DataFrame's index of times.
        time_unit: What a number in that column counts. The default is seconds.
        period: The seconds between rows, for a trace without times.
        limits: Limits on the work.
    """
    options = dict(rules_as("rules", rules), time=time, time_unit=time_unit, period=period, **limits._asdict())
    arguments = trace_arguments(trace, options)
    return build(MonitorResult, call("trace.monitor", "monitoring", finite=finite, all=all, **arguments))


def inspect(
    rules: Rules,
    trace: Any,
    *,
    finite: bool = False,
    time: str | None = None,
    time_unit: TimeUnit | None = None,
    period: float | None = None,
    limits: Limits = Limits(),
) -> Inspection:
    """As `monitor`, but keeps the whole trace: every violation, each rule's truth at each row, and a plot."""
    options = dict(rules_as("rules", rules), time=time, time_unit=time_unit, period=period, **limits._asdict())
    return build(Inspection, make("trace.inspect", "monitoring", finite=finite, **trace_arguments(trace, options)))


class Monitor:
    """Checks rows as they come, from a simulator or a robot.

    Attributes:
        signals: The names that each row must have a number or a truth value for.
        verdict: The verdict so far.
    """

    def __init__(self, rules: Rules, *, finite: bool = False, limits: Limits = Limits()) -> None:
        fields = begin("monitor", "translating", finite=finite, **rules_as("rules", rules), **limits._asdict())
        self._kept, self._is_timed = fields["_kept"], fields["is_timed"]
        self.signals: list[str] = fields["signals"]
        self.verdict: Verdict = fields["verdict"]

    def step(self, row: Mapping[str, float], time: float | None = None) -> Verdict:
        """Reads the next row, and returns the verdict. Rules with seconds need its time."""
        if time is None and self._is_timed:
            raise InputError("the rules speak of seconds, so each row needs its time")
        for name in self.signals:
            if name not in row:
                raise InputError(f"the row has no value for '{name}'")
            if isinstance(row[name], str):
                raise InputError(f"'{name}' is text, and a Monitor takes numbers and truth values; use monitor()")
        signals = Bulk([row[name] for name in self.signals], "float64")
        self.verdict = call("monitor.step", of=self._kept, signals=signals, time=time)
        return self.verdict

    def finish(self) -> Verdict:
        """Ends the trace. With `finite`, that decides the verdict."""
        self.verdict = call("monitor.finish", of=self._kept)
        return self.verdict
