import itertools
import random

import networkx
import pytest

import ltlplan


@pytest.mark.parametrize("seed", range(20))
def test_two_goals_cost_what_networkx_finds(seed):
    draw = random.Random(seed)
    graph = networkx.gnp_random_graph(12, 0.3, seed, directed=seed % 2 == 0)
    for edge in graph.edges:
        graph.edges[edge]["weight"] = draw.randint(1, 9)
    for node, name in {1: "a", 2: "b", 3: "wet"}.items():
        graph.nodes[node]["labels"] = {name}

    far = networkx.floyd_warshall(graph.subgraph(set(graph) - {3}))
    best = min(far[0][first] + far[first][second] for first, second in itertools.permutations([1, 2]))
    plan = ltlplan.plan_graph(graph, start=0, finish="F a & F b", rules=["G !wet"])
    if best == float("inf"):
        assert not plan and plan.reason and plan.path == []
    else:
        assert plan.cost == best == networkx.path_weight(graph, plan.path, "weight")
        assert plan.path[0] == 0 and {1, 2} <= set(plan.path) and 3 not in plan.path


def test_a_letter_has_the_labels_of_the_edge_and_of_the_node_that_it_enters():
    graph = networkx.MultiDiGraph()
    graph.add_node((0, 0), labels="home")
    graph.add_node((0, 1), labels=["dock"])
    graph.add_edge((0, 0), (0, 1), key="quick", weight=1)
    graph.add_edge((0, 0), (0, 1), key="lit", weight=5, labels={"lamp"})
    plan = ltlplan.plan_graph(graph, (0, 0), "F(dock & lamp)", rules="G !home")
    assert (plan.path, plan.edges, plan.cost) == ([(0, 0), (0, 1)], [((0, 0), (0, 1), "lit")], 5)
    assert "<svg" in plan.to_svg()


def test_laps_goals_and_soft_rules():
    graph = networkx.path_graph([1, "1", "far"])
    networkx.set_node_attributes(graph, {1: "a", "1": "wet", "far": "b"}, "labels")
    lap = ltlplan.plan_graph(graph, 1, repeat="GF a & GF b", rules="dry (priority 1): G !wet")
    assert (lap.cycle_cost, lap.cycle[0], len(lap.cycle)) == (4, lap.cycle[-1], 5)
    assert [(broken.rule, broken.cycle_duration) for broken in lap.broken] == [("dry", 2)]
    assert ltlplan.plan_graph(graph, 1, goal="far").path == [1, "1", "far"]
    assert ltlplan.plan_graph(graph, 1, "F b", rules="G !fire", propositions=["fire"]).cost == 2


@pytest.mark.parametrize(
    "data, arguments, message",
    [
        ({}, {"start": "attic", "finish": "F dock"}, "no node 'attic'"),
        ({}, {"start": "hall", "finish": "F dokc"}, "dokc"),
        ({}, {"start": "hall"}, "one of finish, repeat and goal"),
        ({"weight": -1}, {"start": "hall", "finish": "F dock"}, "from 'hall' to 'lab'"),
        ({"weight": "far"}, {"start": "hall", "finish": "F dock"}, "must be a number"),
        ({"labels": 7}, {"start": "hall", "finish": "F dock"}, "must be names"),
    ],
)
def test_bad_graphs(data, arguments, message):
    graph = networkx.DiGraph([("hall", "lab", data)])
    graph.nodes["lab"]["labels"] = ["dock"]
    with pytest.raises(ltlplan.InputError, match=message):
        ltlplan.plan_graph(graph, **arguments)
