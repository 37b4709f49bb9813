using System.Diagnostics;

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
internal sealed record Candidate(Rank Rank, HorizonResult Result, int FirstVertex);

/// <summary>
/// Searches a query's graph, checks the best plan exactly, and searches again while that finds wrong letters.
/// </summary>
internal sealed class HorizonSearch(
    QueryGraph graph,
    Joiner joiner,
    RuleProduct rules,
    int state,
    Goal goal,
    PlannerSettings settings,
    CancellationToken cancellation
)
{
    // After this many wrong plans it is quicker to make all letters exact.
    private const int MaxCorrections = 12;
    private const int BlockedSample = 40;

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
                return new Candidate(rank, plan with { Blocked = Sample(Blocked(search)) }, path[0].Link.Target & ~1);
            }

            if (corrections == MaxCorrections)
            {
                graph.MakeExact();
            }

            (search, end) = Search();
        }

        var blocked = Blocked(search);
        return new Candidate(
            Rank.None,
            new HorizonResult { Reason = Reason(search, blocked), Blocked = Sample(blocked) },
            -1
        );
    }

    private static int Depth(PathSearch search, int node) =>
        search[node].Parent is >= 0 and int parent ? 1 + Depth(search, parent) : 0;

    /// <summary>The vertices that were reached by some number of transitions, best first.</summary>
    private static IEnumerable<int> Reached(PathSearch search, int depth) =>
        search.Settled.ToArray().Where(node => Depth(search, node) == depth).Select(node => search[node].Vertex);

    /// <summary>Settles nodes until the best end is known: one of full length, and all that break as little.</summary>
    private (PathSearch Search, (int Node, Rank Rank)? End) Search()
    {
        var effort = new Effort(settings.MaxProductStates, nameof(PlannerSettings), cancellation);
        var search = new PathSearch(graph, rules, effort, [new Start(graph.Start, state, default)]);
        PriorityQueue<int, Rank> ends = new();
        search.Next(out _);
        for (Weight last = default; search.Next(out int node); last = search.Bound)
        {
            if (last.CompareViolation(search.Bound) < 0 && BestEnd(search, ends, maxShortfall: 0) is { } end)
            {
                return (search, end);
            }

            ends.Enqueue(node, RankOf(search, node));
        }

        return (search, BestEnd(search, ends, int.MaxValue));
    }

    private Rank RankOf(PathSearch search, int node)
    {
        bool reaches = QueryGraph.IsAtGoal(search[node].Vertex),
            priced = double.IsFinite(goal.ShortfallCost);
        int layers = graph.Horizon.Layers,
            depth = reaches ? layers : Math.Min(layers, Depth(search, node));
        Weight weight = search[node].Weight;
        for (int layer = depth; priced && layer < layers; layer++)
        {
            weight = weight.Costing(weight.Cost + (goal.ShortfallCost * Math.Pow(settings.Discount, layer)));
        }

        return new Rank(priced ? 0 : layers - depth, weight, !reaches);
    }

    private (int Node, Rank Rank)? BestEnd(PathSearch search, PriorityQueue<int, Rank> ends, int maxShortfall)
    {
        for (; ends.TryPeek(out int node, out Rank rank) && rank.Shortfall <= maxShortfall; ends.Dequeue())
        {
            cancellation.ThrowIfCancellationRequested();
            int vertex = search[node].Vertex;
            if (canEnd.TryGetValue(vertex, out bool can) ? can : canEnd[vertex] = goal.CanEnd(graph.StateOf(vertex)))
            {
                return (node, rank);
            }
        }

        return null;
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
            int now = state;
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
            string[] broken = Array.ConvertAll(taken.Breach?.Rules ?? [], NameOf);
            steps.Add(
                new(
                    graph.TrajectoryOf(link.Transition),
                    [.. graph.Alphabet[letter]],
                    [.. rules[now]],
                    broken,
                    graph.IsFromRoadmap(link.Transition)
                )
            );
        }

        Checking += Stopwatch.GetElapsedTime(began);
        return steps.Count == path.Count ? [.. steps] : null;
    }

    private string NameOf(int rule) => ((RuleReader)rules.Readers[rule]).Rule.Name;

    /// <summary>Where the hard rules stopped a search.</summary>
    private List<(int State, Link Link)> Blocked(PathSearch search)
    {
        List<(int State, Link Link)> blocked = [];
        foreach (int node in search.Expanded)
        {
            foreach (ref readonly Link link in graph.Leaving(search[node].Vertex))
            {
                if (rules.Step(search[node].State, link.Letter) is [])
                {
                    blocked.Add((search[node].State, link));
                }
            }
        }

        return blocked;
    }

    private BlockedTransition[] Sample(List<(int State, Link Link)> blocked)
    {
        int count = Math.Min(BlockedSample, blocked.Count);
        return
        [
            .. from i in Enumerable.Range(0, count)
            let at = blocked[(int)((long)i * blocked.Count / count)]
            select new BlockedTransition(
                graph.TrajectoryOf(at.Link.Transition),
                NameOf(rules.Culprit(at.State, at.Link.Letter))
            ),
        ];
    }

    private string Reason(PathSearch search, List<(int State, Link Link)> blocked)
    {
        if (graph.Leaving(graph.Start).IsEmpty)
        {
            return "the start cannot be steered to any vertex of the roadmap";
        }

        string stops = string.Join(
            ", ",
            blocked
                .CountBy(at => rules.Culprit(at.State, at.Link.Letter))
                .OrderByDescending(rule => rule.Value)
                .Select(rule => $"{rule.Value} by '{NameOf(rule.Key)}'")
        );
        string cause =
            search.Count == 1
                ? "every first transition breaks a hard rule"
                : "every path ends where a crash cannot be avoided";
        return $"{cause}{(stops is "" ? "" : $" (transitions stopped: {stops})")}, on this roadmap at this resolution";
    }
}
