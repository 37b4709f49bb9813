"""Translation into automata."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ._calls import call, make
from ._drawing import Drawn
from ._rules import Limits, Rules, Syntax, rules_as

Kind = Literal["buchi", "generalized", "monitor", "finite"]


class Edge(NamedTuple):
    """An edge of an automaton. Bit i of `marks` says that it is in acceptance set i of a generalized one."""

    source: int
    target: int
    guard: str
    marks: int


class Automaton(Drawn):
    """An automaton, as `translate` gives it.

    Attributes:
        kind: "buchi", "generalized", "monitor" or "finite".
        state_count: Its states are numbered from 0 up to this.
        initial: The first state, or -1 if it has none.
        propositions: The names that its guards read.
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        self._kept = fields["_kept"]
        self._title: str = fields["title"]
        self.kind: Kind = fields["kind"]
        self.state_count: int = fields["state_count"]
        self.initial: int = fields["initial"]
        self.propositions: list[str] = fields["propositions"]

    @cached_property
    def edges(self) -> list[Edge]:
        """All edges, in the order of their sources."""
        return [Edge(*edge) for edge in self._structure["edges"]]

    @cached_property
    def accepting(self) -> frozenset[int]:
        """The accepting states."""
        return frozenset(self._structure["accepting"])

    def step(self, state: int, letter: Iterable[str] | str) -> int | None:
        """For a monitor or a finite automaton, the state after a letter, or None where it has no edge for that.

        The letter holds the propositions that are true.
        """
        names = [letter] if isinstance(letter, str) else letter
        after: int = call("automaton.step", of=self._kept, state=state, letter=names)
        return None if after < 0 else after

    def to_hoa(self) -> str:
        """The automaton in the Hanoi Omega-Automata format, which Spot reads."""
        return self._text("hoa")

    def to_dot(self) -> str:
        """The automaton for Graphviz."""
        return self._text("dot")

    def to_never_claim(self) -> str:
        """The automaton for Spin."""
        return self._text("never")

    def to_networkx(self) -> Any:
        """A NetworkX MultiDiGraph. Nodes have `initial` and `accepting`, and edges have `guard` and `marks`."""
        import networkx

        graph = networkx.MultiDiGraph()
        for state in range(self.state_count):
            graph.add_node(state, initial=state == self.initial, accepting=state in self.accepting)
        for edge in self.edges:
            graph.add_edge(edge.source, edge.target, guard=edge.guard, marks=edge.marks)
        return graph

    def __repr__(self) -> str:
        return f"<Automaton of {self._title!r}, kind={self.kind!r}, state_count={self.state_count}>"

    @cached_property
    def _structure(self) -> Any:
        return call("automaton.edges", of=self._kept)

    def _text(self, format: str) -> str:
        return str(call("automaton.text", "printing", of=self._kept, format=format))


def translate(
    rules: Rules,
    kind: Kind = "buchi",
    *,
    deterministic: bool = False,
    period: float | None = None,
    syntax: Syntax = "infix",
    limits: Limits = Limits(),
) -> Automaton:
    """The automaton of a formula, or of several rules together.

    Args:
        rules: A formula, a list of them, or the `pathlib.Path` of a rule file or an automaton in HOA.
        kind: "buchi" or "generalized" for endless words, "monitor" for bad prefixes, "finite" for finite words (LTLf).
        deterministic: Prefer the minimal weak deterministic Büchi automaton, even where it is larger.
        period: The seconds of one step, for bounds in seconds.
        syntax: "prefix" reads formulas such as "& F a G b".
        limits: Limits on the work.
    """
    options = dict(kind=kind, deterministic=deterministic, period=period, syntax=syntax, **limits._asdict())
    return Automaton(make("translate", "translating", **rules_as("rules", rules), **options))
