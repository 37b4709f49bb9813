using QuikGraph;
using QuikGraph.Algorithms;

namespace LtlPlan.Planning;

/// <summary>Few nodes, of which every accepting cycle enters one by an arrow of one acceptance set.</summary>
/// <param name="Closing">That set, or 0 where there is none.</param>
/// <param name="Nodes">The nodes, each with the weight of the best path to it or a lower bound.</param>
internal sealed record Anchors(ulong Closing, List<Start> Nodes)
{
    /// <summary>
    /// The ends of the letters that visit a set, in every state that the rules could then be in. This needs no search,
    /// and so some may be out of reach. Null where every set has too many.
    /// </summary>
    public static Anchors? Possible(Product product)
    {
        var (rules, landmarks) = (product.Rules, product.LandmarksOf(product.Rules));
        Dictionary<int, Weight> least = [];
        foreach (Start seed in product.Seeds.OrderBy(seed => seed.Weight).Where(seed => !least.ContainsKey(seed.State)))
        {
            if (landmarks.StatesFrom([seed.State], rules.Readers.Length) is not { } states)
            {
                return null;
            }

            states.ForEach(state => least.TryAdd(state, seed.Weight));
        }

        Arrival[] arrivals =
        [
            .. from state in least.Keys
            from letter in landmarks.Letters
            from arrow in rules.Step(state, letter)
            select new Arrival(letter, arrow.Next, arrow.Marks),
        ];
        IEnumerable<Arrival> Of(ulong set) =>
            arrivals.Where(a => (a.Marks & set) == set).Select(a => a with { Marks = 0 }).Distinct();
        double Size(Arrival a) =>
            a.Letter == Alphabet.Empty ? double.PositiveInfinity : product.Distances.Ends(a.Letter).Count;
        ulong closing = Rarest(rules, set => Of(set).Sum(Size));
        return Of(closing).Sum(Size) > product.Effort.Limit
            ? null
            : new Anchors(
                closing,
                [
                    .. Of(closing)
                        .SelectMany(
                            a => product.Distances.Ends(a.Letter),
                            (a, end) => new Start(end, a.State, least[a.State])
                        )
                        .Distinct(),
                ]
            );
    }

    /// <summary>The anchors among all nodes that a finished search has settled.</summary>
    /// <param name="product">What was searched.</param>
    /// <param name="search">The search.</param>
    /// <param name="onCycles">Whether to keep only those on an accepting cycle, which takes much longer.</param>
    public static Anchors Reached(Product product, PathSearch search, bool onCycles)
    {
        int[] component = onCycles ? Components(product, search) : new int[search.Count];
        ulong[] inside = new ulong[component.DefaultIfEmpty().Max() + 1];
        ulong?[] arriving = new ulong?[search.Count];
        ForEachEdge(product, search, (source, target, marks) =>
        {
            if (component[source] == component[target])
            {
                inside[component[source]] |= marks;
                arriving[target] = marks | arriving[target].GetValueOrDefault();
            }
        });

        int[] recurrent =
        [
            .. Enumerable.Range(0, search.Count).Where(n => inside[component[n]] == product.Rules.AllMarks),
        ];
        IEnumerable<int> Of(ulong set) => recurrent.Where(node => (arriving[node] & set) == set);
        ulong closing = Rarest(product.Rules, set => Of(set).Count());
        return new Anchors(
            closing,
            [.. Of(closing).Select(n => new Start(search[n].Vertex, search[n].State, search[n].Weight))]
        );
    }

    private static ulong Rarest(RuleProduct rules, Func<ulong, double> size) =>
        rules.AllMarks == 0
            ? 0
            : 1UL << Enumerable.Range(0, rules.AcceptanceSets).OrderBy(set => size(1UL << set)).First();

    private static void ForEachEdge(Product product, PathSearch search, Action<int, int, ulong> visit)
    {
        foreach (int node in search.Settled)
        {
            product.Effort.Cancellation.ThrowIfCancellationRequested();
            foreach (ref readonly Link link in product.Space.Leaving(search[node].Vertex))
            {
                foreach (Arrow arrow in product.Rules.Step(search[node].State, link.Letter))
                {
                    visit(node, search.Find(link.Target, arrow.Next), arrow.Marks);
                }
            }
        }
    }

    private static int[] Components(Product product, PathSearch search)
    {
        // QuikGraph's tables for a node take several times the memory of the node itself.
        product.Effort.Spend(4 * search.Count);
        var graph = new AdjacencyGraph<int, SEdge<int>>(allowParallelEdges: true, search.Count);
        graph.AddVertexRange(Enumerable.Range(0, search.Count));
        ForEachEdge(product, search, (source, target, _) => graph.AddEdge(new SEdge<int>(source, target)));
        Dictionary<int, int> components = [];
        graph.StronglyConnectedComponents(components);
        product.Effort.Spend(-4 * search.Count);
        return [.. Enumerable.Range(0, search.Count).Select(node => components[node])];
    }

    private sealed record Arrival(int Letter, int State, ulong Marks);
}
