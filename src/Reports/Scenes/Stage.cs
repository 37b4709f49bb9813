using System.Xml.Linq;
using LtlPlan.Workspace;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>An attribute of an element that changes with time, or its text where the attribute is null.</summary>
internal sealed record Track(XElement Element, string? Attribute, Func<double, string> ValueAt);

/// <summary>A scene seen from above, as layers. A picture shows it at one time, and a report plays it.</summary>
internal sealed class Stage
{
    public const double FullWidth = 1000;

    public Stage(Canvas canvas, double width, double height, string backdrop)
    {
        (Canvas, Width, Height, Backdrop) = (canvas, width, height, backdrop);
        Root = Svg("g", World);
    }

    public Canvas Canvas { get; }

    public double Width { get; }

    public double Height { get; }

    public string Backdrop { get; }

    /// <summary>The layers in the canvas's pixels, which a camera may move.</summary>
    public XElement World { get; } = Svg("g");

    /// <summary>The world, and what lies over it and stays in place.</summary>
    public XElement Root { get; }

    public List<LegendEntry> Legend { get; } = [];

    public List<Track> Tracks { get; } = [];

    /// <summary>Adds a layer over the others, and to the legend if it has a label.</summary>
    public XElement Add(string? label, Ink ink, XElement layer)
    {
        World.Add(layer);
        Legend.AddRange(label is null ? [] : [new LegendEntry(label, ink, layer)]);
        return layer;
    }

    public XElement Still(string? label, Ink ink, string data) => Add(data == "" ? null : label, ink, ink.Path(data));

    public XElement Moving(string? label, Ink ink, Func<double, string> dataAt) =>
        Animate(Add(label, ink, ink.Path("")), "d", dataAt);

    public XElement Animate(XElement element, string attribute, Func<double, string> valueAt)
    {
        Tracks.Add(new Track(element, attribute, valueAt));
        return element;
    }

    /// <summary>Adds the outlines of a region at rest, and those of its parts that come, go or move.</summary>
    public void Region(
        string label,
        Ink ink,
        IEnumerable<Outline> still,
        Func<double, IEnumerable<Outline>>? moving = null
    )
    {
        ILookup<bool, Outline> plain = still.ToLookup(outline => outline is { Rings.Count: 1, Outside: false });
        Add(
            label,
            ink,
            ink.Paint(
                "g",
                Svg("path", ("d", Canvas.Rings(plain[true].Select(outline => Anticlockwise(outline.Rings[0]))))),
                plain[false].Select(outline => Svg("path", ("fill-rule", "evenodd"), ("d", Canvas.Area(outline)))),
                moving is null
                    ? null
                    : Animate(Svg("path"), "d", time => string.Concat(moving(time).Select(Canvas.Area)))
            )
        );
    }

    /// <summary>Adds the robot, with an arrowhead that shows its heading however small it is.</summary>
    public void Vehicle(string label, Body body, Func<double, Pose> poseAt, Ink? own = null)
    {
        Ink ink = own ?? Ink.Vehicle;
        string shape = Canvas.Local().Rings(body.Parts.Select(part => part.Outline()));
        XElement vehicle =
            body.Reach * Canvas.Scale < 6 ? Svg("g", ink.Paint("circle", ("r", 6))) : Svg("g", ink.Path(shape));
        vehicle.Add(new XAttribute("class", "vehicle"), new Ink(null, Fill: "#fff").Path("M4 0-3 3v-6z"));
        Animate(Add(label, ink, vehicle), "transform", time => Canvas.Placing(poseAt(time)));
    }

    public void SetTime(double time) =>
        Tracks.ForEach(track => track.Element.SetAttributeValue(track.Attribute!, track.ValueAt(time)));

    /// <summary>A still of the stage. The inner SVG element cuts off what lies outside it.</summary>
    public Figure At(double time, string title, string note = "")
    {
        SetTime(time);
        XElement view = Svg(
            "svg",
            ("width", Width),
            ("height", Height),
            ("overflow", "hidden"),
            Svg("rect", ("width", Width), ("height", Height), ("fill", Backdrop)),
            Root
        );
        return new Figure(title, Width, Height, view).Framed(Legend, note);
    }

    /// <summary>Rings of one sense fill their union, where opposite ones would cancel.</summary>
    public static IEnumerable<Point2> Anticlockwise(IReadOnlyList<Point2> ring) =>
        ring.Zip(ring.Skip(1), (a, b) => (a - ring[0]).Cross(b - ring[0])).Sum() < 0 ? ring.Reverse() : ring;
}
