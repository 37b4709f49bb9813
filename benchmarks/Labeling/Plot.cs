using System.Xml.Linq;

namespace LtlPlan.Benchmarks;

/// <summary>The manual's plot of labeling time against size.</summary>
internal static class Plot
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Colours = ["#0b62a4", "#c2410c"];

    public static string Lines(List<(int Size, double[] Milliseconds)> points, IReadOnlyList<string> names)
    {
        double top = Math.Ceiling(points.Max(p => p.Milliseconds.Max()));
        double X(double size) => Math.Round(60 + (size / 1.2e6 * 540), 1);
        double Y(double milliseconds) => Math.Round(290 - (milliseconds / top * 250), 1);
        XElement Shape(string name, params (string Name, object Value)[] attributes) =>
            new(Svg + name, attributes.Select(a => new XAttribute(a.Name, a.Value)));
        XElement Text(double x, double y, string text, string anchor = "middle", string fill = "#333") =>
            new(
                Svg + "text",
                Shape("g", ("x", x), ("y", y), ("text-anchor", anchor), ("fill", fill)).Attributes(),
                text
            );

        XElement svg = Shape(
            "svg",
            ("viewBox", "0 0 640 340"),
            ("width", 640),
            ("font-family", "sans-serif"),
            ("font-size", 13)
        );
        svg.Add(
            Shape("rect", ("width", 640), ("height", 340), ("fill", "white")),
            Text(20, 22, "Median labeling time, ms", "start"),
            Text(330, 330, "Transitions")
        );
        for (int tick = 0; tick <= top; tick += (int)Math.Ceiling(top / 6))
        {
            svg.Add(
                Shape("path", ("d", $"M60 {Y(tick)}H600"), ("stroke", "#ddd")),
                Text(52, Y(tick) + 4, $"{tick}", "end")
            );
        }

        svg.Add(Enumerable.Range(0, 7).Select(i => Text(X(i * 2e5), 308, $"{i * 200_000:N0}")));
        foreach (var (line, name) in names.Index())
        {
            string path = string.Join(' ', points.Select(p => $"{X(p.Size)},{Y(p.Milliseconds[line])}"));
            svg.Add(
                Shape("polyline", ("points", path), ("fill", "none"), ("stroke", Colours[line]), ("stroke-width", 2)),
                points.Select(p =>
                    Shape(
                        "circle",
                        ("cx", X(p.Size)),
                        ("cy", Y(p.Milliseconds[line])),
                        ("r", 3.5),
                        ("fill", Colours[line])
                    )
                ),
                Text(330 + (line * 130), 22, $"● {name}", "start", Colours[line])
            );
        }

        return svg + "\n";
    }
}
