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
            if (
                rules.Readers[rule] is RuleReader
                {
                    IsSoft: false,
                    Eventualities: > 0,
                    Automaton: FiniteAutomaton finite
                }
            )
            {
                foreach (Need need in Needs.ofFinite(finite))
                {
                    var bounds = Array.ConvertAll(need.Propositions, p => space.BoundTo(finite.Propositions[p]));
                    waits.AddRange(bounds.Contains(null) ? [] : [new Wait(rule, need.Waiting, bounds!)]);
                }
            }
        }

        Wait[] all = [.. waits];
        return all is [] ? null : (vertex, state) => new Weight(null, Farthest(all, vertex, rules[state]));
    }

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
