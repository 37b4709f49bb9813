using System.Xml.Linq;
using Microsoft.Msagl.Core;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

internal sealed record GraphNode(string Label, bool Accepting = false, bool Initial = false);

internal sealed record GraphEdge(int Source, int Target, string Label, bool Marked = false);

/// <summary>Draws a labelled graph from left to right, with MSAGL's layered layout.</summary>
internal static class GraphDiagram
{
    public const int MaxNodes = 100,
        MaxEdges = 400;

    private const double Radius = 17,
        Arrow = 9,
        Entry = 26;

    /// <summary>The layout's time grows quickly, and nobody could read the result.</summary>
    public static void RequireSmall(string what, int count, int most)
    {
        if (count > most)
        {
            throw new InputException($"{what}, past the limit of {most} for a picture");
        }
    }

    public static Figure Draw(string title, GraphNode[] nodes, GraphEdge[] edges, CancellationToken cancellation)
    {
        var graph = new GeometryGraph { Margins = 6 };
        foreach (GraphNode node in nodes)
        {
            double half = HalfWidth(node);
            graph.Nodes.Add(new Node(CurveFactory.CreateEllipse(half, Radius, new Point())));
        }

        // Parallel edges share an arrow, with a line of text each.
        var bundles = edges.ToLookup(edge => edge with { Label = "" }, edge => edge.Label);
        edges = [.. bundles.Select(bundle => bundle.Key)];
        string[][] labels =
        [
            .. bundles.Select(bundle => bundle.SelectMany(label => Lettering.Wrap(label, 44, 8)).ToArray()),
        ];
        Edge[] routed =
        [
            .. edges.Zip(labels, (edge, lines) =>
                new Edge(
                    graph.Nodes[edge.Source],
                    graph.Nodes[edge.Target],
                    lines.Max(Lettering.Width) + 8,
                    (lines.Length * Lettering.LineHeight) + 4,
                    1
                )
            ),
        ];
        foreach (Edge edge in routed)
        {
            edge.EdgeGeometry.TargetArrowhead = new Arrowhead { Length = Arrow };
            graph.Edges.Add(edge);
        }

        LayOut(graph, cancellation);
        graph.UpdateBoundingBox();
        Rectangle box = graph.BoundingBox;
        Point Flip(Point p) => new(p.X - box.Left + Entry, box.Top - p.Y);

        return new Figure(
            title,
            box.Width + Entry,
            box.Height,
            Svg(
                "g",
                edges.Zip(routed, (edge, route) => Stroke(route, Flip, edge.Marked)),
                nodes.Zip(graph.Nodes, (node, placed) => Shape(node, Flip(placed.Center))),
                labels.Zip(routed.Select(route => Flip(route.Label.Center)), (lines, at) =>
                    Lettering.Block(lines, at.X, at.Y)
                )
            )
        );
    }

    private static void LayOut(GeometryGraph graph, CancellationToken cancellation)
    {
        var settings = new SugiyamaLayoutSettings
        {
            Transformation = PlaneTransformation.Rotation(Math.PI / 2),
            NodeSeparation = 22,
            LayerSeparation = 44,
        };
        var stop = new CancelToken();
        using CancellationTokenRegistration link = cancellation.Register(() => stop.Canceled = true);
        new LayeredLayout(graph, settings).Run(stop);
    }

    private static string Name(GraphNode node) => Lettering.Shorten(node.Label, 24);

    private static double HalfWidth(GraphNode node) => Math.Max(Radius, (Lettering.Width(Name(node)) / 2) + 9);

    private static XElement Shape(GraphNode node, Point at)
    {
        var ink = new Ink(Ink.Dark, 1.3, "#eef3fc");
        double half = HalfWidth(node);
        XElement Ring(double inset) =>
            ink.Paint("ellipse", ("cx", at.X), ("cy", at.Y), ("rx", half - inset), ("ry", Radius - inset));

        Point rim = at - new Point(half, 0);
        return Svg(
            "g",
            ("class", node.Accepting ? "state accepting" : "state"),
            Ring(0),
            node.Accepting ? Ring(3.5) : null,
            node.Initial
                ? Pointer([rim - new Point(Entry - 2, 0), rim - new Point(Arrow, 0)], rim, Ink.Dark, 1.3)
                : null,
            Lettering.Line(Name(node), at.X, at.Y, "middle")
        );
    }

    private static XElement Stroke(Edge edge, Func<Point, Point> flip, bool marked)
    {
        const int PointsPerSegment = 14;
        IEnumerable<ICurve> segments = edge.Curve is Curve joined ? joined.Segments : [edge.Curve];
        Point[] points =
        [
            .. from segment in segments
            let count = segment is LineSegment ? 1 : PointsPerSegment
            from i in Enumerable.Range(0, count + 1)
            select flip(segment[double.Lerp(segment.ParStart, segment.ParEnd, (double)i / count)]),
        ];
        Point tip = flip(edge.EdgeGeometry.TargetArrowhead.TipPosition);
        XElement drawn = marked ? Pointer(points, tip, Ink.PlanBlue, 3) : Pointer(points, tip, "#52606d", 1.3);
        drawn.SetAttributeValue("class", "edge");
        return drawn;
    }

    private static XElement Pointer(Point[] shaft, Point tip, string colour, double width)
    {
        static string Data(IEnumerable<Point> points) =>
            "M" + string.Join(' ', points.Select(p => $"{Number(p.X, "0.#")} {Number(p.Y, "0.#")}"));

        Point side = (tip - shaft[^1]).Rotate90Ccw() * 0.4;
        return Svg(
            "g",
            new Ink(colour, width).Path(Data(shaft)),
            new Ink(colour, width / 2, colour).Path(Data([tip, shaft[^1] + side, shaft[^1] - side]) + "z")
        );
    }
}
