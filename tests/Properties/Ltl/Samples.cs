using FsCheck;
using FsCheck.Fluent;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Testing;

namespace LtlPlan.Properties.Logic;

/// <summary>The formulas and words that the LTL properties range over.</summary>
internal static class Samples
{
    public static readonly string[] Names = ["a", "b", "c"];

    public static readonly (IReadOnlySet<string>[] Prefix, IReadOnlySet<string>[] Cycle)[] Lassos = Words
        .Lasso(Names)
        .Sample(40, new Rnd(1), 0);

    public static readonly IReadOnlySet<string>[][] Traces = Words.Finite(Names, 0, 6).Sample(40, new Rnd(2), 0);

    /// <summary>Half with future operators only, since those meet the most rewriting.</summary>
    public static Arbitrary<Formula> UpTo(int size) =>
        Formulas.Shrinking(Gen.OneOf(Formulas.Future(Names, size), Formulas.Any(Names, size)));

    public static Rule AsRule(this Formula formula) => new("rule", formula);

    public static Specification AsSpecification(this Formula formula) => new([formula.AsRule()]);

    public static Formula Negated(this Formula formula) => Formula.Apply(Operator.Not, formula);

    public static bool HoldsOn(this Formula formula, Lasso word) =>
        Semantics.HoldsOnLasso(formula, word.Prefix, word.Cycle);

    public static void AssertLanguage(Formula formula, params Automaton[] automata) => Assert.All(Lassos, word =>
        {
            bool holds = Semantics.HoldsOnLasso(formula, word.Prefix, word.Cycle);
            Assert.All(automata, automaton =>
                Assert.Equal(holds, Runs.AcceptsLasso(automaton, word.Prefix, word.Cycle))
            );
        });
}
