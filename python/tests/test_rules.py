import itertools
from xml.etree import ElementTree

import pytest

import ltlplan


def test_a_formula_keeps_its_reading_through_its_text():
    formula = ltlplan.Formula("& F bank G i park X cafe", syntax="prefix")
    assert formula == ltlplan.Formula("F bank & G(park -> X cafe)") != ltlplan.Formula("F bank")
    assert sorted(formula.propositions) == ["bank", "cafe", "park"]
    assert ltlplan.equivalent(formula, ["F bank", "G(park -> X cafe)"])


def test_a_finite_automaton_accepts_what_the_formula_says():
    automaton = ltlplan.translate("a U b", "finite")
    for word in itertools.product([set(), {"a"}, {"b"}, {"a", "b"}], repeat=3):
        state = automaton.initial
        for letter in word:
            state = state if state is None else automaton.step(state, letter)
        holds = any("b" in word[i] and all("a" in letter for letter in word[:i]) for i in range(3))
        assert (state in automaton.accepting) == holds


def test_an_automaton_as_a_graph():
    graph = ltlplan.translate("G(request -> F grant)").to_networkx()
    assert (len(graph), graph.number_of_edges()) == (2, 4)
    assert graph[0][1][0]["guard"] == "request & !grant" and graph.nodes[0]["accepting"]


def test_a_counterexample():
    answer = ltlplan.implies("F a", "G a")
    letters = answer.counterexample.prefix + answer.counterexample.cycle
    assert not answer and {"a"} in letters and set() in letters
    assert ltlplan.implies("G a", "F a") and not ltlplan.equivalent("G a", "F a")
    assert not ltlplan.check("speed > 5 & speed < 3")


def test_users_text_stays_text_in_a_picture(tmp_path):
    ltlplan.translate('F "<b>&é"').save_picture(tmp_path / "a.svg")
    assert "<b>&é" in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())


def test_an_automaton_too_large_to_draw_shows_as_text():
    automaton = ltlplan.translate("F[0..150] a", "finite")
    assert automaton._repr_svg_() is None and "state_count=152" in repr(automaton)


@pytest.mark.parametrize(
    "bad, message",
    [
        (lambda: ltlplan.translate("G(a ->"), "formula:1:"),
        (lambda: ltlplan.translate("F a", "büchi"), "kind must be one of buchi"),
        (lambda: ltlplan.translate("F a", deterministic="yes"), "deterministic must be True or False"),
        (lambda: ltlplan.translate("F a", period=float("nan")), "finite"),
        (lambda: ltlplan.translate("F[0..50] a", limits=ltlplan.Limits(max_states=5)), "5"),
        (lambda: ltlplan.translate("F a").step(0, {"a"}), "can be stepped"),
        (lambda: ltlplan.translate("F a", "finite").step(9, {"a"}), "no state 9"),
        (lambda: ltlplan.translate(None), "rules must be text"),
    ],
)
def test_bad_input(bad, message):
    with pytest.raises(ValueError, match=message) as fault:
        bad()
    assert fault.type is ltlplan.InputError


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(ltlplan.InputWarning, match="xor") as caught:
        ltlplan.translate("a xor b | c")
    assert caught[0].filename == __file__


def test_every_public_name_is_there_and_explained():
    assert all(getattr(ltlplan, name).__doc__ for name in ltlplan.__all__)
