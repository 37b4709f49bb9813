"""Questions about rules themselves."""

from __future__ import annotations

from dataclasses import dataclass

from ._calls import call
from ._records import build
from ._rules import Limits, Rules, rules_as


@dataclass(frozen=True)
class Word:
    """A prefix and then a cycle for ever, or without a cycle a finite word. A letter holds what is true."""

    prefix: list[frozenset[str]]
    cycle: list[frozenset[str]]


@dataclass(frozen=True)
class RuleCheck:
    """One rule by itself. `class_` says whether it is a safety or a co-safety rule, and is None on finite words."""

    name: str
    class_: str | None
    always_true: bool


@dataclass(frozen=True)
class Check:
    """What some rules allow. It is true where they can be kept.

    Attributes:
        example: A word that keeps all rules.
        violation: A word that breaks one.
        conflicts: The names in each smallest set of rules that cannot be kept together.
    """

    satisfiable: bool
    example: Word | None
    always_true: bool
    violation: Word | None
    conflicts: list[list[str]]
    rules: list[RuleCheck]

    def __bool__(self) -> bool:
        return self.satisfiable


@dataclass(frozen=True)
class Comparison:
    """The answer of `implies` or `equivalent`. It is true unless there is a counterexample."""

    counterexample: Word | None

    def __bool__(self) -> bool:
        return self.counterexample is None


def check(rules: Rules, *, finite: bool = False, period: float | None = None, limits: Limits = Limits()) -> Check:
    """Whether rules can be kept, and which conflict.

    `finite` asks about finite words, and `period` gives the seconds of one step, for bounds in seconds.
    """
    arguments = dict(rules_as("rules", rules), finite=finite, period=period, **limits._asdict())
    return build(Check, call("check", "checking", **arguments))


def implies(
    premise: Rules, conclusion: Rules, *, finite: bool = False, period: float | None = None, limits: Limits = Limits()
) -> Comparison:
    """Whether every word that keeps the premise keeps the conclusion."""
    return _compare(premise, conclusion, finite=finite, period=period, **limits._asdict())


def equivalent(
    first: Rules, second: Rules, *, finite: bool = False, period: float | None = None, limits: Limits = Limits()
) -> Comparison:
    """Whether the same words keep both."""
    return _compare(first, second, both_ways=True, finite=finite, period=period, **limits._asdict())


def _compare(first: Rules, second: Rules, **options: object) -> Comparison:
    word = call("compare", "checking", **rules_as("first", first), **rules_as("second", second), **options)
    return build(Comparison, {"counterexample": word})
