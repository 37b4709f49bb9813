using System.Xml.Linq;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>
/// Text in pictures. It is set in a monospaced font, whose widths are known without the font at hand.
/// </summary>
internal static class Lettering
{
    public const string Font = "Menlo, Consolas, 'DejaVu Sans Mono', monospace";
    public const double Size = 13,
        LineHeight = 17,
        Advance = 0.605 * Size;

    // East Asian scripts and emoji begin here, and take two columns.
    private const int FirstWide = 0x2E80;

    public static double Width(string line) =>
        Advance * line.EnumerateRunes().Sum(rune => rune.Value < FirstWide ? 1 : 2);

    public static string Shorten(string text, int most) =>
        text.Length <= most ? text : string.Concat(text.EnumerateRunes().Take(most - 1)) + "…";

    /// <summary>Breaks text at spaces. What does not fit in the lines is left out, with a mark.</summary>
    public static string[] Wrap(string text, int columns, int mostLines)
    {
        List<string> lines = [];
        foreach (string word in text.Split([' ', '\n', '\r', '\t'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines is [.., var last] && (last.Length + word.Length < columns || lines.Count == mostLines))
            {
                lines[^1] = Shorten($"{last} {word}", columns);
            }
            else
            {
                lines.Add(Shorten(word, columns));
            }
        }

        return lines is [] ? [""] : [.. lines];
    }

    /// <summary>One line, with its middle at height <paramref name="y"/>.</summary>
    public static XElement Line(string text, double x, double y, string anchor = "start", params object?[] more) =>
        Svg("text", ("x", x), ("y", y + (0.35 * Size)), ("text-anchor", anchor), more, text);

    /// <summary>Lines centred on a point, on a white patch that keeps them legible over other things.</summary>
    public static XElement Block(string[] lines, double x, double y)
    {
        double width = lines.Max(Width) + 4,
            height = (lines.Length * LineHeight) - 3;
        return Svg(
            "g",
            new Ink(null, Fill: "#fff") { FillOpacity = 0.88 }.Box(x, y, width, height, corner: 3),
            lines.Select((line, i) => Line(line, x, y + ((i - ((lines.Length - 1) / 2.0)) * LineHeight), "middle"))
        );
    }
}
