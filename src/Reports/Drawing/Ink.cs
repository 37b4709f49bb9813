using System.Xml.Linq;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>How a path is painted. Widths are in pixels.</summary>
internal sealed record Ink(string? Stroke, double Width = 1, string? Fill = null)
{
    public const string Dark = "#1f2933",
        Faint = "#9aa5b1",
        PlanBlue = "#1450c8",
        AlarmRed = "#d7191c";

    private static readonly string[] Hues =
    [
        "#e69f00",
        "#009e73",
        "#cc79a7",
        "#56b4e9",
        "#7b52ab",
        "#8c6d31",
        "#d55e00",
        "#6b8e23",
    ];

    private static readonly string[] Warnings = [AlarmRed, "#e08214", "#a0368c", "#6b4a12"];

    public static int HueCount => Hues.Length;

    public static Ink Plan { get; } = new(PlanBlue, 2.5);

    public static Ink Vehicle { get; } = new("#0a2c73", 1, "#3b7bf5");

    public double Opacity { get; init; } = 1;

    public double FillOpacity { get; init; } = 1;

    public string? Dashes { get; init; }

    public bool ForDots { get; init; }

    public static string Hue(int index) => Hues[index % Hues.Length];

    public static Ink Region(int index) => new(Hue(index), 1.5, Hue(index)) { FillOpacity = 0.3 };

    public static Ink Blocked(int rule) => new(Warnings[rule % Warnings.Length], 1) { Opacity = 0.7 };

    public XElement Paint(string name, params object?[] content) =>
        Svg(
            name,
            ("fill", Fill ?? "none"),
            ("stroke", Stroke),
            ("stroke-width", Width),
            ("stroke-linejoin", "round"),
            ("stroke-dasharray", Dashes),
            Opacity < 1 ? ("opacity", Opacity) : null,
            FillOpacity < 1 ? ("fill-opacity", FillOpacity) : null,
            content
        );

    public XElement Path(string data) => Paint("path", ("d", data));

    /// <summary>A rectangle around a point.</summary>
    public XElement Box(double x, double y, double width, double height, double corner = 0) =>
        Paint(
            "rect",
            ("x", x - (width / 2)),
            ("y", y - (height / 2)),
            ("width", width),
            ("height", height),
            ("rx", corner)
        );

    /// <summary>A sample for a legend, 20 by 12 pixels.</summary>
    public XElement Swatch(double x, double y) =>
        Fill is null
            ? (this with { Width = Math.Max(2.5, Width), Opacity = 1 }).Path($"M{Number(x)} {Number(y + 6)}h20")
        : ForDots ? Box(x + 10, y + 6, 8, 8, corner: 4)
        : Box(x + 10, y + 6, 18, 10);
}
