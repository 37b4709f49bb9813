using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Testing;
using Microsoft.FSharp.Core;

namespace LtlPlan.Properties.Logic;

public class TranslationProperties
{
    [Property(MaxTest = 250)]
    public Property Automata_agree_with_the_semantics() => Prop.ForAll(Samples.UpTo(8), formula =>
        {
            Rule rule = formula.AsRule();
            Samples.AssertLanguage(formula, rule.ToGeneralized(), rule.ToBuchi(), rule.ToBuchi(deterministic: true));
        });

    [Property(MaxTest = 250)]
    public Property A_formula_and_its_negation_share_no_word() => Prop.ForAll(Samples.UpTo(8), formula =>
        {
            Translator translator = NewTranslator();
            Graph positive = translator.Buchi(Language.NewLtl(formula.Term), false);
            Graph negative = translator.Buchi(Language.NewLtl(formula.Negated().Term), false);
            Assert.True(Product.areDisjoint(translator.Diagrams, positive, negative));
        });

    [Property(MaxTest = 150)]
    public Property Each_reduction_keeps_the_language() => Prop.ForAll(Samples.UpTo(6), formula =>
        {
            Translator translator = NewTranslator();
            Diagrams guards = translator.Diagrams;
            Graph plain = translator.Tableau(formula.Term, false);
            Graph opposite = translator.Tableau(formula.Negated().Term, false);
            Graph pruned = Pruning.prune(guards, plain);
            Graph Counted(Graph graph) =>
                Degeneralize.run(guards, FuncConvert.FromFunc((int[] sets) => sets), [], graph);

            Graph[] stages =
            [
                plain,
                translator.Tableau(formula.Term, true),
                pruned,
                Bisimulation.reduce(guards, plain),
                Simulation.reduce(guards, pruned),
                Shrink.generalized(guards, plain),
                Counted(pruned),
                Counted(Degeneralize.anticipate(guards, pruned)),
            ];
            Assert.All(stages, stage => Assert.True(Product.areDisjoint(guards, stage, opposite)));
            Samples.AssertLanguage(
                formula,
                [
                    .. stages.Select(stage => new GeneralizedBuchiAutomaton(
                        "",
                        new Alphabet(Samples.Names, guards),
                        stage
                    )),
                ]
            );
        });

    [Property(MaxTest = 30)]
    public Property Many_recurring_conjuncts_keep_their_meaning() => Prop.ForAll(Samples.UpTo(5), rest =>
        {
            Formula formula = Formula.Parse(
                $"({rest}) & GF(a | b) & GF(a | c) & GF(b | c) & GF(!a | !b) & GF(!a | !c) & GF(!b | !c)"
            );
            Samples.AssertLanguage(formula, formula.AsRule().ToBuchi());
            AssertMonitor(formula);
        });

    [Property(MaxTest = 20)]
    public Property Many_recurring_conjuncts_under_an_assumption_keep_their_meaning() =>
        Prop.ForAll(Samples.UpTo(4), assumption =>
        {
            var goals =
                from first in new[] { "a", "!a", "b", "!b" }
                from second in new[] { "c", "!c", "X a" }
                select $"GF({first} | {second})";
            Formula formula = Formula.Parse($"({assumption}) -> ({string.Join(" & ", goals)})");
            Samples.AssertLanguage(formula, formula.AsRule().ToBuchi());
        });

    [Property(MaxTest = 40)]
    public Property Past_operators_side_by_side_keep_their_meaning() =>
        Prop.ForAll(Samples.UpTo(2), Samples.UpTo(2), (first, second) =>
        {
            foreach (var (past, by) in "YOH".SelectMany(_ => "&|", (past, by) => (past, by)))
            {
                Formula formula = Formula.Parse($"X X({past}({first}) {by} c {by} {past}({second}))");
                Samples.AssertLanguage(formula, formula.AsRule().ToBuchi());
            }
        });

    [Property(MaxTest = 250)]
    public Property Finite_automata_agree_with_the_semantics() => Prop.ForAll(Samples.UpTo(8), formula =>
        {
            FiniteAutomaton automaton = formula.AsRule().ToFinite();
            Assert.All(Samples.Traces, trace =>
                Assert.Equal(
                    Semantics.HoldsOnTrace(formula, trace),
                    automaton.IsAccepting(Runs.StateAfter(automaton, trace))
                )
            );
        });

    [Property(MaxTest = 150)]
    public Property Monitors_reject_exactly_the_bad_prefixes() => Prop.ForAll(Samples.UpTo(7), AssertMonitor);

    [Property(MaxTest = 200)]
    public Property Deterministic_automata_have_no_two_equivalent_states() => Prop.ForAll(Samples.UpTo(6), formula =>
        {
            Rule rule = formula.AsRule();
            foreach (var automaton in new DeterministicAutomaton[] { rule.ToMonitor(), rule.ToFinite() })
            {
                // Classes of the states from -1 up, split by their successors' classes until nothing changes.
                int[] states = [.. Enumerable.Range(-1, automaton.StateCount + 1)];
                int[] classes = [.. states.Select(state => automaton.IsAccepting(state) ? 1 : 0)];
                for (int count = 0; count != classes.Distinct().Count();)
                {
                    count = classes.Distinct().Count();
                    string Signature(int state) =>
                        $"{classes[state + 1]}:"
                        + string.Join(
                            ',',
                            Enumerable.Range(0, 8).Select(letter => classes[automaton.Step(state, (ulong)letter) + 1])
                        );
                    string[] signatures = [.. states.Select(Signature)];
                    classes = [.. signatures.Select(signature => Array.IndexOf(signatures, signature))];
                }

                Assert.Distinct(classes);
            }
        });

    /// <summary>A live prefix has a satisfying continuation, and a rejected one has none among the samples.</summary>
    private static void AssertMonitor(Formula formula)
    {
        SafetyMonitor monitor = formula.AsRule().ToMonitor();
        foreach (IReadOnlySet<string>[] trace in Samples.Traces.Take(6))
        {
            if (Runs.StateAfter(monitor, trace) < 0)
            {
                Assert.DoesNotContain(Samples.Lassos, word =>
                    Semantics.HoldsOnLasso(formula, [.. trace, .. word.Prefix], word.Cycle)
                );
                continue;
            }

            var steps = trace.SelectMany(
                (letter, step) => Samples.Names.Select(name => $"X[{step}] {(letter.Contains(name) ? "" : "!")}{name}")
            );
            Formula continued = Formula.Parse(string.Join(" & ", steps.Append($"({formula})")));
            Lasso? witness = Checks.FindSatisfying(continued.AsSpecification());
            Assert.True(witness is not null && continued.HoldsOn(witness));
        }
    }

    private static Translator NewTranslator() => new(Samples.Names, Limits.Default, CancellationToken.None);
}
