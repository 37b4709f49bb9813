using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>
/// A consistent lower bound on the weight that is still to come, from a vertex and a state of the rules.
/// </summary>
internal delegate Weight Guide(int vertex, int state);

/// <summary>A pair of a vertex and a state, with the best path to it so far.</summary>
/// <param name="Vertex">The space's vertex.</param>
/// <param name="State">The automaton's state.</param>
/// <param name="Weight">The path's weight.</param>
/// <param name="Parent">The node before it, or -1.</param>
/// <param name="Turn">Its position in the order of settling, or -1 while a better path may yet be found.</param>
internal record struct Node(int Vertex, int State, Weight Weight, int Parent, int Turn);

/// <summary>
/// The one search: A* on the product of a space and an automaton, both of which it unfolds as it goes. The caller takes
/// nodes in order of their bound, and stops when it has what it wants.
/// </summary>
/// <remarks>
/// Inner loops here and in the spaces are optimised at once: a query is over before the runtime would do it.
/// </remarks>
internal sealed class PathSearch
{
    // Raising the guide by this share makes A* follow one of many equally cheap paths to its end.
    private const double TieBreak = 1 + 1e-10;

    private const int PageBits = 6,
        PageMask = (1 << PageBits) - 1;

    private readonly Space space;
    private readonly LetterAutomaton automaton;
    private readonly Effort effort;
    private readonly Guide? guide;
    private readonly Arrivals? arrivals;
    private readonly WeightQueue open = new();
    private Node[] nodes = new Node[64];
    private int[] order = new int[64];

    // Per state, page of vertices and vertex: one more than its node.
    private int[]?[]?[] pages = [];
    private int expanded,
        spent;

    public PathSearch(
        Space space,
        LetterAutomaton automaton,
        Effort effort,
        Start[] starts,
        Guide? guide = null,
        Clocks? clocks = null
    )
    {
        (this.space, this.automaton, this.effort, this.guide) = (space, automaton, effort, guide);
        arrivals = clocks is null ? null : new Arrivals(clocks);
        foreach (Start start in starts)
        {
            arrivals?.Offer(start);
            Relax(start.Vertex, start.State, start.Weight, -1);
        }
    }

    /// <summary>Whether to take the space's <see cref="Space.Jumps"/>, which settle only a few of the nodes.</summary>
    public bool Jumps { get; init; }

    /// <summary>The number of nodes that have been found.</summary>
    public int Count { get; private set; }

    /// <summary>The nodes that have been settled, in order.</summary>
    public ReadOnlySpan<int> Settled => order.AsSpan(0, SettledCount);

    /// <summary>Those of them whose transitions have been asked for.</summary>
    public ReadOnlySpan<int> Expanded => order.AsSpan(0, expanded);

    /// <summary>
    /// The last settled node's weight plus its guide, which no path to a goal that is still to come beats.
    /// </summary>
    public Weight Bound { get; private set; }

    private int SettledCount { get; set; }

    public ref readonly Node this[int node] => ref nodes[node];

    /// <summary>Settles the next node. False when there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next(out int node)
    {
        if (expanded < SettledCount)
        {
            Expand(order[expanded++]);
        }

        while (open.TryDequeue(out node, out Weight bound))
        {
            // A node whose weight fell is in the queue once for each weight that it had.
            if (nodes[node].Turn < 0)
            {
                (Bound, nodes[node].Turn) = (bound, SettledCount);
                Growing.At(ref order, SettledCount++) = node;
                effort.Settled++;
                return true;
            }
        }

        return false;
    }

    /// <summary>The node of a pair, or -1 if the search has not found it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int vertex, int state) =>
        state < pages.Length && pages[state] is { } table && vertex >> PageBits < table.Length
            ? (table[vertex >> PageBits]?[vertex & PageMask] ?? 0) - 1
            : -1;

