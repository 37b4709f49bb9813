using System.Diagnostics;
using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>
/// How plans compare: one of full length or to the goal comes first, then the least violation, then one that reaches
/// the goal, then the cheapest.
/// </summary>
internal readonly record struct Rank(int Shortfall, UInt128 Violation, bool MissesGoal, double Cost) : IComparable<Rank>
{
    public static Rank None => new(int.MaxValue, 0, true, 0);

    public int CompareTo(Rank other) =>
        Shortfall != other.Shortfall ? Shortfall.CompareTo(other.Shortfall)
        : Violation != other.Violation ? Violation.CompareTo(other.Violation)
        : MissesGoal != other.MissesGoal ? MissesGoal.CompareTo(other.MissesGoal)
        : Cost.CompareTo(other.Cost);
}

/// <summary>The outcome of searching one placing of the roadmap.</summary>
internal sealed record Candidate(Rank Rank, HorizonResult Result, int FirstVertex);

/// <summary>
/// Searches a query's graph, checks the best plan exactly, and searches again while that finds wrong letters.
/// </summary>
internal sealed class HorizonSearch(
    QueryGraph graph,
    Joiner joiner,
    IReadOnlyList<Rule> rules,
    int layers,
    double discount,
    int maxProductStates
)
{
    // After this many wrong plans it is quicker to make all letters exact.
    private const int MaxCorrections = 12;
    private const int BlockedSample = 40;

    private readonly LayeredSearch search = new(maxProductStates);
    private readonly PriorityQueue<int, Rank> ends = new();
    private readonly List<(int, Rank)> ranked = [];
    private readonly Dictionary<int, bool> canEnd = [];

    /// <summary>The time spent on exact checks of plans, which the caller resets.</summary>
    public TimeSpan Checking { get; set; }

    public Candidate Run(Goal goal, RuleProduct product, int state, Penalties penalties, CancellationToken cancellation)
    {
        // Leaving a letter out by choice can help only a plan that breaks a rule, so it is tried for no other.
        bool choices = false,
            tried = !rules.Any(rule => rule.Priority is not null && rule.ToMonitor().StateCount > 1);
        void Sweep()
        {
            while (!search.Run(graph, graph.Start, product, state, penalties, choices, cancellation))
            {
                choices = false;
            }
        }

        canEnd.Clear();
        Sweep();
        if (joiner.JoinGoal(graph, search.Nodes, [.. goal.Targets]))
        {
            Sweep();
        }

        for (int corrections = 1; BestEnd(goal, cancellation) is var (end, rank); corrections++)
        {
            long began = Stopwatch.GetTimestamp();
            SearchNode[] path = search.PathTo(end);
            int changed = path.Count(node => graph.Correct(node.Transition));
            HorizonStep[]? steps = Check(path, product, state);
            Checking += Stopwatch.GetElapsedTime(began);

            // Exact letters that differ can only improve on a plan that broke a rule.
            bool clean = path.All(node => node.Skipped == 0);
            if (!clean && !tried)
            {
                choices = tried = true;
            }
            else if (steps is not null && (changed == 0 || clean))
            {
                var plan = new HorizonResult
                {
                    Steps = steps,
                    Cost = rank.Cost,
                    ReachesGoal = !rank.MissesGoal,
                    Blocked = Blocked(product),
                };
                return new Candidate(rank, plan, path[0].Vertex & ~1);
            }

            graph.Exact |= corrections == MaxCorrections;
            Sweep();
        }

        return new Candidate(Rank.None, new HorizonResult { Reason = Reason(product), Blocked = Blocked(product) }, -1);
    }

    private (int Node, Rank Rank)? BestEnd(Goal goal, CancellationToken cancellation)
    {
        ReadOnlySpan<SearchNode> nodes = search.Nodes;
        bool priced = double.IsFinite(goal.ShortfallCost);
        double[] prices =
        [
            .. Enumerable
                .Range(0, layers + 1)
                .Select(depth =>
                    priced
                        ? Enumerable.Range(depth, layers - depth).Sum(k => goal.ShortfallCost * Math.Pow(discount, k))
                        : 0
                ),
        ];
        ranked.Clear();
        for (int n = 1; n < nodes.Length; n++)
        {
            bool reaches = QueryGraph.IsAtGoal(nodes[n].Vertex);
            int depth = reaches ? layers : Math.Min(layers, nodes[n].Depth);
            ranked.Add(
                (
                    n,
                    new Rank(
                        priced ? 0 : layers - depth,
                        nodes[n].Score.Violation,
                        !reaches,
                        nodes[n].Score.Cost + prices[depth]
                    )
                )
            );
        }

        ends.Clear();
        ends.EnqueueRange(ranked);
        while (ends.TryDequeue(out int node, out Rank rank))
        {
            cancellation.ThrowIfCancellationRequested();
            int vertex = nodes[node].Vertex;
            if (canEnd.TryGetValue(vertex, out bool can) ? can : canEnd[vertex] = goal.CanEnd(graph.StateOf(vertex)))
            {
                return (node, rank);
            }
        }

        return null;
    }

    /// <summary>
    /// Runs the path's exact letters through the rules. Null if they break one where the search saw no violation.
    /// </summary>
    private HorizonStep[]? Check(SearchNode[] path, RuleProduct product, int state)
    {
        var steps = new HorizonStep[path.Length];
        foreach (var (i, node) in path.Index())
        {
            ulong letter = graph.Letter(node.Transition);
            if (product.Take(state, letter, node.Skipped) is not { } taken)
            {
                return null;
            }

            state = taken.Next;
            steps[i] = new HorizonStep(
                graph.TrajectoryOf(node.Transition),
                SystemPlan.Chosen(graph.Propositions, letter),
                [.. product[state]],
                [.. SystemPlan.Chosen(rules, node.Skipped).Select(rule => rule.Name)],
                graph.IsFromRoadmap(node.Transition)
            );
        }

        return steps;
    }

    private string Culprit(RuleProduct product, (int Node, int Transition) at) =>
        rules
            .Where(
                (rule, r) =>
                    rule.Priority is null
                    && product.StepRule(search.Nodes[at.Node].State, r, graph.Letter(at.Transition)) < 0
            )
            .Select(rule => rule.Name)
            .FirstOrDefault()
        ?? "";

    /// <summary>Leaves out transitions that the last correction has cleared.</summary>
    private BlockedTransition[] Blocked(RuleProduct product)
    {
        int count = Math.Min(BlockedSample, search.Blocked.Count);
        return
        [
            .. from i in Enumerable.Range(0, count)
            let at = search.Blocked[(int)((long)i * search.Blocked.Count / count)]
            let rule = Culprit(product, at)
            where rule.Length > 0
            select new BlockedTransition(graph.TrajectoryOf(at.Transition), rule),
        ];
    }

    private string Reason(RuleProduct product)
    {
        if (graph.Outgoing(graph.Start).IsEmpty)
        {
            return "the start cannot be steered to any vertex of the roadmap";
        }

        string stops = string.Join(
            ", ",
            search
                .Blocked.CountBy(at => Culprit(product, at))
                .OrderByDescending(p => p.Value)
                .Select(p => $"{p.Value} by '{p.Key}'")
        );
        string cause =
            search.Nodes.Length == 1
                ? "every first transition breaks a hard rule"
                : "every path ends where a crash cannot be avoided";
        string stopped = stops.Length > 0 ? $" (transitions stopped: {stops})" : "";
        return $"{cause}{stopped}, on this roadmap at this resolution";
    }
}
