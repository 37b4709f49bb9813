using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// Bounds in a team's rules. On a grid, the first letter is that of the step which ends after one second.
/// </summary>
internal static class Timing
{
    /// <summary>What a team cannot serve in a rule, as the end of a sentence about it; or null.</summary>
    public static string? Fault(Rule rule, bool onGrid)
    {
        static bool IsWhole(decimal? seconds) =>
            seconds is not { } some || (decimal.IsInteger(some) && some <= Limits.Default.MaxBound);
        bool IsDeadline(Formula part) =>
            rule.Priority is null
            && part is { Operator: Operator.Eventually, FirstSecond: 0 }
            && Shapes.IsCondition(part.Operands[0]);

        Formula[] parts = rule.Formula is { } formula ? [.. Shapes.PartsOf(formula)] : [];
        return Array.Exists(parts, part => part.Operator is Operator.Comparison)
                ? "compares numbers, which a team's rules cannot"
            : onGrid
                ? (
                    Array.TrueForAll(parts, part =>
                        IsWhole(part.FirstSecond) && IsWhole(part.LastSecond) && part.LastSecond != 0
                    )
                        ? null
                        : $"has a bound that a grid cannot count in steps; use whole seconds, and end it from 1 to {Limits.Default.MaxBound}"
                )
            : rule.Formula is null ? "is an automaton, which may count steps, but only grid robots have steps in common"
            : Shapes.CountsSteps(rule) ? "counts steps, with X, Y or a bound, but only grid robots have steps in common"
            : Shapes.Conjuncts(rule.Formula).Any(part => part.IsTimed && !IsDeadline(part))
                ? "has seconds, which a wheeled team serves only in a hard deadline such as F[0..60s] dock"
            : null;
    }

    /// <summary>A rule for a grid, with its seconds as steps.</summary>
    public static Rule InSteps(Rule rule) =>
        rule.Formula is { IsTimed: true } formula
            ? Conjunctions.Part(rule, InSteps(formula, late: 1)).With(rule.Name, rule.Priority)
            : rule;

    /// <summary>The times at which a bounded <c>F</c> can be met, or null for any other formula.</summary>
    public static Interval? WindowOf(Formula formula) =>
        formula.Operator is not Operator.Eventually ? null
        : formula.FirstSecond is { } first
            ? new Interval((double)first, (double?)formula.LastSecond ?? double.PositiveInfinity)
        : Shapes.IsBounded(formula)
            ? new Interval(formula.FirstStep, formula.LastStep ?? double.PositiveInfinity).Shifted(1)
        : null;

    /// <summary>An outermost bound counts from the start, a second before the first letter.</summary>
    private static Formula InSteps(Formula formula, int late)
    {
        if (!formula.IsTimed)
        {
            return formula;
        }

        Formula[] operands =
        [
            .. formula.Operands.Select(part => InSteps(part, formula.Operator <= Operator.Xor ? late : 0)),
        ];
        var (first, last) = formula.FirstSecond is { } second
            ? (Math.Max(0, (int)second - late), (int?)formula.LastSecond - late)
            : (formula.FirstStep, formula.LastStep);
        return formula.FirstSecond is null && !Shapes.IsBounded(formula) || formula.Operator is Operator.Yesterday
                ? Formula.Apply(formula.Operator, operands)
            : operands is [var only] ? Formula.Bounded(formula.Operator, first, last, only)
            : Formula.Bounded(formula.Operator, first, last, operands[0], operands[1]);
    }
}
