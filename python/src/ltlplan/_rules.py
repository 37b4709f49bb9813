"""Formulas, and the ways to give rules."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, Union

from ._calls import make
from ._drawing import Drawn

Syntax = Literal["infix", "prefix"]


class Limits(NamedTuple):
    """Limits on the work, as the command's --max options set them. None keeps the default."""

    max_nesting: int | None = None
    max_bound: int | None = None
    max_states: int | None = None
    max_edges: int | None = None
    max_product_states: int | None = None


class Formula(Drawn):
    """One parsed formula, which draws its syntax tree. `str` gives its text, and any function takes it as a rule.

    Attributes:
        parenthesized: The text in full parentheses, which shows how it was read.
        propositions: The names and comparisons in it.
        is_timed: Whether it has a bound in seconds.
    """

    def __init__(self, text: str, *, syntax: Syntax = "infix", limits: Limits = Limits()) -> None:
        fields = make("formula", rules=text, syntax=syntax, **limits._asdict())
        self._kept = fields["_kept"]
        self._text: str = fields["text"]
        self.parenthesized: str = fields["parenthesized"]
        self.propositions: list[str] = fields["propositions"]
        self.is_timed: bool = fields["is_timed"]

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Formula({self._text!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self.parenthesized == other.parenthesized

    def __hash__(self) -> int:
        return hash(self.parenthesized)


# A formula or the lines of a rule file, a list of those, or the pathlib path of a rule file or an automaton.
Rules = Union[str, Formula, Iterable[Union[str, Formula]], "os.PathLike[str]"]


def rules_as(name: str, rules: Rules | None) -> dict[str, Any]:
    """The argument that gives the worker some rules."""
    if rules is None:
        return {}
    if isinstance(rules, os.PathLike):
        return {f"{name}_file": os.path.abspath(rules)}
    if isinstance(rules, (str, Formula)):
        return {name: str(rules)}
    lines = list(rules)
    for line in lines:
        if not isinstance(line, (str, Formula)):
            raise TypeError(f"a rule is text or a Formula, not {type(line).__name__}")
    return {name: "\n".join(map(str, lines))}


def optional_rules_as(name: str, rules: Rules | None) -> dict[str, Any]:
    """The same where there need be none, so that an empty list will do."""
    return {key: text for key, text in rules_as(name, rules).items() if text}
