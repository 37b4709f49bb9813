using System.Xml.Linq;
using LtlPlan.Workspace;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>Stages that show a whole area, with the world's coordinates along two sides.</summary>
internal static class Plot
{
    private const double Top = 10,
        Right = 24,
        Bottom = 26,
        MostHeight = 520,
        TickPixels = 70;

    public static Stage Around(IEnumerable<Point2> points, bool yDown = false, double detail = 1)
    {
        Box box = Box.Around([.. points]);
        box = box.X.IsEmpty ? Box.Around(new Point2(0, 0)) : box;
        box = box.X.Max > box.X.Min && box.Y.Max > box.Y.Min ? box : box.Grown(1);
        double across = box.X.Max - box.X.Min,
            up = box.Y.Max - box.Y.Min;
        double left = 30 + Math.Max(Lettering.Width(Number(box.Y.Min, "0")), Lettering.Width(Number(box.Y.Max, "0")));
        double scale = Math.Min((Stage.FullWidth - left - Right) / across, MostHeight / up);
        var origin = new Point2(
            box.X.Min - (left / scale),
            yDown ? box.Y.Min - (Top / scale) : box.Y.Max + (Top / scale)
        );
        var stage = new Stage(
            new Canvas(origin, scale, yDown, detail),
            left + (across * scale) + Right,
            Top + (up * scale) + Bottom,
            "#fff"
        );
        stage.Root.Add(Axes(stage, box, left));
        return stage;
    }

    /// <summary>The ticks lie on a white mount, which hides whatever reaches past the area.</summary>
    private static XElement Axes(Stage stage, Box box, double left)
    {
        double step = Canvas.RoundUp(TickPixels / stage.Canvas.Scale),
            bottom = stage.Height - Bottom;
        IEnumerable<double> Ticks(Interval range) =>
            Enumerable
                .Range(0, 100)
                .Select(i => (Math.Ceiling(range.Min / step) + i) * step)
                .TakeWhile(tick => tick <= range.Max + 1e-9);

        var ink = new Ink(Ink.Faint);
        string window = $"M{Number(left)} {Number(Top)}H{Number(stage.Width - Right)}V{Number(bottom)}H{Number(left)}z";
        return Svg(
            "g",
            ("fill", "#52606d"),
            Svg("path", ("fill", "#fff"), ("fill-rule", "evenodd"), ("d", "M-9999-9999H9999V9999H-9999z" + window)),
            ink.Path(window),
            from tick in Ticks(box.X)
            let x = stage.Canvas.Pixel(new Point2(tick, 0)).X
            select Svg(
                "g",
                ink.Path($"M{Number(x)} {Number(bottom)}v5"),
                Lettering.Line(Number(tick), x, bottom + 15, "middle")
            ),
            from tick in Ticks(box.Y)
            let y = stage.Canvas.Pixel(new Point2(0, tick)).Y
            select Svg(
                "g",
                ink.Path($"M{Number(left)} {Number(y)}h-5"),
                Lettering.Line(Number(tick), left - 8, y, "end")
            )
        );
    }
}
