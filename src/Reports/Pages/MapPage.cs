using System.Text.Json;
using LtlPlan.Missions;
using LtlPlan.Workspace;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>The page of a map, with a grid, on which a user reads coordinates off and drags out regions.</summary>
internal static class MapPage
{
    private const double GridPixels = 30;

    public static string Of(OccupancyMap map, Stage stage, string title)
    {
        Canvas canvas = stage.Canvas;
        double step = Canvas.RoundUp(Math.Max(GridPixels / canvas.Scale, map.IsInCells ? 1 : 0));
        var far = new Point2(
            canvas.Origin.X + (stage.Width / canvas.Scale),
            canvas.Origin.Y + (stage.Height / (canvas.YDown ? canvas.Scale : -canvas.Scale))
        );
        IEnumerable<double> Lines(double from, double to) =>
            Enumerable
                .Range(0, (int)(Math.Abs(to - from) / step) + 1)
                .Select(i => (Math.Ceiling(Math.Min(from, to) / step) + i) * step);
        stage.Still(
            null,
            new Ink("#3b7bf5", 0.5) { Opacity = 0.45 },
            canvas.Lines(
                Lines(canvas.Origin.X, far.X).Select(x => new Point2[] { new(x, canvas.Origin.Y), new(x, far.Y) })
            )
                + canvas.Lines(
                    Lines(canvas.Origin.Y, far.Y).Select(y => new Point2[] { new(canvas.Origin.X, y), new(far.X, y) })
                )
        );
        stage.SetTime(0);
        string view = JsonSerializer.Serialize(
            new
            {
                x = canvas.Origin.X,
                y = canvas.Origin.Y,
                scale = canvas.Scale,
                down = canvas.YDown,
                digits = map.IsInCells ? 1 : Math.Max(2, (int)Math.Ceiling(-Math.Log10(map.Resolution))),
            }
        );
        var parts = new Dictionary<string, string>
        {
            ["title"] = Write(Html("title", $"{title} - ltlplan")),
            ["style"] = $"<style>{Page.Resource("report.css")}</style>",
            ["header"] = Write(
                Html(
                    "header",
                    Html("h1", Lettering.Shorten(title, 200)),
                    Html(
                        "p",
                        $"{map}. The grid's lines are {Number(step, "0.####")} {(map.IsInCells ? "cells" : "m")} apart."
                    ),
                    map.Warnings.Select(note => Html("p", ("class", "note"), Lettering.Shorten(note, 400)))
                )
            ),
            ["scene"] = Write(Page.Scene(stage)),
            ["script"] =
                $"<script id=\"view\" type=\"application/json\">{view}</script>\n"
                + $"<script>{Page.Resource("report.map.js")}</script>",
        };
        return Page.Fill("report.map.html", parts);
    }
}
