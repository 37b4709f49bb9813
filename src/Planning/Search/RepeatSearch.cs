namespace LtlPlan.Planning;

/// <summary>
/// Finds the cheapest accepting cycle of a product with generalised acceptance, then the cheapest path to one.
/// </summary>
internal sealed class RepeatSearch(Question question, RuleSpace rules, StateBudget budget)
{
    // A bound on the work that goes into choosing among cycles of equal weight. Past it the path may be a longer one.
    private const long MaxTrialSteps = 1 << 23;

    private readonly ITransitionSystem system = question.System;
    private readonly List<int> reached = [];
    private long trialSteps;

    /// <param name="starts">The first nodes.</param>
    /// <param name="neglected">Groups of acceptance sets, by how long ago the past last visited them.</param>
    public Route? Run((int Vertex, int State, Weight Weight)[] starts, ulong[] neglected)
    {
        var graph = new ProductGraph(system, rules, budget);
        var paths = new CheapestPaths(graph);
        paths.Run(starts, (node, _) =>
        {
            reached.Add(node);
            return true;
        });
        question.Settled += paths.Settled;

        // Nearly always the most promising anchor has a lap, and the product's components are never needed.
        foreach (bool certain in (bool[])[false, true])
        {
            var (closing, nodes) = Anchors.Find(graph, reached, rules, certain);
            Anchor[] anchors =
            [
                .. nodes.Select(node => new Anchor(graph.VertexOf(node), graph.StateOf(node), paths[node])),
            ];
            if (anchors is [])
            {
                break;
            }

            if (new LapSearch(question, rules, closing, budget).Run(anchors) is [_, ..] laps)
            {
                return Join(graph, paths, laps, neglected);
            }
        }

        return null;
    }

    /// <summary>
    /// The cheapest path to any of the laps. Among equals it takes the one that soonest does what has waited longest,
    /// which keeps a patrol going round however often it is replanned.
    /// </summary>
    private Route Join(ProductGraph graph, CheapestPaths paths, List<BestLaps> laps, ulong[] neglected)
    {
        var entries = laps.SelectMany(
                lap => lap.Entries,
                (lap, entry) => (Lap: lap, entry.Vertex, entry.State, entry.Node)
            )
            .ToLookup(entry => entry.Vertex);
        (int Node, List<Hop> Cycle, double Wait)? best = null;
        foreach (
            int node in reached.TakeWhile(node =>
                best is null || (neglected is not [] && !paths[best.Value.Node].Beats(paths[node]))
            )
        )
        {
            int state = graph.StateOf(node);
            foreach (var entry in entries[graph.VertexOf(node)].OrderBy(entry => entry.State != state))
            {
                if (trialSteps > MaxTrialSteps && (best is not null || entry.State != state))
                {
                    break;
                }

                foreach (List<Hop> cycle in entry.Lap.From(entry.Node))
                {
                    trialSteps += cycle.Count;
                    if (
                        Wait(cycle, neglected) is var wait
                        && !(best?.Wait <= wait)
                        && SettlesInto(cycle, state, entry.State)
                    )
                    {
                        best = (node, cycle, wait);
                    }
                }
            }
        }

        var (first, hops) = paths.PathTo(best!.Value.Node);
        return new Route(first, hops, best.Value.Cycle);
    }

    /// <summary>
    /// The cost along a cycle until it has visited the most neglected sets. Those on all its edges, such as a given-up
    /// rule's, wait for nothing.
    /// </summary>
    private double Wait(List<Hop> cycle, ulong[] neglected)
    {
        ulong everywhere = cycle.Aggregate(ulong.MaxValue, (all, hop) => all & hop.Arrow.Marks),
            due = neglected.FirstOrDefault(group => (group & ~everywhere) != 0);
        double cost = 0;
        for (int i = 0; due != 0; due &= ~cycle[i++].Arrow.Marks)
        {
            cost += system.Cost(cycle[i].Transition);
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
        for (int[] now = [state]; now.Length > 0 && !seen.Contains(own); now = [.. now.Where(seen.Add)])
        {
            foreach (var (transition, taken) in cycle)
            {
                trialSteps += 4 * now.Length;
                ulong letter = system.Letter(transition);
                now =
                [
                    .. now.SelectMany(s => rules.Step(s, letter))
                        .Where(a => a.Skipped == taken.Skipped)
                        .Select(a => a.Next)
                        .Distinct(),
                ];
            }
        }

        return seen.Contains(own);
    }
}
