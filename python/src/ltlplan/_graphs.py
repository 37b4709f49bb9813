"""Planning on a NetworkX graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from ._calls import Bulk, Kept, make
from ._drawing import Drawn
from ._errors import InputError
from ._plans import BrokenRule, Status
from ._records import build, hidden
from ._rules import Limits, Rules, optional_rules_as, rules_as


@dataclass(frozen=True, eq=False)
class GraphPlan(Drawn):
    """A plan on a graph, or the reason why there is none. A small graph draws itself with the plan marked.

    Attributes:
        status: "planned" or "no-plan".
        path: The nodes from the start on.
        cycle: For `repeat`, the nodes of one lap, from the path's end round to it again.
        edges: The path's edges as the graph names them, with their keys in a multigraph.
        broken: The soft rules that the plan breaks.
        optimal: Whether the cost is proven least. No plan is below `lower_bound`.
    """

    status: Status
    path: list[Any]
    cycle: list[Any]
    cost: float | None
    cycle_cost: float | None
    reason: str | None
    cause: str | None = hidden()
    edges: list[Any] = hidden()
    cycle_edges: list[Any] = hidden()
    broken: list[BrokenRule] = hidden()
    optimal: bool | None = hidden()
    lower_bound: float | None = hidden()
    _kept: Kept = hidden()

    def __bool__(self) -> bool:
        return self.status == "planned"


def plan_graph(
    graph: Any,
    start: Hashable,
    finish: Rules | None = None,
    *,
    repeat: Rules | None = None,
    goal: Hashable | None = None,
    rules: Rules | None = None,
    weight: str = "weight",
    labels: str = "labels",
    seconds: str = "seconds",
    propositions: Iterable[str] = (),
    limits: Limits = Limits(),
) -> GraphPlan:
    """The cheapest way through a NetworkX graph that does a task and keeps some rules.

    An edge's letter is its own labels with those of the node that it enters. An undirected edge leads both ways.

    Args:
        graph: A Graph, DiGraph, MultiGraph or MultiDiGraph.
        start: The first node.
        finish: A task that ends, such as "F dock".
        repeat: In place of that, a task for ever, such as "GF a & GF b".
        goal: In place of both, a node to reach.
        rules: More rules, hard or soft.
        weight: The attribute with an edge's cost, which is 1 where it is missing.
        labels: The attribute with a node's or an edge's labels: one name, or a collection of names.
        seconds: The attribute with an edge's duration, which is what breaking a soft rule counts. The default is 1.
        propositions: Names that rules may use although nothing has them as a label.
        limits: Limits on the work.
    """
    if [finish, repeat, goal].count(None) != 2:
        raise InputError("give one of finish, repeat and goal")
    numbers = {node: number for number, node in enumerate(graph.nodes)}
    for node in (start,) if goal is None else (start, goal):
        if node not in numbers:
            raise InputError(f"the graph has no node {node!r}")

    on_nodes = {node: _names(data.get(labels), node) for node, data in graph.nodes(data=True)}
    letters: dict[frozenset[str], int] = {}
    edges, ends, weights = [], [], []
    for edge, data in _edges(graph):
        letter = letters.setdefault(on_nodes[edge[1]] | _names(data.get(labels), edge), len(letters))
        edges.append(edge)
        ends.append((numbers[edge[0]], numbers[edge[1]], letter))
        weights.append((_number(data, weight, edge), _number(data, seconds, edge)))

    fields = make(
        "graph.plan",
        "planning",
        nodes=_distinct_names(numbers),
        letters=[sorted(letter) for letter in letters],
        propositions=sorted(_names(propositions, "propositions").union(*on_nodes.values())),
        edges=Bulk(ends, "int32"),
        weights=Bulk(weights, "float64"),
        start=numbers[start],
        goal=None if goal is None else numbers[goal],
        repeats=repeat is not None,
        **rules_as("finish", finish),
        **rules_as("repeat", repeat),
        **optional_rules_as("rules", rules),
        **limits._asdict(),
    )
    path, lap = [edges[i] for i in fields["edges"]], [edges[i] for i in fields["cycle_edges"]]
    visited = [start, *(edge[1] for edge in path)] if fields["status"] == "planned" else []
    cycle = [lap[0][0], *(edge[1] for edge in lap)] if lap else []
    return build(GraphPlan, {**fields, "path": visited, "cycle": cycle, "edges": path, "cycle_edges": lap})


def _edges(graph: Any) -> Iterator[tuple[tuple[Any, ...], dict[str, Any]]]:
    for source, neighbours in graph.adjacency():
        for target, data in neighbours.items():
            if graph.is_multigraph():
                yield from (((source, target, key), each) for key, each in data.items())
            else:
                yield (source, target), data


def _names(labels: Any, owner: object) -> frozenset[str]:
    if labels is None:
        return frozenset()
    if isinstance(labels, dict):
        labels = [name for name, holds in labels.items() if holds]
    names = list(labels) if isinstance(labels, Iterable) and not isinstance(labels, str) else [labels]
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"the labels of {owner!r} must be names, but are {labels!r}")
    return frozenset(names)


def _number(data: dict[str, Any], key: str, edge: object) -> float:
    try:
        return float(data.get(key, 1))
    except (TypeError, ValueError):
        raise InputError(f"the {key} of {edge!r} must be a number, but is {data[key]!r}") from None


def _distinct_names(nodes: Iterable[Hashable]) -> list[str]:
    """Names for messages and pictures. Nodes that print alike, as 1 and "1" do, get their numbers too."""
    names = [str(node) for node in nodes]
    return names if len(set(names)) == len(names) else [f"{name} #{i}" for i, name in enumerate(names)]
