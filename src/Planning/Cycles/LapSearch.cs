namespace LtlPlan.Planning;

/// <summary>Finds the best laps from any anchor back to itself, by branch and bound over sets of anchors.</summary>
/// <remarks>
/// One lap from the most promising anchor gives a bound, and one search from all anchors at once the nodes within it.
/// Paths from any anchor of a set to any other bound that set's laps from below. So sets are halved, and each half
/// keeps only the anchors and nodes that can still match the best lap.
/// </remarks>
internal sealed class LapSearch(Product product, Anchors anchors)
{
    // Laps that are only as good as the best are of use for a shorter path, but not past this many nodes.
    private const int MaxTiedNodes = 1 << 18;

    // The first lap's bound is wider by this share, so that rounding does not shut that lap itself out.
    private const double Margin = 1e-9;

    private readonly LapAutomaton laps = new(product.Rules, anchors.Closing, product.Effort);
    private readonly int levels = product.Rules.Levels.Count;
    private Weight best = Weight.Infinite,
        bestLap;

    /// <summary>The best laps, once <see cref="Run"/> has found some.</summary>
    public BestLaps Found { get; private set; } = new(product.Space);

    /// <summary>Searches. False if the most promising anchor has no lap, which says nothing of the others.</summary>
    public bool Run()
    {
        // A lap ends in the state that it began in, so each state has a guide of its own, which is made when it is due.
        PriorityQueue<Group, Weight> due = new();
        foreach (IGrouping<int, Start> alike in anchors.Nodes.GroupBy(anchor => anchor.State))
        {
            due.Enqueue(new Group([.. alike], null), Rank(default, LeastPath([.. alike])));
        }

        while (due.TryDequeue(out Group? group, out Weight promise) && Wanted(promise))
        {
            if (group.Guide is null)
            {
                group = Guided(group.Anchors);
                due.Enqueue(group, Promise(group, group.Anchors[0]));
            }
            else if (!Search(group))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the laps that were found are still the best if the path to them has some weight.</summary>
    public bool AreBestAfter(Weight path) => !best.Beats(Rank(bestLap, path));

    /// <summary>Some anchors of one state with their guide, the most promising first.</summary>
    private Group Guided(Start[] alike)
    {
        var (begin, end) = (laps.Begin(alike[0].State), laps.End(alike[0].State));
        Guide? guide = product.Space.IsFinite ? product.Towards(laps, [begin], state => state == end) : null;
        var group = new Group(alike, guide ?? ((_, _) => default));
        Start first = alike.Aggregate((a, b) => Promise(group, b).Beats(Promise(group, a)) ? b : a);
        return group with { Anchors = [first, .. alike.Where(anchor => anchor != first)] };
    }

    private Weight Promise(Group group, Start anchor) =>
        Rank(group.Guide!(anchor.Vertex, laps.Begin(anchor.State)), anchor.Weight);

    private bool Search(Group group)
    {
        Start first = group.Anchors[0];
        PathSearch? search = best.IsInfinite ? FirstLap(group) : null;
        if (best.IsInfinite)
        {
            return false;
        }

        // Where no anchor can beat the first lap, the others matter only for ties.
        bool proven = search is not null && !Widened(Promise(group, first), 2).Beats(best);
        Start[] rivals = Array.FindAll(group.Anchors, anchor => Wanted(Promise(group, anchor)));
        PathSearch all = rivals is [_] && search is not null ? search : From(group, rivals);
        Weight path = LeastPath(rivals);
        while (all.Next(out _) && Wanted(Rank(all.Bound, path)) && !(proven && all.Count > MaxTiedNodes)) { }

        bool tooMany = proven && all.Count > MaxTiedNodes;
        Narrow(group, tooMany ? search! : all, tooMany ? [first] : rivals);
        search?.Release();
        all.Release();
        return true;
    }

    /// <summary>Searches from a group's first anchor back to it, and makes that lap the bound.</summary>
    private PathSearch FirstLap(Group group)
    {
        Start first = group.Anchors[0];
        PathSearch search = From(group, [first]);
        for (int end = laps.End(first.State); best.IsInfinite && search.Next(out int node);)
        {
            if (search[node].State == end && search[node].Vertex == first.Vertex)
            {
                best = Widened(Rank(search[node].Weight, first.Weight), 1);
            }
        }

        return search;
    }

    private PathSearch From(Group group, Start[] sources) =>
        new(
            product.Space,
            laps,
            product.Effort,
            Array.ConvertAll(sources, anchor => new Start(anchor.Vertex, laps.Begin(anchor.State), default)),
            group.Guide
        );

    private void Narrow(Group group, PathSearch search, Start[] rivals)
    {
        var rests = new Weight[search.Settled.Length];
        int[] all = new int[rests.Length];
        for (int turn = 0; turn < rests.Length; turn++)
        {
            ref readonly Node node = ref search[search.Settled[turn]];
            (rests[turn], all[turn]) = (group.Guide!(node.Vertex, node.State), turn);
        }

        Weight path = LeastPath(rivals);
        var graph = new Subgraph(product, laps, search, (turn, before) => Wanted(Rank(before + rests[turn], path)));
        int Turn(int vertex, int state) => search.Find(vertex, state) is >= 0 and int node ? search[node].Turn : -1;
        Rival[] set =
        [
            .. rivals
                .Select(a => new Rival(a, Turn(a.Vertex, laps.Begin(a.State)), Turn(a.Vertex, laps.End(a.State))))
                .Where(rival => rival is { Start: >= 0, End: >= 0 }),
        ];
        if (set is not [])
        {
            Narrow(search, graph, set, all);
        }

        product.Effort.Spend(-graph.Size);
    }

    private void Narrow(PathSearch search, Subgraph graph, Rival[] set, int[] within)
    {
        Weight path = LeastPath(Array.ConvertAll(set, rival => rival.Anchor));
        graph.Measure(
            within,
            Array.ConvertAll(set, rival => rival.Start),
            Array.ConvertAll(set, rival => rival.End),
            lap => Wanted(Rank(lap, path))
        );
        Weight Lap(Rival r) =>
            graph.ToEnds[r.Start].Beats(graph.FromStarts[r.End]) ? graph.FromStarts[r.End] : graph.ToEnds[r.Start];
        Weight Bound(Rival rival) => Rank(Lap(rival), rival.Anchor.Weight);

        Rival[] kept = Array.FindAll(set, rival => Wanted(Bound(rival)));
        if (set is [var only] && kept is not [])
        {
            if (Bound(only).Beats(best) || Found.Count == 0)
            {
                (best, bestLap, Found) = (Bound(only), Lap(only), new BestLaps(product.Space));
            }

            Found.Add(graph, only.End, search, laps);
        }
        else if (kept is not [])
        {
            within = Array.FindAll(within, node => Wanted(Rank(graph.FromStarts[node] + graph.ToEnds[node], path)));
            Rival[][] halves = Halves(graph, kept);
            Weight[] bounds = Array.ConvertAll(halves, half =>
                half.Select(Bound).Aggregate((a, b) => Weight.Min(a, b))
            );
            foreach (int half in bounds[^1].Beats(bounds[0]) ? [1, 0] : Enumerable.Range(0, halves.Length))
            {
                if (Wanted(bounds[half]))
                {
                    Narrow(search, graph, halves[half], within);
                }
            }
        }
    }

    /// <summary>
    /// A set's bound falls short because a path may start at an anchor that lies ahead and end at one that lies behind.
    /// So it is cut in that order, and among equals by their numbers, which are close for neighbours.
    /// </summary>
    private static Rival[][] Halves(Subgraph graph, Rival[] set) =>
        [
            .. set.OrderBy(rival => Math.Round(graph.ToEnds[rival.Start].Cost - graph.FromStarts[rival.End].Cost, 4))
                .ThenBy(rival => rival.Anchor.Vertex)
                .Chunk((set.Length + 1) / 2),
        ];

    private static Weight Widened(Weight rank, int margins) => rank.Costing(rank.Cost * (1 + (margins * Margin)));

    private bool Wanted(Weight rank) =>
        !rank.IsInfinite && (Found.Count < MaxTiedNodes ? !best.Beats(rank) : rank.Beats(best));

    /// <summary>
    /// What is minimised: at each level the violation per lap, and where there is none, that of the path; then the
    /// lap's cost.
    /// </summary>
    private Weight Rank(Weight lap, Weight path)
    {
        if (levels == 0 || lap.IsInfinite || (lap.IsClean && path.IsClean))
        {
            return new Weight(null, lap.Cost);
        }

        double[] order = new double[2 * levels];
        for (int level = 0; level < levels; level++)
        {
            order[2 * level] = lap.Violation(level);
            order[(2 * level) + 1] = lap.Violation(level) == 0 ? path.Violation(level) : 0;
        }

        return new Weight(order, lap.Cost);
    }

    private Weight LeastPath(Start[] some) =>
        new([.. Enumerable.Range(0, levels).Select(level => some.Min(anchor => anchor.Weight.Violation(level)))], 0);

    private sealed record Group(Start[] Anchors, Guide? Guide);

    /// <summary>An anchor, and the nodes of a subgraph at which its laps begin and end.</summary>
    private sealed record Rival(Start Anchor, int Start, int End);
}
