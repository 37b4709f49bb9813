using System.Xml.Linq;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>Rows over one axis of time: a chart for each series, and bands for each rule and proposition.</summary>
internal sealed class Timeline(Story story, double[] frames, List<Track> tracks)
{
    private const double ChartWidth = 1000,
        ChartHeight = 100;

    private readonly double[] starts = [.. story.Beats.Select(beat => beat.From)];

    /// <summary>How a row looks on a transition, or null where it is empty.</summary>
    private delegate (string Kind, string Text)? Look(Beat beat);

    public XElement Draw() =>
        story.Beats.Count == 0
            ? Html("p", "Nothing was driven, so there is no timeline.")
            : Html(
                "div",
                ("id", "timeline"),
                Axis(),
                story.CycleFrom is { } cycle
                    ? Bands("leg", beat => beat.From < cycle ? ("even", "path") : ("odd", "cycle"))
                    : null,
                story.Series.Select(Chart),
                story.Lanes is [] ? null : Html("h3", "Robots: in colour while they drive, and underlined in a region"),
                Canvas.Thin(story.Lanes, 128).Select(Spells),
                Section(
                    "Rules, with what each waits for after the transition",
                    "Rules whose rows never change",
                    [.. story.Rules.Select((rule, r) => (rule.Name, (Look)(beat => StateOf(beat, r))))]
                ),
                Section(
                    "Propositions",
                    "Propositions that never hold",
                    [
                        .. story.Propositions.Select(name =>
                            (name, (Look)(beat => beat.Labels.Contains(name) ? ("holds", "true") : null))
                        ),
                    ]
                )
            );

    private (string, string) StateOf(Beat beat, int rule) =>
        beat.Broken.Contains(story.Rules[rule].Name) ? ("broken", "broken")
        : beat.Awaited[rule] is { } condition ? ("waits", $"waits for {Lettering.Shorten(condition, 80)}")
        : ("even", "kept");

    /// <summary>Rows under a heading. Those with nothing to show are folded away.</summary>
    private object?[] Section(string heading, string folded, (string Name, Look Look)[] rows)
    {
        bool IsDull(Look describe) =>
            describe(story.Beats[0]) is var first and (null or ("even" or "odd", _))
            && story.Beats.All(beat => describe(beat) == first);
        var dull = rows.ToLookup(row => IsDull(row.Look));
        XElement[] Rows(bool isDull) =>
            [.. Canvas.Thin([.. dull[isDull]], 128).Select(row => Bands(row.Name, row.Look))];
        return
        [
            Html("h3", heading),
            Rows(false),
            dull[true].Any() ? Html("details", Html("summary", $"{folded} ({dull[true].Count()})"), Rows(true)) : null,
        ];
    }

    private double Share(double time) => (time - story.From) / Math.Max(1e-9, story.Until - story.From);

    private string Percent(double time) => Number(100 * Share(time), "0.###") + "%";

    private XElement Axis()
    {
        double step = Canvas.RoundUp(Math.Max(1e-3, story.Until - story.From) / 10);
        var ticks = Enumerable
            .Range(0, 12)
            .Select(i => (Math.Ceiling(story.From / step) + i) * step)
            .Where(tick => tick <= story.Until);
        return Html(
            "div",
            ("class", "row axis"),
            Html("span", "seconds"),
            Html("div", ticks.Select(tick => Html("span", ("style", $"left:{Percent(tick)}"), Number(tick)))),
            Html("span")
        );
    }

    private XElement Row(string name, string kind, object content, Func<double, string> valueAt)
    {
        XElement now = Html("span", ("class", "now"));
        tracks.Add(new Track(now, null, valueAt));
        return Html(
            "div",
            ("class", $"row {kind}"),
            Html("span", ("class", "name"), ("title", Lettering.Shorten(name, 200)), Lettering.Shorten(name, 80)),
            Html("div", ("class", "track"), content),
            now
        );
    }

    /// <summary>Transitions that are alike and follow each other share a band.</summary>
    private XElement Bands(string name, Look describe)
    {
        List<(double From, double Until, (string Kind, string Text)? Look)> runs = [];
        foreach (Beat beat in story.Beats)
        {
            if (runs is [.., var last] && last.Look == describe(beat))
            {
                runs[^1] = last with { Until = beat.Until };
            }
            else
            {
                runs.Add((beat.From, beat.Until, describe(beat)));
            }
        }

        var bands =
            from run in Canvas.Thin([.. runs.Where(run => run.Look is not null)], 2000 * story.Stage.Canvas.Detail)
            let look = run.Look!.Value
            let share = Share(run.Until) - Share(run.From)
            select Html(
                "i",
                ("class", look.Kind),
                look.Kind == "waits" ? ("title", look.Text) : null,
                ("style", $"left:{Percent(run.From)};width:{Number(100 * share, "0.###")}%"),
                share > 0.07 && look.Kind != "holds" ? look.Text : null
            );
        return Row(name, "bands", bands, time => describe(story.Beats[Trip.IndexAt(starts, time)])?.Text ?? "false");
    }

    private XElement Spells(Lane lane)
    {
        double[] begins = [.. lane.Spells.Select(spell => spell.From)];
        static string Describe(Spell spell) =>
            spell.Regions != "" ? spell.Regions
            : spell.Drives ? "drives"
            : "stands";
        var bands =
            from spell in Canvas.Thin(lane.Spells, 500 * story.Stage.Canvas.Detail)
            let share = Share(spell.Until) - Share(spell.From)
            select Html(
                "i",
                spell.Regions == "" ? null : ("class", "within"),
                ("title", Describe(spell)),
                (
                    "style",
                    $"left:{Percent(spell.From)};width:{Number(100 * share, "0.###")}%;"
                        + (spell.Drives ? $"background:{lane.Colour}" : "")
                ),
                share > 0.05 ? spell.Regions : null
            );
        return Row(lane.Name, "lane", bands, time => Describe(lane.Spells[Trip.IndexAt(begins, time)]));
    }

    private XElement Chart(Series series)
    {
        double[] values = [.. frames.Select(series.ValueAt)];
        double low = Math.Min(0, values.Min()),
            high = Math.Max(0, values.Max());
        high = high - low < 0.1 ? low + 0.1 : high;
        double Height(double value) => ChartHeight * (0.06 + (0.88 * (high - value) / (high - low)));

        string line = new Canvas(default, 1, YDown: true).Line(
            frames.Zip(values, (t, v) => new Workspace.Point2(ChartWidth * Share(t), Height(v)))
        );
        object[] chart =
        [
            Svg(
                "svg",
                ("viewBox", $"0 0 {ChartWidth} {ChartHeight}"),
                ("preserveAspectRatio", "none"),
                ("aria-hidden", "true"),
                new Ink("#cbd2d9").Path($"M0 {Number(Height(0))}h{ChartWidth}"),
                new Ink(Ink.PlanBlue, 1.5).Path(line)
            ),
            Html("small", ("class", "high"), Number(high, "0.#")),
            Html("small", ("class", "low"), Number(low, "0.#")),
        ];
        return Row(series.Name, "chart", chart, time => $"{Number(series.ValueAt(time), "0.0")} {series.Unit}");
    }
}
