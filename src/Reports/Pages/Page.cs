using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>
/// Fills report.html with a story. Every frame is worked out here; the page's script only shows them.
/// </summary>
internal static partial class Page
{
    private const int MostFrames = 3000,
        MostNotes = 6;
    private const double ShortestFrame = 0.05,
        LeastDetail = 1.0 / 512;

    /// <summary>The page at the finest detail, from 1 down, at which it is small enough.</summary>
    public static string Fitted(Func<double, Story> storyAt, int mostBytes, CancellationToken cancellation)
    {
        for (double detail = 1; detail >= LeastDetail; detail /= 2)
        {
            string page = Of(storyAt(detail), cancellation);
            if (Encoding.UTF8.GetByteCount(page) < mostBytes)
            {
                return page;
            }
        }

        throw new InputException($"the scene has too many shapes for a report of {Number(mostBytes / 1e6)} MB");
    }

    private static string Of(Story story, CancellationToken cancellation)
    {
        Stage stage = story.Stage;
        double span = story.Until - story.From;
        double step = Canvas.RoundUp(Math.Max(ShortestFrame, span / (MostFrames * stage.Canvas.Detail)));
        double[] frames =
        [
            .. Enumerable
                .Range(0, (int)Math.Ceiling((span / step) - 1e-6) + 1)
                .Select(i => Math.Min(story.Until, story.From + (i * step))),
        ];
        int opening = story.Succeeded ? 0 : frames.Length - 1;

        List<Track> tracks = [.. stage.Tracks];
        XElement timeline = new Timeline(story, frames, tracks).Draw(),
            legend = Legend(stage);
        tracks.Index().ToList().ForEach(track => track.Item.Element.SetAttributeValue("data-track", track.Index));
        stage.SetTime(frames[opening]);

        // The default encoder escapes '<', so no name can end the script element that holds this.
        string data = JsonSerializer.Serialize(
            new
            {
                times = frames.Select(time => Math.Round(time, 3)),
                opening,
                tracks = tracks.Select(track => new
                {
                    attribute = track.Attribute,
                    changes = Changes(track, frames, cancellation),
                }),
            }
        );
        var parts = new Dictionary<string, string>
        {
            ["title"] = Write(Html("title", $"{story.Title} - ltlplan")),
            ["style"] = $"<style>{Resource("report.css")}</style>",
            ["header"] = Write(Header(story)),
            ["scene"] = Write(Scene(stage)),
            ["legend"] = Write(legend),
            ["timeline"] = Write(timeline),
            ["rules"] = Write(Tables.Rules(story)),
            ["timings"] = Write(Tables.Timings(story.Timings)),
            ["script"] =
                $"<script id=\"frames\" type=\"application/json\">{data}</script>\n"
                + $"<script>{Resource("report.js")}</script>",
        };
        return Fill("report.html", parts);
    }

    /// <summary>A template with each of its slots replaced by the part of that name.</summary>
    public static string Fill(string template, Dictionary<string, string> parts) =>
        Slot().Replace(Resource(template), slot => parts[slot.Groups[1].Value]);

    /// <summary>Pairs of a frame and the value from that frame on.</summary>
    private static IEnumerable<object[]> Changes(Track track, double[] frames, CancellationToken cancellation)
    {
        string? last = null;
        foreach (var (frame, time) in frames.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (track.ValueAt(time) is var value && value != last)
            {
                yield return [frame, last = value];
            }
        }
    }

    private static XElement Header(Story story) =>
        Html(
            "header",
            Html("h1", Lettering.Shorten(story.Title, 200)),
            Html(
                "p",
                ("id", "outcome"),
                (
                    "class",
                    !story.Succeeded ? "bad"
                    : story.Beats.Any(beat => beat.Broken.Count > 0) ? "mixed"
                    : "good"
                ),
                Lettering.Shorten(story.Outcome, 2000)
            ),
            story.Culprits.Count == 0
                ? null
                : Html(
                    "p",
                    ("id", "culprits"),
                    "The search was stopped by: ",
                    Html("b", Lettering.Shorten(string.Join(", ", story.Culprits), 2000))
                ),
            story.Notes.Take(MostNotes).Select(note => Html("p", ("class", "note"), Lettering.Shorten(note, 400)))
        );

    public static XElement Scene(Stage stage) =>
        Svg(
            "svg",
            ("id", "scene"),
            ("viewBox", $"0 0 {Number(stage.Width)} {Number(stage.Height)}"),
            ("role", "img"),
            ("aria-label", "The scene from above"),
            ("style", $"background:{stage.Backdrop}"),
            ("font-family", Lettering.Font),
            ("font-size", Lettering.Size),
            stage.Root
        );

    private static XElement Legend(Stage stage) =>
        Html(
            "div",
            ("id", "legend"),
            stage.Legend.Select(
                (entry, i) =>
                {
                    entry.Layer?.SetAttributeValue("data-layer", i);
                    return Html(
                        "label",
                        entry.Layer is null
                            ? null
                            : Html("input", ("type", "checkbox"), ("checked", "checked"), ("value", i)),
                        Svg("svg", ("width", 20), ("height", 12), ("aria-hidden", "true"), entry.Ink.Swatch(0, 0)),
                        Lettering.Shorten(entry.Label, 80)
                    );
                }
            )
        );

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"<!-- (\w+) -->")]
    private static partial Regex Slot();
}
