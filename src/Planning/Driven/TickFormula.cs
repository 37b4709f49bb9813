using System.Text.RegularExpressions;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Planning;

/// <summary>
/// Turns a rule about the motion itself, with seconds or comparisons, into one over ticks of time. A word of ticks that
/// satisfies it belongs to a motion that satisfies the rule at all instants, and in any samples finer than a tick.
/// </summary>
/// <remarks>
/// Each atom has two propositions: that it holds at some instant of a tick, and that it fails at some. A formula is
/// either sure, at every instant of a tick, or possible, at some. Negation swaps the two, and windows are rounded
/// against the planner.
/// </remarks>
internal sealed partial class TickFormula(Rule rule, decimal tick)
{
    /// <summary>Whether a rule is about the motion itself, and not about letters.</summary>
    public static bool IsNeededBy(Rule rule) =>
        rule.Formula is { } formula && (formula.IsTimed || AtomsOf(formula).Any(atom => atom.Comparison is not null));

    /// <summary>The names and comparisons in a formula.</summary>
    public static IEnumerable<Formula> AtomsOf(Formula formula) =>
        Parts(formula).Where(part => part.Operator is Operator.Proposition or Operator.Comparison);

    public static IEnumerable<Formula> Parts(Formula root)
    {
        HashSet<Formula> seen = [root];
        for (var open = new Stack<Formula>([root]); open.TryPop(out Formula? part);)
        {
            yield return part;
            part.Operands.Where(seen.Add).ToList().ForEach(open.Push);
        }
    }

    /// <summary>The proposition that an atom holds, or fails, at some instant of a tick.</summary>
    public static string Witness(Formula atom, bool holds) => $"{(holds ? "may" : "may not")} {atom}";

    /// <summary>A guard over witnesses, with the atoms in their place.</summary>
    public static string Plain(string guard) =>
        QuotedWitness()
            .Replace(guard, match =>
                match.Groups["negated"].Success == match.Groups["fails"].Success
                    ? match.Groups["atom"].Value
                    : $"!({match.Groups["atom"].Value})"
            );

    public Rule ToRule() => new(rule.Name, Ticked(rule.Formula!, sure: true), rule.Priority, rule.Body.Limits);

    [GeneratedRegex("""(?<negated>!)?"may (?<fails>not )?(?<atom>(\\.|[^"])*)["]""")]
    private static partial Regex QuotedWitness();

    private static Formula Not(Formula formula) => Formula.Apply(Operator.Not, formula);

    private static Formula Both(Formula a, Formula b) => Formula.Apply(Operator.And, a, b);

    private static Formula Either(Formula a, Formula b) => Formula.Apply(Operator.Or, a, b);

    private static Formula Until(Formula a, Formula b) => Formula.Apply(Operator.Until, a, b);

    private Formula Ticked(Formula f, bool sure) =>
        (f.Operator, f.Operands) switch
        {
            (Operator.True or Operator.False, _) => f,
            (Operator.Proposition or Operator.Comparison, _) => sure
                ? Not(Formula.Proposition(Witness(f, holds: false)))
                : Formula.Proposition(Witness(f, holds: true)),
            (Operator.Not, [var a]) => Not(Ticked(a, !sure)),
            (Operator.And or Operator.Or, var all) => Formula.Apply(f.Operator, [.. all.Select(a => Ticked(a, sure))]),
            (Operator.Implies, [var a, var b]) => Ticked(Either(Not(a), b), sure),
            (Operator.Equivalent, [var a, var b]) => Ticked(Both(Either(Not(a), b), Either(a, Not(b))), sure),
            (Operator.Xor, [var a, var b]) => Ticked(Both(Either(a, b), Either(Not(a), Not(b))), sure),
            (Operator.WeakUntil, [var a, var b]) => Ticked(
                Either(Until(a, b), Formula.Apply(Operator.Always, a)),
                sure
            ),
            (Operator.Release, [var a, var b]) => Ticked(Not(Until(Not(a), Not(b))), sure),
            (Operator.StrongRelease, [var a, var b]) => Ticked(Until(b, Both(a, b)), sure),
            _ when f.Operator is Operator.Next or Operator.WeakNext or Operator.Yesterday
                    || (f.FirstSecond is null && (f.FirstStep > 0 || f.LastStep is not null)) => throw Refusal(
                $"'{f}' counts letters, which a rule with seconds or comparisons has none of; use a bound in seconds"
            ),
            (Operator.Until or Operator.Since, [var a, var b]) => Lasting(f, Ticked(a, sure), Ticked(b, sure), sure),
            _ => Window(f, narrow: sure == (f.Operator is Operator.Eventually or Operator.Once)) is var (first, last)
                ? Formula.Bounded(f.Operator, first, last, Ticked(f.Operands[0], sure))
                : f,
        };

    /// <summary>
    /// For U or S to be sure, its left side must last through the tick in which its right side is sure.
    /// </summary>
    private Formula Lasting(Formula f, Formula left, Formula right, bool sure)
    {
        var (first, last) = Window(f, narrow: sure);
        Formula lasting = Formula.Bounded(f.Operator, first, last, left, sure ? Both(left, right) : right);
        return sure && first == 0 ? Either(right, lasting) : lasting;
    }

    /// <summary>
    /// The ticks that lie in a window from every instant of a tick, or else those that meet it from any.
    /// </summary>
    private (int First, int? Last) Window(Formula f, bool narrow)
    {
        static int Steps(decimal ticks) => (int)Math.Clamp(ticks, 0, int.MaxValue);
        decimal from = (f.FirstSecond ?? 0) / tick;
        int first = Steps(
            !narrow ? Math.Floor(from)
            : from == 0 ? 0
            : Math.Ceiling(from) + 1
        );
        int? last = f.LastSecond / tick is { } until
            ? Steps(narrow ? Math.Floor(until) - 1 : Math.Ceiling(until))
            : null;
        return first > last
                ? throw Refusal(
                    FormattableString.Invariant(
                        $"the window of '{f}' is too narrow to plan for, in ticks of {tick:0.###} s"
                    )
                )
            : last > rule.Body.Limits.MaxBound
                ? throw Refusal(
                    $"the window of '{f}' has more ticks than the limit of {rule.Body.Limits.MaxBound} for a bound"
                )
            : (first, last);
    }

    private InputException Refusal(string cause) => new($"the rule '{rule.Name}' cannot be replanned under: {cause}");
}
