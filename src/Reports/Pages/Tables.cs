using System.Xml.Linq;
using LtlPlan.Automata;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>The tables of a report.</summary>
internal static class Tables
{
    private const int MostRules = 200;

    public static XElement Rules(Story story)
    {
        XElement Verdict(Rule rule)
        {
            double seconds = story
                .Beats.Where(beat => beat.Broken.Contains(rule.Name))
                .Sum(beat => beat.Until - beat.From);
            return story.Culprits.Contains(rule.Name) ? Html("td", ("class", "bad"), "stopped the search")
                : story.GivenUp.Contains(rule.Name) ? Html("td", ("class", "bad"), "given up")
                : seconds > 0 ? Html("td", ("class", "bad"), $"broken for {Number(seconds)} s")
                : story.Pending.Contains(rule.Name) ? Html("td", "still open at the end")
                : Html("td", story.Beats.Count > 0 ? "kept" : "");
        }

        return Table(
            ["rule", "formula", "priority", "outcome"],
            story
                .Rules.Take(MostRules)
                .Select(rule =>
                    Html(
                        "tr",
                        Html("td", Lettering.Shorten(rule.Name, 80)),
                        Html("td", Html("code", Lettering.Shorten(rule.Text, 400))),
                        Html("td", rule.Priority is { } priority ? $"{priority}" : "hard"),
                        Verdict(rule)
                    )
                )
        );
    }

    public static XElement Timings(IReadOnlyList<Timing> timings)
    {
        static double Median(Timing timing) => timing.Times.Order().ElementAt(timing.Times.Count / 2).TotalMilliseconds;

        if (timings.Count == 0)
        {
            return Html("p", "No query was made.");
        }

        bool several = timings[0].Times.Count > 1;
        double longest = Math.Max(1e-9, timings.Max(Median));
        return Table(
            several ? ["stage", "median, ms", "worst, ms", ""] : ["stage", "ms", ""],
            timings.Select(timing =>
                Html(
                    "tr",
                    Html("td", timing.Stage),
                    Html("td", Number(Median(timing), "0.0")),
                    several ? Html("td", Number(timing.Times.Max().TotalMilliseconds, "0.0")) : null,
                    Html(
                        "td",
                        ("class", "bar"),
                        Html("i", ("style", $"width:{Number(100 * Median(timing) / longest)}%"))
                    )
                )
            )
        );
    }

    public static XElement Table(string[] heads, IEnumerable<XElement> rows) =>
        Html("table", Html("thead", Html("tr", heads.Select(head => Html("th", head)))), Html("tbody", rows));
}
