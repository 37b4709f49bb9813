using System.Xml.Linq;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>The plots of a trace as one drawing, with names to the left and the axis below.</summary>
internal static class TraceFigure
{
    private const int NameColumns = 24;

    // In pixels. The plots begin at Left, after the names and the scales.
    private const double Left = 270,
        RightMargin = 30,
        Gap = 6,
        BandHeight = 24,
        ChartHeight = 100;

    public static Figure Of(TracePlots? plots, string title) =>
        plots is null
            ? new Figure(title, 0, 0, Svg("g")).Framed([], "The trace has no rows.")
            : (
                Figure.Stack([
                    Heading(TracePlots.RulesHeading),
                    .. plots.Rules.Select(Row),
                    Heading(TracePlots.SignalsHeading),
                    .. plots.Signals.Select(Row),
                    Axis(plots),
                ]) with
                {
                    Title = title,
                }
            ).Framed([], plots.Note ?? "");

    private static Figure Part(double height, params object?[] content) =>
        new("", Left + TracePlots.Width + RightMargin, height + Gap, Svg("g", content));

    private static Figure Heading(string text) =>
        Part(Lettering.LineHeight, Lettering.Line(text, Left, Lettering.LineHeight / 2));

    private static Figure Axis(TracePlots plots) =>
        Part(
            2 * Lettering.LineHeight,
            from tick in plots.Ticks()
            let x = Left + (tick.Share * TracePlots.Width)
            select Svg(
                "g",
                new Ink(Ink.Dark).Path($"M{Number(x)} {Number(-Gap)}v{Gap}"),
                Lettering.Line(tick.Text, x, Lettering.LineHeight / 2, "middle")
            ),
            Lettering.Line(plots.Unit, Left + (TracePlots.Width / 2), 1.5 * Lettering.LineHeight, "middle")
        );

    private static Figure Row(Strip strip)
    {
        double height = strip.Scale is null || strip.IsTruth ? BandHeight : ChartHeight;
        var texts =
            from run in strip.Texts
            let room = (int)((run.Length - Gap) / Lettering.Advance)
            let name = Lettering.Line(Lettering.Shorten(run.Value, Math.Max(1, room)), Left + run.From + 3, height / 2)
            select Svg("g", new Ink(Ink.Faint).Path($"M{Left + run.From} 0v{height}"), room > 1 ? name : null);
        var drawing = strip.Drawing.Select(path =>
            Svg("path", path.Attributes(), ("vector-effect", "non-scaling-stroke"))
        );
        XElement[] scale = strip is { Scale: var (high, low), IsTruth: false }
            ? [Lettering.Line(high, Left - Gap, 8, "end"), Lettering.Line(low, Left - Gap, height - 8, "end")]
            : [];
        return Part(
            height,
            Lettering.Line(Lettering.Shorten(strip.Name, NameColumns), 0, height / 2),
            Svg("rect", ("x", Left), ("width", TracePlots.Width), ("height", height), ("fill", "#eceff3")),
            Svg("g", ("transform", $"translate({Left}) scale(1 {Number(height / TracePlots.Height)})"), drawing),
            scale,
            texts
        );
    }
}
