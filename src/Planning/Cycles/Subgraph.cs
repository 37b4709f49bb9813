using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>An edge of a subgraph, with the position of its link among those that leave its source.</summary>
internal readonly record struct Arc(int From, int To, Weight Weight, int Link, Arrow Arrow);

/// <summary>
/// The nodes that a search has settled, known by their turn, with the edges between them written out so that they can
/// be searched both ways.
/// </summary>
internal sealed class Subgraph
{
    private readonly Arc[] arcs;
    private readonly int[] firstOut,
        firstIn,
        incoming,
        stamps,
        turns;
    private readonly WeightQueue open = new();
    private readonly CancellationToken cancellation;
    private int stamp;

    /// <param name="product">The space.</param>
    /// <param name="automaton">What the search ran on it.</param>
    /// <param name="search">The search.</param>
    /// <param name="keeps">
    /// Whether to keep an edge, given its target and the weight of the best path through it.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Subgraph(Product product, LetterAutomaton automaton, PathSearch search, Func<int, Weight, bool> keeps)
    {
        int nodes = search.Settled.Length,
            count = 0;
        (firstOut, firstIn, stamps, turns) = (new int[nodes + 1], new int[nodes + 1], new int[nodes], new int[nodes]);
        arcs = new Arc[2 * nodes];
        (FromStarts, ToEnds, cancellation) = (new Weight[nodes], new Weight[nodes], product.Effort.Cancellation);
        for (int from = 0; from < nodes; firstOut[++from] = count)
        {
            var (vertex, state, before, _, _) = search[search.Settled[from]];
            ReadOnlySpan<Link> links = product.Space.Leaving(vertex);
            for (int i = 0; i < links.Length; i++)
            {
                foreach (Arrow arrow in automaton.Step(state, links[i].Letter))
                {
                    Weight weight = default(Weight).After(links[i].Cost, links[i].Duration, arrow.Breach);
                    int target = search.Find(links[i].Target, arrow.Next);
                    if (target >= 0 && search[target].Turn is >= 0 and int to && keeps(to, before + weight))
                    {
                        Growing.At(ref arcs, count++) = new Arc(from, to, weight, i, arrow);
                        firstIn[to]++;
                    }
                }
            }

            product.Effort.Spend(1 + count - firstOut[from]);
        }

        for (int node = 0; node < nodes; node++)
        {
            firstIn[node + 1] += firstIn[node];
        }

        (incoming, Size) = (new int[count], nodes + count);
        for (int arc = count - 1; arc >= 0; arc--)
        {
            incoming[--firstIn[arcs[arc].To]] = arc;
        }
    }

    /// <summary>The effort that it has spent.</summary>
    public int Size { get; }

    /// <summary>After <see cref="Measure"/>, the least weight from any start to each node.</summary>
    public Weight[] FromStarts { get; }

    /// <summary>After <see cref="Measure"/>, the least weight from each node to any end.</summary>
    public Weight[] ToEnds { get; }

    /// <summary>
    /// Searches back from some ends and on from some starts, within some nodes. The second search does not go past a
    /// node whose best path from a start to an end is not <paramref name="wanted"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(int[] within, int[] starts, int[] ends, Func<Weight, bool> wanted)
    {
        stamp++;
        foreach (int node in within)
        {
            (stamps[node], FromStarts[node], ToEnds[node]) = (stamp, Weight.Infinite, Weight.Infinite);
        }

        Spread(ends, ToEnds, null);
        Spread(starts, FromStarts, wanted);
    }

    /// <summary>Visits the last edges of the best paths to a node that was measured. They close no cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForEachBestInto(int node, Action<Arc> visit)
    {
        for (int i = firstIn[node]; i < firstIn[node + 1]; i++)
        {
            ref Arc arc = ref arcs[incoming[i]];
            if (
                stamps[arc.From] == stamp
                && !FromStarts[node].Beats(FromStarts[arc.From] + arc.Weight)
                && turns[arc.From] < turns[node]
            )
            {
                visit(arc);
            }
        }
    }

    /// <summary>Dijkstra's algorithm: forwards where it is told what is wanted, and else backwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int[] sources, Weight[] distances, Func<Weight, bool>? wanted)
    {
        foreach (int source in sources)
        {
            open.Enqueue(source, distances[source] = default);
        }

        bool forwards = wanted is not null;
        int[] first = forwards ? firstOut : firstIn;
        for (int turn = 0; open.TryDequeue(out int node, out Weight known); turn++)
        {
            if (distances[node].Beats(known))
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            turns[node] = turn;
            int end = wanted?.Invoke(known + ToEnds[node]) == false ? 0 : first[node + 1];
            for (int i = first[node]; i < end; i++)
            {
                ref Arc arc = ref arcs[forwards ? i : incoming[i]];
                int next = forwards ? arc.To : arc.From;
                if (stamps[next] == stamp && known + arc.Weight is var total && total.Beats(distances[next]))
                {
                    open.Enqueue(next, distances[next] = total);
                }
            }
        }
    }
}