    /// <summary>The state in which the best path to a settled node begins, and its transitions.</summary>
    public (int First, List<Hop> Hops) PathTo(int node)
    {
        List<Hop> hops = [];
        for (; nodes[node].Parent >= 0; node = nodes[node].Parent)
        {
            int parent = nodes[node].Parent;
            Hop hop = arrivals?.HopTo(node, nodes[parent].Vertex) ?? Between(parent, node);
            int end = hops.Count,
                source = hop.Source;
            foreach (Link link in space.Unpack(source, hop.Link))
            {
                hops.Add(hop with { Source = source, Link = link });
                source = link.Target;
            }

            hops.Reverse(end, hops.Count - end);
        }

        hops.Reverse();
        return (nodes[node].State, hops);
    }

    /// <summary>The same for a search with clocks, with the start itself.</summary>
    public (Start Start, List<Hop> Hops) PathFromStart(int node)
    {
        List<Hop> hops = PathTo(node).Hops;
        while (nodes[node].Parent >= 0)
        {
            node = nodes[node].Parent;
        }

        return (arrivals!.StartOf(node), hops);
    }

    /// <summary>The best transition from one node to another.</summary>
    public Hop Between(int from, int to)
    {
        var (best, least) = (default(Hop), Weight.Infinite);
        foreach (ref readonly Link link in Leaving(from))
        {
            foreach (
                Arrow arrow in link.Target == nodes[to].Vertex ? automaton.Step(nodes[from].State, link.Letter) : []
            )
            {
                Weight weight = default(Weight).After(link.Cost, link.Duration, arrow.Breach);
                if (arrow.Next == nodes[to].State && weight.Beats(least))
                {
                    (best, least) = (new Hop(nodes[from].Vertex, link, arrow), weight);
                }
            }
        }

        return best!;
    }

    /// <summary>Gives the search's memory back to its effort, once it is no longer needed.</summary>
    public void Release() => effort.Spend(-Interlocked.Exchange(ref spent, 0));

    private ReadOnlySpan<Link> Leaving(int node)
    {
        var (vertex, state, _, parent, _) = nodes[node];
        return Jumps && parent >= 0 && nodes[parent].State == state && automaton.Idles(state)
            ? space.Jumps(nodes[parent].Vertex, vertex)
            : space.Leaving(vertex);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int node)
    {
        var (state, weight) = (nodes[node].State, nodes[node].Weight);
        foreach (ref readonly Link link in Leaving(node))
        {
            foreach (Arrow arrow in automaton.Step(state, link.Letter))
            {
                if (arrivals is null)
                {
                    Relax(link.Target, arrow.Next, weight.After(link.Cost, link.Duration, arrow.Breach), node);
                }
                else
                {
                    RelaxInTime(node, link, arrow);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RelaxInTime(int node, in Link link, Arrow arrow)
    {
        foreach (Period period in space.Departures(nodes[node].Vertex, link))
        {
            if (arrivals!.Offer(node, nodes[node], link, arrow, period, out Weight weight))
            {
                Relax(link.Target, arrow.Next, weight, node);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(int vertex, int state, in Weight weight, int parent)
    {
        int known = Find(vertex, state);
        if (
            known >= 0
            && (
                arrivals?.IsBeaten(known, weight, nodes)
                ?? (nodes[known].Turn >= 0 || !weight.Beats(nodes[known].Weight))
            )
        )
        {
            return;
        }

        Weight rest = guide is null ? default : guide(vertex, state);
        if (!rest.IsInfinite)
        {
            int node = known < 0 || arrivals is not null ? Add(vertex, state) : known;
            nodes[node] = new Node(vertex, state, weight, parent, -1);
            arrivals?.Keep(node, known, nodes);
            open.Enqueue(node, weight + rest.Costing(rest.Cost * TieBreak));
        }
    }

    private int Add(int vertex, int state)
    {
        int[]?[] table = Growing.At(ref pages, state) ?? [];
        int size = 1 + (arrivals?.Size ?? 0) - (table.Length / 4);
        if (Growing.At(ref table, vertex >> PageBits) is not { } page)
        {
            (pages[state], page, size) = (table, table[vertex >> PageBits] = new int[1 << PageBits], size + 4);
        }

        size += table.Length / 4;
        spent += size;
        effort.Spend(size);
        Growing.At(ref nodes, Count);
        return (page[vertex & PageMask] = ++Count) - 1;
    }
}
