namespace LtlPlan.Planning;

/// <summary>Finds the best accepting cycle of a product, and then the best path to such a cycle.</summary>
internal sealed class CycleSearch(Product product)
{
    // A bound on the work that goes into choosing among cycles of equal weight. Past it the path may be a longer one.
    private const long MaxTrialSteps = 1 << 23;

    private readonly RuleProduct rules = product.Rules;
    private readonly PathSearch paths = product.Dijkstra();
    private readonly ulong[] neglected = product.Rules.Neglected(product.Histories);
    private long trialSteps;

    /// <summary>
    /// Anchors are first taken on trust, which nearly always holds. What the laps of a set of anchors then show to be
    /// untrue is worked out for the next set: first which can be reached, and then which lie on a cycle.
    /// </summary>
    public Route? Run()
    {
        foreach (var (anchors, trusted) in AnchorSets())
        {
            var laps = new LapSearch(product, anchors);
            if (!laps.Run())
            {
                continue;
            }

            if (laps.Found.Count == 0)
            {
                return null;
            }

            if (Join(laps.Found, path => !trusted || laps.AreBestAfter(path)) is { } route)
            {
                return route;
            }
        }

        return null;
    }

    private IEnumerable<(Anchors Anchors, bool Trusted)> AnchorSets()
    {
        if (product.Space.IsFinite && Anchors.Possible(product) is { } possible)
        {
            yield return (possible, true);
        }

        while (paths.Next(out _)) { }

        yield return (Anchors.Reached(product, paths, onCycles: false), false);
        yield return (Anchors.Reached(product, paths, onCycles: true), false);
    }

    /// <summary>
    /// The best path to any of the laps, if its weight will do. Among equals it takes the one that soonest does what
    /// has waited longest, which keeps a patrol going round however often it is replanned.
    /// </summary>
    private Route? Join(BestLaps laps, Func<Weight, bool> willDo)
    {
        Joining? best = null;
        for (int turn = 0; turn < paths.Settled.Length || paths.Next(out _); turn++)
        {
            int node = paths.Settled[turn];
            if (
                best is null
                    ? !willDo(paths[node].Weight)
                    : neglected is [] || paths[best.Node].Weight.Beats(paths[node].Weight)
            )
            {
                break;
            }

            best = laps.Passes(paths[node].Vertex) ? JoinAt(node, laps, best) : best;
        }

        if (best is null)
        {
            return null;
        }

        var (first, hops) = paths.PathTo(best.Node);
        return new Route(rules, first, hops, best.Cycle);
    }

    private Joining? JoinAt(int node, BestLaps laps, Joining? best)
    {
        int state = paths[node].State;
        foreach (int entry in laps.At(paths[node].Vertex).OrderBy(entry => laps.StateAt(entry) != state))
        {
            bool mayTry = trialSteps <= MaxTrialSteps || (best is null && laps.StateAt(entry) == state);
            foreach (List<Hop> cycle in mayTry ? laps.From(entry) : [])
            {
                trialSteps += cycle.Count;
                if (Wait(cycle) is var wait && !(best?.Wait <= wait) && SettlesInto(cycle, state, laps.StateAt(entry)))
                {
                    best = new Joining(node, cycle, wait);
                }

                if (best?.Wait == 0)
                {
                    return best;
                }
            }
        }

        return best;
    }

    /// <summary>
    /// The cost along a cycle until it has visited the most neglected sets. Those on all its edges, such as a given-up
    /// rule's, wait for nothing.
    /// </summary>
    private double Wait(List<Hop> cycle)
    {
        ulong everywhere = ulong.MaxValue;
        cycle.ForEach(hop => everywhere &= hop.Arrow.Marks);
        ulong due = Array.Find(neglected, group => (group & ~everywhere) != 0);
        double cost = 0;
        for (int i = 0; due != 0; due &= ~cycle[i++].Arrow.Marks)
        {
            cost += cycle[i].Link.Cost;
        }

        return cost;
    }

    /// <summary>
    /// Whether laps of a cycle lead the rules from a state to the cycle's own. A one-off goal that lies on the cycle is
    /// met in the first lap, so the path need not go there.
    /// </summary>
    private bool SettlesInto(List<Hop> cycle, int state, int own)
    {
        HashSet<int> seen = [state];
        for (List<int> now = [state]; now.Count > 0 && !seen.Contains(own); now.RemoveAll(next => !seen.Add(next)))
        {
            foreach (Hop hop in cycle)
            {
                trialSteps += 4 * now.Count;
                now = After(now, hop);
            }
        }

        return seen.Contains(own);
    }

    private List<int> After(List<int> states, Hop hop)
    {
        List<int> next = [];
        foreach (int state in states)
        {
            foreach (Arrow arrow in rules.Step(state, hop.Link.Letter))
            {
                if (ReferenceEquals(arrow.Breach, hop.Arrow.Breach) && !next.Contains(arrow.Next))
                {
                    next.Add(arrow.Next);
                }
            }
        }

        return next;
    }

    private sealed record Joining(int Node, List<Hop> Cycle, double Wait);
}
