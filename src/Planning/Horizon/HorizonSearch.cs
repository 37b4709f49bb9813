using System.Diagnostics;
using LtlPlan.Abstraction;

namespace LtlPlan.Planning;

/// <summary>
/// How plans compare: one of full length or to the goal comes first, then the least violation, then one that reaches
/// the goal, then the cheapest.
/// </summary>
internal readonly record struct Rank(int Shortfall, Weight Weight, bool MissesGoal) : IComparable<Rank>
{
    public static Rank None => new(int.MaxValue, default, true);

    public int CompareTo(Rank other) =>
        Shortfall != other.Shortfall ? Shortfall.CompareTo(other.Shortfall)
        : Weight.CompareViolation(other.Weight) is not 0 and int order ? order
        : MissesGoal != other.MissesGoal ? MissesGoal.CompareTo(other.MissesGoal)
        : Weight.Cost.CompareTo(other.Weight.Cost);
}

/// <summary>The outcome of searching the roadmap in one frame.</summary>
internal sealed record Candidate(Rank Rank, HorizonResult Result, bool IsIntended);

/// <summary>
/// Searches a query's graph, checks the best plan exactly, and searches again while that finds wrong letters.
/// </summary>
internal sealed class HorizonSearch(QueryGraph graph, Joiner joiner, Situation asked)
{
    // After this many wrong plans it is quicker to make all letters exact.
    private const int MaxCorrections = 12;

    // This many joins are labelled for the first search, and twice as many for each further one.
    private const int FirstJoins = 8;

    private readonly RuleProduct rules = asked.Rules;
    private readonly Goal goal = asked.Goal;
    private readonly Dictionary<int, bool> canEnd = [];

    /// <summary>The time spent on exact checks of plans.</summary>
    public TimeSpan Checking { get; private set; }

    public Candidate Run()
    {
        canEnd.Clear();
        var (search, end) = Search();
        if (joiner.JoinGoal(graph, depth => Reached(search, depth), [.. goal.Targets]))
        {
            (search, end) = Search();
        }

        for (int corrections = 1; end is var (node, rank); corrections++)
        {
            List<Hop> path = search.PathTo(node).Hops;
            if (Check(path) is { } steps)
            {
                var plan = new HorizonResult
                {
                    Steps = steps,
                    Cost = rank.Weight.Cost,
                    ReachesGoal = !rank.MissesGoal,
                };
                bool isIntended = path.Exists(hop => (hop.Link.Target & ~1) == graph.Intention.Vertex);
                return new Candidate(rank, plan with { Blocked = Blocked(search).Sample() }, isIntended);
            }

            if (corrections == MaxCorrections)
            {
                graph.MakeExact();
            }

            (search, end) = Search();
        }

        string cause = graph.Leaving(graph.Start).IsEmpty
            ? "the start cannot be steered to any vertex of the roadmap"
            : Blockage.Cause(search.Count > 1);
        return new Candidate(Rank.None, Blocked(search).NoPlan(cause), false);
    }

    private static int Depth(PathSearch search, int node) =>
        search[node].Parent is >= 0 and int parent ? 1 + Depth(search, parent) : 0;

    /// <summary>The vertices that were reached by some number of transitions, best first.</summary>
    private static IEnumerable<int> Reached(PathSearch search, int depth) =>
        search.Settled.ToArray().Where(node => Depth(search, node) == depth).Select(node => search[node].Vertex);

    /// <summary>
    /// The best end. Joins are labelled cheapest first, and where the cheapest plan is the best, only those that cost
    /// less than one that has been found.
    /// </summary>
    private (PathSearch Search, (int Node, Rank Rank)? End) Search()
    {
        graph.Admit(goal.IsEndless ? FirstJoins : int.MaxValue, double.PositiveInfinity);
        for (int count = FirstJoins; ; count *= 2)
        {
            var found = Settle();
            double bound = found.End?.Rank is { Shortfall: 0, Weight: { IsClean: true } weight }
                ? weight.Cost
                : double.PositiveInfinity;
            if (!graph.Admit(count, bound))
            {
                return found;
            }
        }
    }

