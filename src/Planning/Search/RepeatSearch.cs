namespace LtlPlan.Planning;

/// <summary>Finds the cheapest accepting cycle of a product with generalised acceptance, then the cheapest path to one.</summary>
internal sealed class RepeatSearch(Question question, RuleSpace rules, StateBudget budget)
{
    // Bounds on the work that goes into choosing among cycles of equal weight. Past them the path may be a longer one.
    private const int MaxTiedEntries = 1 << 18;
    private const long MaxTrialSteps = 1 << 23;

    private readonly ITransitionSystem system = question.System;
    private readonly List<int> reached = [];
    private long trialSteps;

    /// <param name="starts">The rules' first states.</param>
    /// <param name="visited">The acceptance sets that the past has visited in the round that is under way.</param>
    public Route? Run((int State, Weight Weight)[] starts, ulong visited)
    {
        var graph = new ProductGraph(system, rules, budget);
        var paths = new CheapestPaths(graph);
        paths.Run(question.Start, starts, (node, _) =>
        {
            reached.Add(node);
            return true;
        });
        question.Settled += paths.Settled;
        var (closing, anchors) = Anchors.Find(graph, reached, rules);
        return anchors is []
            ? null
            : Join(graph, paths, FindLaps(closing, [.. anchors.Select(n => (graph.VertexOf(n), graph.StateOf(n), paths[n]))]), visited);
    }

    /// <summary>
    /// What is minimised: at each priority the violation per lap, and where there is none, that of the path; then the
    /// lap's cost.
    /// </summary>
    private Weight Rank(Weight lap, Weight path)
    {
        if (rules.LevelCount == 0 || lap.IsInfinite)
        {
            return lap;
        }

        double[] order = new double[2 * rules.LevelCount];
        for (int level = 0; level < rules.LevelCount; level++)
        {
            order[2 * level] = lap.Violation(level);
            order[(2 * level) + 1] = lap.Violation(level) == 0 ? path.Violation(level) : 0;
        }

        return new Weight(order, lap.Cost);
    }

    /// <summary>Searches from each anchor back to itself, the most promising first, while one can match the best.</summary>
    private List<BestLaps> FindLaps(ulong closing, (int Vertex, int State, Weight Path)[] anchors)
    {
        var laps = new LapAutomaton(rules, closing, budget);
        CostToGo? estimate = CostToGo.Build(question.Index, laps, rules, anchors.Select(a => laps.Begin(a.State)), budget.Cancellation);
        var graph = new ProductGraph(system, laps, budget);
        var paths = new CheapestPaths(graph, estimate);
        List<BestLaps> found = [];
        List<int> settled = [];
        Weight best = Weight.Infinite;
        int entries = 0;
        bool Wanted(Weight rank) => entries < MaxTiedEntries ? !best.Beats(rank) : rank.Beats(best);
        foreach (var (anchor, bound) in anchors
            .Select(a => (Anchor: a, Bound: Rank(estimate?.From(a.Vertex, laps.Begin(a.State)) ?? default, a.Path)))
            .OrderBy(a => a.Bound).TakeWhile(a => Wanted(a.Bound)))
        {
            int end = -1;
            settled.Clear();
            paths.Run(anchor.Vertex, [(laps.Begin(anchor.State), default)], (node, total) =>
            {
                Weight rank = Rank(total, anchor.Path);
                if (!Wanted(rank) && (end < 0 || best.Beats(rank)))
                {
                    return false;
                }

                settled.Add(node);
                if (graph.VertexOf(node) == anchor.Vertex && graph.StateOf(node) is var state
                    && laps.Accepts(state) && laps.RuleState(state) == anchor.State)
                {
                    end = node;
                    if (rank.Beats(best))
                    {
                        (best, entries) = (rank, 0);
                        found.Clear();
                    }
                }

                return true;
            });
            question.Settled += paths.Settled;
            if (end >= 0)
            {
                found.Add(new BestLaps(graph, laps, paths, settled, end));
                entries += found[^1].Entries.Count;
            }
        }

        return found;
    }

    /// <summary>The cheapest path to any of the laps. Among equals, a round that is under way is finished soonest.</summary>
    private Route Join(ProductGraph graph, CheapestPaths paths, List<BestLaps> laps, ulong visited)
    {
        var entries = laps.SelectMany(lap => lap.Entries, (lap, entry) => (Lap: lap, entry.Vertex, entry.State, entry.Node))
            .ToLookup(entry => entry.Vertex);
        (int Node, List<Hop> Cycle, double Wait)? best = null;
        foreach (int node in reached.TakeWhile(node => best is null || (visited != 0 && !paths[best.Value.Node].Beats(paths[node]))))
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
                    if (Wait(cycle, visited) is var wait && !(best?.Wait <= wait) && SettlesInto(cycle, state, entry.State))
                    {
                        best = (node, cycle, wait);
                    }
                }
            }
        }

        var (first, hops) = paths.PathTo(best!.Value.Node);
        return new Route(first, hops, best.Value.Cycle);
    }

    /// <summary>The cost along a cycle until the last acceptance set is visited.</summary>
    private double Wait(List<Hop> cycle, ulong visited)
    {
        double cost = 0;
        for (int i = 0; visited != 0 && visited != rules.AllMarks; visited |= cycle[i++].Arrow.Marks)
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
                now = [.. now.SelectMany(s => rules.Step(s, letter)).Where(a => a.Skipped == taken.Skipped).Select(a => a.Next).Distinct()];
            }
        }

        return seen.Contains(own);
    }
}
