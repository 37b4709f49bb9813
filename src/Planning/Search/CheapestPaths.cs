using System.Runtime.InteropServices;
using QuikGraph;
using QuikGraph.Algorithms.Search;
using QuikGraph.Collections;

namespace LtlPlan.Planning;

/// <summary>
/// Dijkstra's algorithm or A* on a product. QuikGraph's own two are its breadth-first search with a priority queue, but
/// take a weight to be one number and list all vertices first. This gives that search a queue of lexicographic weights.
/// </summary>
internal sealed class CheapestPaths : IQueue<int>
{
    // Raising the estimate by this share makes A* follow one of many equally cheap paths to its end.
    private const double TieBreak = 1e-10;

    private readonly ProductGraph graph;
    private readonly CostToGo? estimate;
    private readonly NodeColors colors;
    private readonly Chunks<(Weight Weight, int Parent, int Transition, Arrow? Arrow)> best = new();
    private readonly WeightQueue open = new();
    private readonly BreadthFirstSearchAlgorithm<int, ProductEdge> search;
    private (int Vertex, int State, Weight Weight)[] starts = [];
    private Func<int, Weight, bool> settle = (_, _) => false;
    private bool stopped;

    /// <param name="graph">The product.</param>
    /// <param name="estimate">A consistent lower bound on the weight that is still to come, or null.</param>
    public CheapestPaths(ProductGraph graph, CostToGo? estimate = null)
    {
        (this.graph, this.estimate, colors) = (graph, estimate, new NodeColors(graph));
        search = new(null, graph, this, colors, Relax);
        search.GrayTarget += edge => Enqueue(edge.Target);
    }

    /// <summary>The number of nodes that the last run settled.</summary>
    public int Settled { get; private set; }

    /// <summary>Zero once the search is over, which is how QuikGraph learns of it.</summary>
    public int Count
    {
        get
        {
            // A node whose weight fell is in the queue once for each weight that it had.
            while (open.Count > 0 && colors[open.Peek()] == GraphColor.Black)
            {
                open.TryDequeue(out _, out _);
            }

            return stopped ? 0 : open.Count;
        }
    }

    /// <summary>The weight of the cheapest path to a node that is settled.</summary>
    public Weight this[int node] => best[node].Weight;

    /// <summary>Settles nodes, least first, until none is left or the callback returns false.</summary>
    /// <param name="sources">Where paths may start, with their weights.</param>
    /// <param name="onSettled">Is given a node, and its weight plus the estimate.</param>
    public void Run((int Vertex, int State, Weight Weight)[] sources, Func<int, Weight, bool> onSettled)
    {
        (starts, settle, stopped, Settled) = (sources, onSettled, false, 0);
        colors.Clear();
        open.Clear();
        graph.Restart(sources.Select(source => (source.Vertex, source.State)));
        graph.Buffer = [];
        search.Compute(ProductGraph.Root);
        graph.Buffer = null;
    }

    /// <summary>The state that the cheapest path to a node starts in, and its steps.</summary>
    public (int First, List<Hop> Hops) PathTo(int node)
    {
        List<Hop> hops = [];
        for (; best[node].Parent != ProductGraph.Root; node = best[node].Parent)
        {
            hops.Add(new Hop(best[node].Transition, best[node].Arrow!));
        }

        hops.Reverse();
        return (graph.StateOf(node), hops);
    }

    /// <summary>The weight of the cheapest path to an edge's source, and on along the edge.</summary>
    public Weight Through(in ProductEdge edge) =>
        edge.Arrow is { } arrow
            ? best[edge.Source].Weight + Weight.Of(graph.System, edge.Transition, arrow.LeftOut)
            : starts[edge.Transition].Weight;

    public void Enqueue(int value)
    {
        Weight total = value == ProductGraph.Root ? default : best[value].Weight;
        if (estimate is not null && value != ProductGraph.Root)
        {
            Weight rest = estimate.From(graph.VertexOf(value), graph.StateOf(value));
            total = total + rest + new Weight(null, rest.Cost * TieBreak);
        }

        if (!total.IsInfinite)
        {
            open.Enqueue(value, total);
        }
    }

    public int Dequeue()
    {
        open.TryDequeue(out int node, out Weight total);
        if (node != ProductGraph.Root)
        {
            if (++Settled % 4096 == 0)
            {
                graph.Budget.Cancellation.ThrowIfCancellationRequested();
            }

            stopped = !settle(node, total);
        }

        return node;
    }

    public int Peek() => open.Peek();

    public bool Contains(int value) => colors[value] == GraphColor.Gray;

    public int[] ToArray() => [.. open.Nodes.Distinct().Where(Contains)];

    /// <summary>Keeps the edges that lower their target's weight, for the search to queue those targets.</summary>
    private List<ProductEdge> Relax(IEnumerable<ProductEdge> outgoing)
    {
        var edges = (List<ProductEdge>)outgoing;
        Span<ProductEdge> all = CollectionsMarshal.AsSpan(edges);
        int kept = 0;
        foreach (ProductEdge edge in all)
        {
            GraphColor color = colors[edge.Target];
            if (color == GraphColor.Black || edge.Target == edge.Source)
            {
                continue;
            }

            Weight weight = Through(edge);
            ref var known = ref best[edge.Target];
            if (color == GraphColor.White || weight.Beats(known.Weight))
            {
                known = (weight, edge.Source, edge.Transition, edge.Arrow);
                all[kept++] = edge;

                // QuikGraph colours the target only later, and a parallel edge must find this weight.
                colors[edge.Target] = GraphColor.Gray;
            }
        }

        CollectionsMarshal.SetCount(edges, kept);
        return edges;
    }
}
