using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Testing;

/// <summary>
/// Plans by trying every short walk against <see cref="Semantics"/>, with no automaton and no graph search.
/// </summary>
/// <remarks>
/// A score is a list that is compared from its first entry on. For a path it is, at each priority, the number of rules
/// that are given up and the violation of the others; then the cost. For a path and a cycle that violation is two
/// entries, the one per lap and where that is zero the one on the path; and the cycle's cost comes before the path's.
/// </remarks>
/// <param name="system">The system.</param>
/// <param name="rules">Rules that are given as formulas.</param>
/// <param name="kind">
/// The question. A word counts as no bad prefix if one more letter and a cycle of one or two make it satisfy the rules,
/// so a safe question needs rules that look no further ahead.
/// </param>
public sealed class BruteForce(TransitionSystem system, Specification rules, QueryKind kind)
{
    private readonly Dictionary<(Formula, string), bool> verdicts = [];

    // A word can be no bad prefix of any one hard rule, and yet of all together.
    private readonly Rule hard = new(
        "hard",
        rules
            .Rules.Where(rule => rule.Priority is null)
            .Aggregate(Formula.Constant(true), (all, rule) => Formula.Apply(Operator.And, all, FormulaOf(rule)))
    );

    /// <summary>The order of scores.</summary>
    public static Comparer<double[]> Order { get; } =
        Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    /// <summary>The least score of any plan with at most so many transitions, or null if there is none.</summary>
    /// <param name="start">The first vertex.</param>
    /// <param name="maxSteps">The most transitions in path and cycle together.</param>
    /// <param name="goal">The last vertex, or null for any.</param>
    public double[]? Best(string start, int maxSteps, string? goal = null) =>
        (
            from walk in Walks(start, maxSteps)
            let end = walk.Length == 0 ? start : walk[^1].To
            from split in kind == QueryKind.Repeat
                ? Enumerable.Range(0, walk.Length).Where(i => walk[i].From == end)
                : [walk.Length]
            where goal is null || end == goal
            select Score(walk[..split], walk[split..])
        )
            .OfType<double[]>()
            .Min(Order);

    /// <summary>The score of a path and a cycle, or null if they break a hard rule.</summary>
    public double[]? Score(NamedTransition[] path, NamedTransition[] cycle)
    {
        if (!Obeys(hard, path, cycle))
        {
            return null;
        }

        List<double> score = [];
        foreach (
            var level in rules
                .Rules.Where(rule => rule.Priority is not null)
                .GroupBy(rule => rule.Priority)
                .OrderBy(g => g.Key)
        )
        {
            var least = level.Select(rule => Violation(rule, path, cycle)).ToArray();
            double perLap = least.Sum(v => v?.Cycle ?? 0),
                once = least.Sum(v => v?.Path ?? 0);
            score.Add(least.Count(v => v is null));
            score.AddRange(kind == QueryKind.Repeat ? [perLap, perLap == 0 ? once : 0] : [once]);
        }

        score.AddRange(kind == QueryKind.Repeat ? [cycle.Sum(t => t.Cost)] : []);
        return [.. score, path.Sum(t => t.Cost)];
    }

    /// <summary>
    /// Whether a word obeys a rule. With the whole word, or the whole cycle, left out, a soft rule is obeyed unless it
    /// asks for something to happen.
    /// </summary>
    public bool Obeys(Rule rule, NamedTransition[] path, NamedTransition[] cycle)
    {
        Formula formula = FormulaOf(rule);
        if (rule.Priority is not null && (kind == QueryKind.Repeat ? cycle : path).Length == 0)
        {
            return kind == QueryKind.Safe || !Awaits(formula).Itself;
        }

        IReadOnlySet<string>[] prefix = Word(path),
            loop = Word(cycle);
        var key = (formula, $"{Words.Show(prefix)}/{Words.Show(loop)}");
        return verdicts.TryGetValue(key, out bool known)
            ? known
            : verdicts[key] = kind switch
            {
                QueryKind.Finish => Semantics.HoldsOnTrace(formula, prefix),
                QueryKind.Repeat => Semantics.HoldsOnLasso(formula, prefix, loop),
                _ => CanGoOn(formula, prefix),
            };
    }

    private static Formula FormulaOf(Rule rule) =>
        rule.Formula ?? throw new ArgumentException("The rule has no formula.", nameof(rule));

    /// <summary>Whether a formula, and its negation, have F, U or M in negation normal form.</summary>
    private static (bool Itself, bool Negated) Awaits(Formula formula)
    {
        (bool Itself, bool Negated)[] parts = [.. formula.Operands.Select(Awaits)];
        bool itself = parts.Any(part => part.Itself),
            negated = parts.Any(part => part.Negated);
        return formula.Operator switch
        {
            Operator.Not => (negated, itself),
            Operator.Implies => (parts[0].Negated || parts[1].Itself, parts[0].Itself || parts[1].Negated),
            Operator.Equivalent or Operator.Xor => (itself || negated, itself || negated),
            Operator.Eventually or Operator.Until or Operator.StrongRelease => (true, negated),
            Operator.Always or Operator.Release or Operator.WeakUntil => (itself, true),
            _ => (itself, negated),
        };
    }

    private static IReadOnlySet<string>[] Word(NamedTransition[] walk) => [.. walk.Select(t => t.Labels.ToHashSet())];

    private static IEnumerable<T[]> Subsequences<T>(IReadOnlyList<T> items) =>
        Enumerable.Range(0, 1 << items.Count).Select(kept => items.Where((_, i) => ((kept >> i) & 1) != 0).ToArray());

    private static bool CanGoOn(Formula formula, IReadOnlySet<string>[] word)
    {
        HashSet<string>[] letters = [.. Subsequences(formula.Propositions).Select(names => names.ToHashSet())];
        return (
            from next in letters
            from first in letters
            from second in letters
            select Semantics.HoldsOnLasso(formula, [.. word, next], [first, second])
        ).Any(holds => holds);
    }

    /// <summary>Null where no leaving out makes the rule hold.</summary>
    private (double Cycle, double Path)? Violation(Rule rule, NamedTransition[] path, NamedTransition[] cycle) =>
        (
            from keptPath in Subsequences(path)
            from keptCycle in Subsequences(cycle)
            let leftOut = (
                cycle.Sum(t => t.Duration) - keptCycle.Sum(t => t.Duration),
                path.Sum(t => t.Duration) - keptPath.Sum(t => t.Duration)
            )
            orderby leftOut
            select (LeftOut: leftOut, keptPath, keptCycle)
        )
            .Where(word => Obeys(rule, word.keptPath, word.keptCycle))
            .Select(word => ((double, double)?)word.LeftOut)
            .FirstOrDefault();

    private IEnumerable<NamedTransition[]> Walks(string vertex, int steps) =>
        (
            from first in system
            where steps > 0 && first.From == vertex
            from rest in Walks(first.To, steps - 1)
            select (NamedTransition[])[first, .. rest]
        ).Prepend([]);
}
