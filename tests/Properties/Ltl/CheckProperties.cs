using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Testing;

namespace LtlPlan.Properties.Logic;

public class CheckProperties
{
    [Property(MaxTest = 200)]
    public Property An_implication_holds_or_has_a_true_counterexample() =>
        Prop.ForAll(Samples.UpTo(5), Samples.UpTo(5), (premise, conclusion) =>
        {
            Formula failure = Formula.Apply(Operator.And, premise, conclusion.Negated());
            Lasso? word = Checks.FindCounterexample(premise.AsSpecification(), conclusion.AsSpecification());
            Assert.True(word is null ? failure.AsRule().ToGeneralized().IsEmpty : failure.HoldsOn(word));
        });

    [Property]
    public Property Conflicts_are_minimal_and_leave_a_satisfiable_rest() =>
        Prop.ForAll(Formulas.Future(Samples.Names, 3).ArrayOf(5).ToArbitrary(), formulas =>
        {
            static bool Clash(IEnumerable<Rule> some) => Rule.Conjunction(some).ToGeneralized().IsEmpty;

            Rule[] rules = [.. formulas.Select(Samples.AsRule)];
            var conflicts = Checks.FindConflicts(new Specification(rules));
            Assert.All(conflicts, conflict => Assert.True(Clash(conflict)));
            Assert.All(conflicts, conflict => Assert.DoesNotContain(conflict, rule => Clash(conflict.Except([rule]))));
            Assert.False(Clash(rules.Except(conflicts.Select(conflict => conflict[^1]))));
        });

    [Property(MaxTest = 50)]
    public Property An_automaton_read_back_from_HOA_stands_for_its_formula() => Prop.ForAll(Samples.UpTo(5), formula =>
        {
            Rule rule = formula.AsRule();
            foreach (Automaton written in new Automaton[] { rule.ToBuchi(), rule.ToGeneralized() })
            {
                Specification loaded = Specification.Parse(written.ToHoa());
                Samples.AssertLanguage(formula, loaded.ToRule().ToBuchi());
                Assert.Equal(rule.ToMonitor().StateCount, loaded.ToRule().ToMonitor().StateCount);
                Assert.Null(Checks.FindDifference(loaded, formula.AsSpecification()));
                Assert.Equal(
                    Checks.FindViolating(formula.AsSpecification()) is null,
                    Checks.FindViolating(loaded) is null
                );
                Assert.Equal(Checks.Classify(rule), Checks.Classify(loaded.ToRule()));
            }
        });

    [Property(MaxTest = 100)]
    public Property A_conjunction_is_satisfied_once_its_negation_is_violated() =>
        Prop.ForAll(Samples.UpTo(4), Samples.UpTo(4), (first, second) =>
        {
            Formula both = Formula.Apply(Operator.And, first, second);
            Specification rules = both.AsSpecification();
            SafetyMonitor negation = both.Negated().AsRule().ToMonitor();
            Assert.All(Samples.Traces.Take(8), trace =>
            {
                var monitor = new RuleMonitor(rules);
                Array.ForEach(trace, letter => monitor.Step(Runs.Encode(monitor.Propositions, letter)));
                Assert.Equal(Runs.StateAfter(negation, trace) < 0, monitor.Verdict == Verdict.Satisfied);
            });
        });

    [Property(MaxTest = 150)]
    public Property A_finite_verdict_is_that_of_the_whole_trace() =>
        Prop.ForAll(Samples.UpTo(5), Samples.UpTo(5), (first, second) => Assert.All(Samples.Traces.Take(8), trace =>
            {
                var monitor = new RuleMonitor(new Specification([first.AsRule(), second.AsRule()]), finite: true);
                Array.ForEach(trace, letter => monitor.Step(Runs.Encode(monitor.Propositions, letter)));
                bool holds = Semantics.HoldsOnTrace(first, trace) && Semantics.HoldsOnTrace(second, trace);
                Assert.Equal(holds ? Verdict.Satisfied : Verdict.Violated, monitor.Finish());
            }));
}
