using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>
/// What a <see cref="PathSearch"/> keeps of its nodes where time matters. A pair of a vertex and a state then has a
/// node for each arrival that no other beats in both its weight and its <see cref="Zone"/>.
/// </summary>
internal sealed class Arrivals(Clocks clocks)
{
    private readonly int area = clocks.Size * clocks.Size;
    private readonly double[] offered = new double[clocks.Size * clocks.Size];
    private double[] zones = [];
    private Arrival[] arrivals = [];
    private Arrival offer;

    /// <summary>The memory of a node, in product states.</summary>
    public int Size => 2 + (area / 6);

    /// <summary>The start that a node without a parent stands for.</summary>
    public Start StartOf(int node) => arrivals[node].Start!;

    public Hop HopTo(int node, int source) =>
        new(source, arrivals[node].Link, arrivals[node].Arrow) { Period = arrivals[node].Period };

    /// <summary>Makes a start the arrival on offer.</summary>
    public void Offer(Start start)
    {
        clocks.At(start).CopyTo(offered, 0);
        offer = new Arrival(
            default,
            new Arrow(start.State, 0, null)
            {
                Timing = new([], 0, 0, start.Live & (ulong.MaxValue >> (64 - clocks.Size))),
            },
            default
        )
        {
            Start = start,
        };
    }

    /// <summary>Makes the end of a transition from a node the arrival on offer, if the clocks allow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Offer(int from, in Node node, in Link link, Arrow arrow, Period period, out Weight weight)
    {
        ZoneOf(from).CopyTo(offered);
        (offer, weight) = (new Arrival(link, arrow, period), node.Weight);
        bool moves = arrow.Next != node.State || link.Target != node.Vertex;
        return clocks.Allows(link, node.State, arrow)
            && clocks.Take(clocks.On(offered), link, arrow, period, moves, ref weight);
    }

    /// <summary>Whether any of a pair's nodes, from its latest on, is as good as the arrival on offer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsBeaten(int latest, in Weight weight, Node[] nodes)
    {
        double grain = offer.Link.IsIdle ? 0 : clocks.Calendar.Grain;
        for (int node = latest; node >= 0; node = arrivals[node].Rival)
        {
            if (!weight.Beats(nodes[node].Weight) && clocks.Covers(ZoneOf(node), offered, Live, grain))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Keeps the arrival on offer as a new node of a pair, and closes the nodes that it beats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(int added, int latest, Node[] nodes)
    {
        Growing.At(ref zones, ((added + 1) * area) - 1);
        offered.CopyTo(ZoneOf(added));
        Growing.At(ref arrivals, added) = offer with { Rival = latest };
        for (int last = added, node = latest; node >= 0; node = arrivals[node].Rival)
        {
            if (!nodes[node].Weight.Beats(nodes[added].Weight) && clocks.Covers(offered, ZoneOf(node), Live, 0))
            {
                arrivals[last].Rival = arrivals[node].Rival;
                nodes[node].Turn = nodes[node].Turn < 0 ? int.MaxValue : nodes[node].Turn;
            }
            else
            {
                last = node;
            }
        }
    }

    private ulong Live => offer.Arrow.Timing?.Live ?? 0;

    private Span<double> ZoneOf(int node) => zones.AsSpan(node * area, area);

    private record struct Arrival(Link Link, Arrow Arrow, Period Period, int Rival = -1, Start? Start = null);
}
