using Microsoft.Msagl.Core;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Routing;
using Microsoft.Msagl.Layout.Layered;

namespace LtlPlan.Reports;

/// <summary>Room in a column for a node, a label or a passing edge. Sizes are in pixels.</summary>
/// <param name="width">The least width of its column.</param>
/// <param name="reach">How far it needs room above and below its middle.</param>
internal sealed class Slot(double width, double reach)
{
    public double Width => width;

    public double Reach => reach;

    /// <summary>The left edge of its column.</summary>
    public double Left { get; set; }

    /// <summary>The right edge of its column.</summary>
    public double Right { get; set; }

    public double X => (Left + Right) / 2;

    public double Y { get; set; }
}

/// <summary>
/// Stacks slots in columns with empty gaps between them. MSAGL chooses the order and the heights, so that few links
/// cross and most are level.
/// </summary>
internal static class ColumnLayout
{
    private const double Separation = 4,
        NarrowestGap = 20,
        WidestGap = 150,
        GapPerRise = 0.4;

    /// <summary>Places the slots, and returns the size of the whole.</summary>
    /// <param name="slots">All slots.</param>
    /// <param name="links">Pairs in neighbouring columns. Any two ways between two slots must agree in length.</param>
    /// <param name="cancellation">Stops the layout.</param>
    public static (double Width, double Height) Place(
        IReadOnlyList<Slot> slots,
        IReadOnlyList<(Slot Left, Slot Right)> links,
        CancellationToken cancellation
    )
    {
        Dictionary<Slot, Point> places = Layers(slots, links, cancellation);
        double top = slots.Min(slot => places[slot].X - slot.Reach),
            right = 0;
        var arriving = links.ToLookup(link => link.Right, link => Math.Abs(places[link.Right].X - places[link.Left].X));
        foreach (var column in slots.GroupBy(slot => Math.Round(places[slot].Y)).OrderByDescending(layer => layer.Key))
        {
            double rise = column.SelectMany(slot => arriving[slot]).DefaultIfEmpty().Max(),
                left = right + Math.Min(NarrowestGap + (GapPerRise * rise), WidestGap);
            right = left + column.Max(slot => slot.Width);
            foreach (Slot slot in column)
            {
                (slot.Left, slot.Right, slot.Y) = (left, right, places[slot].X - top);
            }
        }

        return (right, slots.Max(slot => slot.Y + slot.Reach));
    }

    /// <summary>MSAGL's layers run downwards, so its x is our y.</summary>
    private static Dictionary<Slot, Point> Layers(
        IReadOnlyList<Slot> slots,
        IReadOnlyList<(Slot Left, Slot Right)> links,
        CancellationToken cancellation
    )
    {
        var nodes = slots.ToDictionary(
            slot => slot,
            slot => new Node(CurveFactory.CreateRectangle(2 * slot.Reach, 10, new Point()))
        );
        var graph = new GeometryGraph { Nodes = [.. slots.Select(slot => nodes[slot])] };
        foreach (var (left, right) in links)
        {
            graph.Edges.Add(new Edge(nodes[left], nodes[right]));
        }

        var settings = new SugiyamaLayoutSettings
        {
            NodeSeparation = Separation,
            MinNodeWidth = 1,
            EdgeRoutingSettings = { EdgeRoutingMode = EdgeRoutingMode.None },
        };
        var stop = new CancelToken();
        using CancellationTokenRegistration link = cancellation.Register(() => stop.Canceled = true);
        new LayeredLayout(graph, settings).Run(stop);
        return nodes.ToDictionary(pair => pair.Key, pair => pair.Value.Center);
    }
}
