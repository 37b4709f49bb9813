using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Planning;

/// <summary>
/// Takes conjunctions of many goals apart. The automaton of n goals has 3^n edges, while a search takes separate rules
/// together only as far as it needs.
/// </summary>
internal static class Conjunctions
{
    private const int MaxJointGoals = 8;

    public static bool HaveManyGoals(IEnumerable<Rule> rules) =>
        rules.Sum(rule => rule.Formula is { } all ? FormulaShape.Conjuncts(all).Count(IsAwaited) : 0) > MaxJointGoals;

    /// <summary>A hard conjunction as one rule for each goal, and one for the rest.</summary>
    public static IEnumerable<Rule> Split(Rule rule)
    {
        if (rule is not { Priority: null, Formula: { Operator: Operator.And } formula })
        {
            return [rule];
        }

        Formula[] parts = [.. FormulaShape.Conjuncts(formula)],
            rest = Array.FindAll(parts, part => !IsAwaited(part));
        return parts
            .Where(IsAwaited)
            .Concat(rest.Length > 1 ? [Formula.Apply(Operator.And, rest)] : rest)
            .Select(part => Part(rule, part));
    }

    /// <summary>A hard rule that stands for part of another, and is named after it.</summary>
    public static Rule Part(Rule whole, Formula part) =>
        new((HasName(whole) ? $"{whole.Name}: " : "") + part, part, null, whole.Body.Limits);

    /// <summary>Whether a rule was given a name. One that was not is named by the beginning of its text.</summary>
    public static bool HasName(Rule rule) => !rule.Text.StartsWith(rule.Name.TrimEnd('.'), StringComparison.Ordinal);

    private static bool IsAwaited(Formula part) =>
        part.Operator is Operator.Eventually || (part.Operator is Operator.Always && IsAwaited(part.Operands[0]));
}