    /// <summary>Settles nodes until the best end is known: one of full length, and all that break as little.</summary>
    private (PathSearch Search, (int Node, Rank Rank)? End) Settle()
    {
        var search = new PathSearch(
            graph,
            rules,
            asked.NewEffort(),
            [new Start(graph.Start, asked.RuleState, default)]
        );
        PriorityQueue<int, Rank> ends = new();
        search.Next(out _);
        for (Weight last = default; search.Next(out int node); last = search.Bound)
        {
            if (last.CompareViolation(search.Bound) < 0 && BestEnd(search, ends, maxShortfall: 0) is { } end)
            {
                return (search, end);
            }

            Rank rank = RankOf(search, node);
            if (goal.IsEndless && rank.Shortfall == 0 && !double.IsFinite(goal.ShortfallCost) && CanEnd(search, node))
            {
                return (search, (node, rank));
            }

            ends.Enqueue(node, rank);
        }

        return (search, BestEnd(search, ends, int.MaxValue));
    }

    private Rank RankOf(PathSearch search, int node)
    {
        bool reaches = QueryGraph.IsAtGoal(search[node].Vertex),
            priced = double.IsFinite(goal.ShortfallCost);
        int layers = graph.FullLength,
            depth = reaches ? layers : Math.Min(layers, Depth(search, node));
        Weight weight = search[node].Weight;
        for (int layer = depth; priced && layer < layers; layer++)
        {
            weight = weight.Costing(weight.Cost + (goal.ShortfallCost * Math.Pow(asked.Settings.Discount, layer)));
        }

        return new Rank(priced ? 0 : layers - depth, weight, !reaches);
    }

    private (int Node, Rank Rank)? BestEnd(PathSearch search, PriorityQueue<int, Rank> ends, int maxShortfall)
    {
        for (; ends.TryPeek(out int node, out Rank rank) && rank.Shortfall <= maxShortfall; ends.Dequeue())
        {
            if (CanEnd(search, node))
            {
                return (node, rank);
            }
        }

        return null;
    }

    private bool CanEnd(PathSearch search, int node)
    {
        asked.Cancellation.ThrowIfCancellationRequested();
        int vertex = search[node].Vertex;
        return canEnd.TryGetValue(vertex, out bool can) ? can : canEnd[vertex] = goal.CanEnd(graph.StateOf(vertex));
    }

    /// <summary>
    /// Runs a path's exact letters through the rules. Null if they break one where the search saw no violation, or if
    /// they differ on a path that breaks one, since another may then break less.
    /// </summary>
    private HorizonStep[]? Check(List<Hop> path)
    {
        long began = Stopwatch.GetTimestamp();
        bool changed = path.FindAll(hop => graph.Correct(hop.Source, hop.Link)) is not [];
        List<HorizonStep> steps = [];
        for (
            int now = asked.RuleState;
            steps.Count < path.Count && !(changed && path.Exists(hop => hop.Arrow.Breach is not null));

        )
        {
            var (_, link, planned) = path[steps.Count];
            int letter = graph.LetterOf(link);
            if (
                Array.Find(rules.Step(now, letter), arrow => ReferenceEquals(arrow.Breach, planned.Breach))
                is not { } taken
            )
            {
                break;
            }

            now = taken.Next;
            Trajectory trajectory = graph.TrajectoryOf(link.Transition);
            steps.Add(
                asked.StepOf(trajectory, letter, taken) with
                {
                    FromRoadmap = graph.IsFromRoadmap(link.Transition),
                }
            );
        }

        Checking += Stopwatch.GetElapsedTime(began);
        return steps.Count == path.Count ? [.. steps] : null;
    }

    private Blockage Blocked(PathSearch search)
    {
        var blocked = new Blockage(asked, graph.TrajectoryOf);
        foreach (int node in search.Expanded)
        {
            foreach (ref readonly Link link in graph.Leaving(search[node].Vertex))
            {
                blocked.Note(search[node].State, link.Letter, link.Transition);
            }
        }

        return blocked;
    }
}
