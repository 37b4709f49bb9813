using System.Xml.Linq;
using LtlPlan.Workspace;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

internal sealed record GraphNode(string Label, bool Accepting = false, bool Initial = false);

internal sealed record GraphEdge(int Source, int Target, string Label, bool Marked = false);

/// <summary>
/// Draws a labelled graph from left to right. Columns of nodes alternate with columns of labels. An edge has a slot of
/// its own in each column that it passes, and bends only between columns, so it never meets a label or another node.
/// A node's loops stand above and below it, and on each side the edges that arrive keep apart from those that leave.
/// </summary>
internal sealed class GraphDiagram
{
    public const int MaxNodes = 100,
        MaxEdges = 400;

    // In pixels. A port is where edges meet a node, and its offset is from the node's middle.
    private const double Radius = 17,
        Arrow = 9,
        PortOffset = 6,
        LoopHeight = 24,
        LoopOffset = 7,
        LabelGap = 3,
        PassingReach = 4;

    private readonly GraphNode[] nodes;
    private readonly Slot[] nodeSlots;
    private readonly Route[] routes;

    private GraphDiagram(GraphNode[] nodes, GraphEdge[] edges)
    {
        // Parallel edges share an arrow, with a line of text each.
        var bundles = edges
            .GroupBy(edge => edge with { Label = "" }, edge => Lettering.Wrap(edge.Label, 44, 8))
            .Select(bundle => (Edge: bundle.Key, Lines: bundle.SelectMany(lines => lines).ToArray()))
            .OrderBy(bundle => bundle.Edge.Marked)
            .ToArray();
        var loops = bundles.Where(b => b.Edge.Source == b.Edge.Target).ToLookup(b => b.Edge.Source, b => b.Lines);
        int[] ranks = Ranks.Of(nodes, edges);
        this.nodes = nodes;
        nodeSlots = [.. nodes.Select((node, index) => NodeSlot(node, loops[index]))];
        routes =
        [
            .. from index in Enumerable.Range(0, nodes.Length)
            where nodes[index].Initial
            select new Route([new Slot(0, PassingReach), nodeSlots[index]], [], true, false),
            .. bundles.Select(bundle => NewRoute(bundle.Edge, bundle.Lines, ranks)),
        ];
    }

    /// <summary>The layout's time grows quickly, and nobody could read the result.</summary>
    public static void RequireSmall(string what, int count, int most)
    {
        if (count > most)
        {
            throw new InputException($"{what}, past the limit of {most} for a picture");
        }
    }

    public static Figure Draw(string title, GraphNode[] nodes, GraphEdge[] edges, CancellationToken cancellation) =>
        new GraphDiagram(nodes, edges).Draw(title, cancellation);

    private static string Name(GraphNode node) => Lettering.Shorten(node.Label, 24);

    private static double HalfWidth(GraphNode node) => Math.Max(Radius, (Lettering.Width(Name(node)) / 2) + 9);

    private static double Width(string[] lines) => lines.Max(Lettering.Width) + (2 * LabelGap);

    private static double Height(string[] lines) => (lines.Length * Lettering.LineHeight) + LabelGap;

    private static Slot NodeSlot(GraphNode node, IEnumerable<string[]> loops) =>
        new(
            loops.Select(Width).Append(2 * (HalfWidth(node) + Arrow + LabelGap)).Max(),
            Radius + loops.Select(lines => LoopHeight + Height(lines)).Append(LabelGap).Max()
        );

    /// <summary>The label takes the slot next to the source.</summary>
    private Route NewRoute(GraphEdge edge, string[] lines, int[] ranks)
    {
        int rise = ranks[edge.Target] - ranks[edge.Source];
        Slot[] slots =
            rise == 0
                ? [nodeSlots[edge.Source]]
                :
                [
                    nodeSlots[edge.Source],
                    new Slot(Width(lines), Height(lines)),
                    .. Enumerable.Range(0, (2 * Math.Abs(rise)) - 2).Select(_ => new Slot(0, PassingReach)),
                    nodeSlots[edge.Target],
                ];
        return new Route(slots, lines, rise > 0, edge.Marked);
    }

    private Figure Draw(string title, CancellationToken cancellation)
    {
        var (width, height) = ColumnLayout.Place(
            [.. nodeSlots.Union(routes.SelectMany(route => route.Slots))],
            [
                .. from route in routes
                from step in route.Slots.Zip(route.Slots.Skip(1))
                select route.Rightwards ? (step.First, step.Second) : (step.Second, step.First),
            ],
            cancellation
        );
        IEnumerable<XElement> edges = routes.Select(route => route.Slots is [_] ? Loop(route) : Edge(route));
        return new Figure(title, width, height, Svg("g", edges, nodes.Zip(nodeSlots, Shape)));
    }

