namespace LtlPlan.Planning;

/// <summary>
/// The part of a product that cheap laps can use, with its edges written out so that it can be searched both ways.
/// </summary>
internal sealed class Tube
{
    private readonly Chunks<Link> links = new();
    private readonly int[] firstOut,
        firstIn,
        incoming,
        stamps;
    private readonly WeightQueue open = new();
    private readonly CancellationToken cancellation;
    private int stamp;

    /// <param name="graph">The product.</param>
    /// <param name="nodes">The nodes to keep, which are then known by their position in this list.</param>
    /// <param name="keeps">Whether to keep an edge between two of them.</param>
    public Tube(ProductGraph graph, List<int> nodes, Func<ProductEdge, bool> keeps)
    {
        graph.Budget.Spend(2 * nodes.Count);
        cancellation = graph.Budget.Cancellation;
        (firstOut, firstIn, stamps, Turn) = (
            new int[nodes.Count + 1],
            new int[nodes.Count + 1],
            new int[nodes.Count],
            new int[nodes.Count]
        );
        (FromStarts, ToEnds) = (new Weight[nodes.Count], new Weight[nodes.Count]);
        int[] positions = new int[graph.NodeLimit];
        Array.Fill(positions, -1);
        for (int n = 0; n < nodes.Count; n++)
        {
            positions[nodes[n]] = n;
        }

        List<ProductEdge> edges = [];
        for (int n = 0, count = 0; n < nodes.Count; firstOut[++n] = count)
        {
            graph.FillOutEdges(nodes[n], edges);
            foreach (ProductEdge edge in edges)
            {
                if (positions[edge.Target] is >= 0 and int target && keeps(edge))
                {
                    links[count++] = new Link(
                        n,
                        target,
                        Weight.Of(graph.System, edge.Transition, edge.Arrow!.LeftOut),
                        new Hop(edge.Transition, edge.Arrow)
                    );
                    firstIn[target]++;
                }
            }

            graph.Budget.Spend(count - firstOut[n]);
        }

        for (int n = 0; n < nodes.Count; n++)
        {
            firstIn[n + 1] += firstIn[n];
        }

        incoming = new int[firstOut[^1]];
        for (int link = incoming.Length - 1; link >= 0; link--)
        {
            incoming[--firstIn[links[link].To]] = link;
        }
    }

    /// <summary>After <see cref="Measure"/>, the least weight from any start to each node.</summary>
    public Weight[] FromStarts { get; }

    /// <summary>After <see cref="Measure"/>, the least weight from each node to any end.</summary>
    public Weight[] ToEnds { get; }

    /// <summary>After <see cref="Measure"/>, the order in which the search from the starts settled the nodes.</summary>
    public int[] Turn { get; }

    /// <summary>
    /// Searches back from some ends and on from some starts, within some nodes. The second search does not go past a
    /// node whose best path from a start to an end is not <paramref name="wanted"/>.
    /// </summary>
    public void Measure(int[] within, IEnumerable<int> starts, IEnumerable<int> ends, Func<Weight, bool> wanted)
    {
        stamp++;
        foreach (int node in within)
        {
            (stamps[node], FromStarts[node], ToEnds[node]) = (stamp, Weight.Infinite, Weight.Infinite);
        }

        Spread(ends, ToEnds, forwards: false, wanted);
        Spread(starts, FromStarts, forwards: true, wanted);
    }

    /// <summary>
    /// The last edges of the cheapest paths to a node that was measured. Together they close no cycle.
    /// </summary>
    public IEnumerable<Link> CheapestInto(int node) =>
        incoming[firstIn[node]..firstIn[node + 1]]
            .Select(link => links[link])
            .Where(link =>
                stamps[link.From] == stamp
                && !FromStarts[node].Beats(FromStarts[link.From] + link.Weight)
                && Turn[link.From] < Turn[node]
            );

    private void Spread(IEnumerable<int> sources, Weight[] distances, bool forwards, Func<Weight, bool> wanted)
    {
        foreach (int source in sources)
        {
            open.Enqueue(source, distances[source] = default);
        }

        int[] first = forwards ? firstOut : firstIn;
        for (int turn = 0; open.TryDequeue(out int node, out Weight known); turn++)
        {
            if (distances[node].Beats(known))
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            Turn[node] = turn;
            if (forwards && !wanted(known + ToEnds[node]))
            {
                continue;
            }

            for (int i = first[node]; i < first[node + 1]; i++)
            {
                ref Link link = ref links[forwards ? i : incoming[i]];
                int next = forwards ? link.To : link.From;
                if (stamps[next] == stamp && known + link.Weight is var total && total.Beats(distances[next]))
                {
                    open.Enqueue(next, distances[next] = total);
                }
            }
        }
    }

    public readonly record struct Link(int From, int To, Weight Weight, Hop Hop);
}
