using System.Xml.Linq;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>One line of a legend, and the part of the drawing that it explains.</summary>
internal sealed record LegendEntry(string Label, Ink Ink, XElement? Layer = null);

/// <summary>A drawing and its size in pixels.</summary>
internal sealed record Figure(string Title, double Width, double Height, XElement Content)
{
    private const double Margin = 12,
        NarrowestText = 560,
        KeyWidth = 26;

    /// <summary>The figures one below the other.</summary>
    public static Figure Stack(IReadOnlyList<Figure> figures)
    {
        XElement all = Svg("g");
        double y = 0;
        foreach (Figure figure in figures)
        {
            all.Add(figure.At(0, y));
            y += figure.Height;
        }

        string title = Lettering.Shorten(string.Join("; ", figures.Select(figure => figure.Title)), 400);
        return new Figure(title, figures.Max(figure => figure.Width), y, all);
    }

    /// <summary>This figure with its title above, and a legend and a note below.</summary>
    public Figure Framed(IEnumerable<LegendEntry> legend, string note = "")
    {
        double room = Math.Max(Width, NarrowestText),
            right = Width,
            y = Margin;
        XElement all = Svg("g");
        void Paragraph(string text, object style)
        {
            foreach (string line in text == "" ? [] : Lettering.Wrap(text, (int)(room / Lettering.Advance), 4))
            {
                all.Add(Lettering.Line(line, Margin, y + (Lettering.LineHeight / 2), "start", style));
                (right, y) = (Math.Max(right, Lettering.Width(line)), y + Lettering.LineHeight);
            }
        }

        Paragraph(Title, ("font-weight", "bold"));
        all.Add(At(Margin, y + 8));
        y += Height + 16;

        double x = 0;
        foreach (LegendEntry entry in legend)
        {
            string label = Lettering.Shorten(entry.Label, 64);
            double width = KeyWidth + Lettering.Width(label);
            (x, y) = x > 0 && x + width > room ? (0, y + 20) : (x, y);
            all.Add(entry.Ink.Swatch(Margin + x, y + 2), Lettering.Line(label, Margin + x + KeyWidth, y + 8));
            (right, x) = (Math.Max(right, x + width), x + width + 18);
        }

        y += x > 0 ? 22 : 0;
        Paragraph(note, ("fill", "#52606d"));
        return new Figure(Title, right + (2 * Margin), y + Margin, all);
    }

    /// <summary>A whole SVG document. It has no ids and no style sheet, so any number can share a page.</summary>
    public XElement ToSvg() =>
        Svg(
            "svg",
            ("width", Math.Ceiling(Width)),
            ("height", Math.Ceiling(Height)),
            ("viewBox", $"0 0 {Number(Math.Ceiling(Width))} {Number(Math.Ceiling(Height))}"),
            ("role", "img"),
            ("font-family", Lettering.Font),
            ("font-size", Lettering.Size),
            ("fill", Ink.Dark),
            Svg("title", Title),
            Svg("rect", ("width", "100%"), ("height", "100%"), ("fill", "#fff")),
            Content
        );

    private XElement At(double x, double y) => Svg("g", ("transform", $"translate({Number(x)} {Number(y)})"), Content);
}
