namespace LtlPlan.Planning;

/// <summary>Finds the best laps from any anchor back to itself, by branch and bound over sets of anchors.</summary>
/// <remarks>
/// One lap from the most promising anchor gives a bound, and one search from all anchors at once the tube of nodes
/// within it. Paths from any anchor of a set to any other bound that set's laps from below. So sets are halved, and
/// each half keeps only the anchors and nodes that can still match the best lap.
/// </remarks>
internal sealed class LapSearch(Question question, RuleSpace rules, ulong closing, StateBudget budget)
{
    // Laps that are only as good as the best are of use for a shorter path, but not past this many nodes.
    private const int MaxTiedEntries = 1 << 18;

    // So few anchors are halved without regard to where they lie.
    private const int FewAnchors = 16;

    private readonly LapAutomaton laps = new(rules, closing, budget);
    private readonly List<BestLaps> found = [];
    private readonly List<int> nodes = [];
    private Weight best = Weight.Infinite;
    private int entries;

    /// <summary>The best laps; none if the most promising anchor lies on no accepting cycle.</summary>
    public List<BestLaps> Run(Anchor[] anchors)
    {
        CostToGo? estimate = CostToGo.Build(
            question.Index,
            laps,
            rules,
            anchors.Select(a => laps.Begin(a.State)),
            budget
        );
        Weight Rest(int vertex, int state) => estimate?.From(vertex, state) ?? default;
        Weight Promise(Anchor anchor) => Rank(Rest(anchor.Vertex, laps.Begin(anchor.State)), anchor.Path);
        var graph = new ProductGraph(question.System, laps, budget);
        var paths = new CheapestPaths(graph, estimate);
        (int Vertex, int State)? Ended(int node) =>
            laps.Accepts(graph.StateOf(node)) ? (graph.VertexOf(node), laps.RuleState(graph.StateOf(node))) : null;

        Dictionary<(int, int), int> starts = [],
            ends = [];

        // Collects the nodes within the bound, unless it is told that there are enough.
        bool Gather(Anchor[] sources, Func<int, bool> enough)
        {
            Weight least = LeastPath(sources);
            bool cut = false;
            (starts, ends) = ([], []);
            nodes.Clear();
            paths.Run([.. sources.Select(a => (a.Vertex, laps.Begin(a.State), default(Weight)))], (node, total) =>
            {
                if (!Wanted(Rank(total, least)))
                {
                    return false;
                }

                if (Ended(node) is { } end)
                {
                    ends[end] = nodes.Count;
                }
                else if (paths[node].Cost == 0)
                {
                    starts[(graph.VertexOf(node), graph.StateOf(node))] = nodes.Count;
                }

                nodes.Add(node);
                return !(cut = enough(node));
            });
            question.Settled += paths.Settled;
            return cut;
        }

        Anchor first = anchors.MinBy(Promise);
        bool FindFirstLap() => Gather([first], node => Ended(node) == (first.Vertex, first.State));
        if (!FindFirstLap())
        {
            return [];
        }

        // The margin keeps rounding from shutting this lap itself out of the tube.
        Weight lap = Rank(paths[nodes[^1]], first.Path);
        best = lap + new Weight(null, lap.Cost * 1e-7);
        bool proven = !(Promise(first) + new Weight(null, lap.Cost * 1e-9)).Beats(lap);
        anchors = [.. anchors.Where(anchor => Wanted(Promise(anchor)))];
        if (Gather(anchors, _ => proven && nodes.Count > MaxTiedEntries))
        {
            anchors = [first];
            FindFirstLap();
        }

        Weight path = LeastPath(anchors);
        var tube = new Tube(graph, nodes, edge =>
            Wanted(Rank(paths.Through(edge) + Rest(graph.VertexOf(edge.Target), graph.StateOf(edge.Target)), path))
        );
        anchors = [.. anchors.Where(anchor => ends.ContainsKey((anchor.Vertex, anchor.State)))];
        double[][]? points =
            anchors.Length > FewAnchors
                ? Embedding.Of(question.System, [.. anchors.Select(anchor => anchor.Vertex)], budget.Cancellation)
                : null;
        Candidate[] candidates =
        [
            .. anchors.Select(
                (anchor, i) =>
                    new Candidate(
                        anchor,
                        starts[(anchor.Vertex, laps.Begin(anchor.State))],
                        ends[(anchor.Vertex, anchor.State)],
                        points?[i] ?? []
                    )
            ),
        ];
        Narrow(graph, tube, candidates, [.. Enumerable.Range(0, nodes.Count)]);
        return found;
    }

    private bool Wanted(Weight rank) => entries < MaxTiedEntries ? !best.Beats(rank) : rank.Beats(best);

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

    private Weight LeastPath(IEnumerable<Anchor> anchors) =>
        new(
            [
                .. Enumerable
                    .Range(0, rules.LevelCount)
                    .Select(level => anchors.Min(anchor => anchor.Path.Violation(level))),
            ],
            0
        );

    private void Narrow(ProductGraph graph, Tube tube, Candidate[] set, int[] within)
    {
        Weight path = LeastPath(set.Select(c => c.Anchor));
        tube.Measure(within, set.Select(c => c.Start), set.Select(c => c.End), lap => Wanted(Rank(lap, path)));
        Weight Bound(Candidate c) => Rank(new[] { tube.ToEnds[c.Start], tube.FromStarts[c.End] }.Max(), c.Anchor.Path);

        Candidate[] kept = [.. set.Where(c => Wanted(Bound(c)))];
        if (kept is [])
        {
            return;
        }

        if (set is [var only])
        {
            if (Bound(only).Beats(best))
            {
                (best, entries) = (Bound(only), 0);
                found.Clear();
            }

            found.Add(new BestLaps(tube, only.End, laps, n => (graph.VertexOf(nodes[n]), graph.StateOf(nodes[n]))));
            entries += found[^1].Entries.Count;
            return;
        }

        path = LeastPath(kept.Select(c => c.Anchor));
        within = [.. within.Where(node => Wanted(Rank(tube.FromStarts[node] + tube.ToEnds[node], path)))];
        foreach (var (half, bound) in Halves(tube, kept).Select(h => (h, Bound: h.Min(Bound))).OrderBy(h => h.Bound))
        {
            if (Wanted(bound))
            {
                Narrow(graph, tube, half, within);
            }
        }
    }

    /// <summary>
    /// A set's bound falls short by about its width, so it is cut across its widest coordinate. One of these is how
    /// much farther an anchor is ahead of the ends than behind the starts.
    /// </summary>
    private static IEnumerable<Candidate[]> Halves(Tube tube, Candidate[] set)
    {
        double Along(Candidate c, int axis) =>
            Math.Round(axis < 0 ? (tube.ToEnds[c.Start].Cost - tube.FromStarts[c.End].Cost) / 2 : c.Point[axis], 6);
        int widest = Enumerable
            .Range(-1, set[0].Point.Length + 1)
            .MaxBy(axis => set.Max(c => Along(c, axis)) - set.Min(c => Along(c, axis)));
        return set.OrderBy(c => Along(c, widest)).Chunk((set.Length + 1) / 2);
    }

    /// <summary>An anchor, the nodes of the tube at which its laps begin and end, and where it lies.</summary>
    private readonly record struct Candidate(Anchor Anchor, int Start, int End, double[] Point);
}