    private static XElement Shape(GraphNode node, Slot at)
    {
        var ink = new Ink(Ink.Dark, 1.3, "#eef3fc");
        XElement Ring(double inset) =>
            ink.Paint("ellipse", ("cx", at.X), ("cy", at.Y), ("rx", HalfWidth(node) - inset), ("ry", Radius - inset));

        return Svg(
            "g",
            ("class", node.Accepting ? "state accepting" : "state"),
            Ring(0),
            node.Accepting ? Ring(3.5) : null,
            Lettering.Line(Name(node), at.X, at.Y, "middle")
        );
    }

    private XElement Edge(Route route)
    {
        Slot[] slots = route.Slots;
        double Near(Slot slot) => route.Rightwards ? slot.Left : slot.Right;
        double Far(Slot slot) => route.Rightwards ? slot.Right : slot.Left;
        Point2 start = route.IsEntry ? new(slots[0].Right, slots[0].Y) : Port(slots[0], route.Rightwards, leaves: true),
            tip = Port(slots[^1], !route.Rightwards, leaves: false),
            neck = tip - new Point2(route.Rightwards ? Arrow : -Arrow, 0);
        double[] levels = [start.Y, .. slots[1..^1].Select(slot => slot.Y), tip.Y];
        string shaft = $"M{Data(start)}";
        for (int i = 1; i < slots.Length; i++)
        {
            Point2 from = new(Far(slots[i - 1]), levels[i - 1]),
                to = new(Near(slots[i]), levels[i]);
            double middle = (from.X + to.X) / 2;
            shaft += from.Y == to.Y ? "" : $"L{Data(from)}C{Data(new(middle, from.Y), new(middle, to.Y), to)}";
        }

        return Pointer(route, $"{shaft}L{Data(neck)}", neck, tip, new(slots[1].X, slots[1].Y - Height(route.Lines)));
    }

    /// <summary>A node has at most two loops, since only a marked one is kept apart from the others.</summary>
    private XElement Loop(Route route)
    {
        Slot slot = route.Slots[0];
        double up = routes.First(other => other.Slots is [var only] && only == slot) == route ? -1 : 1,
            rim = Radius * Math.Sqrt(1 - Math.Pow(LoopOffset / HalfWidthAt(slot), 2));
        Point2 At(double x, double above) => new(slot.X + x, slot.Y + (up * (rim + above)));
        Point2 neck = At(LoopOffset + 3, Arrow - 0.5);
        double top = slot.Y + (up * (Radius + LoopHeight)) - (up < 0 ? Height(route.Lines) - LabelGap : 0);
        return Pointer(
            route,
            $"M{Data(At(-LoopOffset, 0))}C{Data(At(-21, 29), At(17, 29), neck)}",
            neck,
            At(LoopOffset, 0),
            new(slot.X, top)
        );
    }

    /// <summary>Where edges leave or arrive on one side of a node. Those that run higher go above.</summary>
    private Point2 Port(Slot slot, bool onRight, bool leaves)
    {
        Route[] paths = [.. routes.Where(route => route.Slots.Length > 1)];
        var leaving = paths.Where(r => r.Slots[0] == slot && r.Rightwards == onRight).Select(r => r.Slots[1].Y);
        var arriving = paths.Where(r => r.Slots[^1] == slot && r.Rightwards != onRight).Select(r => r.Slots[^2].Y);
        double offset = !leaving.Any() || !arriving.Any() ? 0
            : (leaving.Average() < arriving.Average()) == leaves ? -PortOffset
            : PortOffset,
            across = HalfWidthAt(slot) * Math.Sqrt(1 - Math.Pow(offset / Radius, 2));
        return new Point2(slot.X + (onRight ? across : -across), slot.Y + offset);
    }

    private double HalfWidthAt(Slot slot) => HalfWidth(nodes[Array.IndexOf(nodeSlots, slot)]);

    private static string Data(params Point2[] points) =>
        string.Join(' ', points.Select(p => $"{Number(p.X, "0.#")} {Number(p.Y, "0.#")}"));

    private static XElement Pointer(Route route, string shaft, Point2 neck, Point2 tip, Point2 labelTop)
    {
        var (colour, width) = route.Marked ? (Ink.PlanBlue, 3) : ("#52606d", 1.3);
        var side = new Point2(0.4 * (neck.Y - tip.Y), 0.4 * (tip.X - neck.X));
        return Svg(
            "g",
            ("class", route.IsEntry ? "entry" : "edge"),
            new Ink(colour, width).Path(shaft),
            new Ink(colour, width / 2, colour).Path($"M{Data(tip, neck + side, neck - side)}z"),
            route.Lines.Select(
                (line, i) => Lettering.Line(line, labelTop.X, labelTop.Y + ((i + 0.5) * Lettering.LineHeight), "middle")
            )
        );
    }

    /// <summary>An arrow and its slots, from source to target. A loop has one, and an entry has no label.</summary>
    private sealed record Route(Slot[] Slots, string[] Lines, bool Rightwards, bool Marked)
    {
        public bool IsEntry => Lines is [];
    }
}
