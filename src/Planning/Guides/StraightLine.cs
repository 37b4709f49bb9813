using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>
/// Guides a search by the space's own bound to what the hard rules wait for. It takes no time to make.
/// </summary>
internal static class StraightLine
{
    public static Guide? For(Space space, RuleProduct rules)
    {
        List<Wait> waits = [];
        for (int rule = 0; rule < rules.Readers.Length; rule++)
        {
            foreach (var (names, waiting) in NeedsOf(rules.Readers[rule]))
            {
                var bounds = Array.ConvertAll(names, space.BoundTo);
                waits.AddRange(bounds.Contains(null) ? [] : [new Wait(rule, waiting, bounds!)]);
            }
        }

        Wait[] all = [.. waits];
        return all is [] ? null : (vertex, state) => new Weight(null, Farthest(all, vertex, rules[state]));
    }

    /// <summary>
    /// Sets of propositions, each with the states in which a hard rule cannot finish without one of them.
    /// </summary>
    public static IEnumerable<(string[] Names, bool[] Waiting)> NeedsOf(IReader rule) =>
        rule is RuleReader { IsSoft: false, Eventualities: > 0, Automaton: FiniteAutomaton finite }
            ? Needs
                .ofFinite(finite)
                .Select(need => (Array.ConvertAll(need.Propositions, p => finite.Propositions[p]), need.Waiting))
            : [];

    private static double Farthest(Wait[] waits, int vertex, int[] states)
    {
        double farthest = 0;
        foreach (var (rule, waiting, bounds) in waits)
        {
            double nearest = waiting[states[rule]] ? double.PositiveInfinity : 0;
            for (int i = 0; i < bounds.Length && nearest > 0; i++)
            {
                nearest = double.MinNative(nearest, bounds[i](vertex));
            }

            farthest = double.MaxNative(farthest, nearest);
        }

        return farthest;
    }

    /// <summary>A rule, the states in which it needs one of some propositions, and the bounds to those.</summary>
    private sealed record Wait(int Rule, bool[] Waiting, Func<int, double>[] Bounds);
}
