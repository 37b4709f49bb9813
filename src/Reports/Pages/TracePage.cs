using System.Xml.Linq;
using LtlPlan.Automata;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>The page of a monitored trace: its verdict, its plots and its violations.</summary>
internal static class TracePage
{
    private const int MostViolations = 200,
        MostRules = 200;

    public static string Of(Inspection inspection, string title, CancellationToken cancellation)
    {
        RuleMonitor monitor = inspection.Monitor;
        var parts = new Dictionary<string, string>
        {
            ["title"] = Write(Html("title", $"{title} - ltlplan")),
            ["style"] = $"<style>{Page.Resource("report.css")}{Page.Resource("report.trace.css")}</style>",
            ["header"] = Write(Header(monitor, title)),
            ["plots"] = Write(
                monitor.Steps == 0
                    ? Html("p", "The trace has no rows.")
                    : new TracePlots(inspection, cancellation).Draw()
            ),
            ["rules"] = Write(Rules(inspection)),
            ["violations"] = Write(Violations(inspection.Violations)),
        };
        return Page.Fill("report.trace.html", parts);
    }

    private static XElement Header(RuleMonitor monitor, string title) =>
        Html(
            "header",
            Html("h1", Lettering.Shorten(title, 200)),
            Html(
                "p",
                ("id", "outcome"),
                ("class", Mood(monitor.Verdict)),
                monitor is { DecidingRule: { } rule, DecidingRow: { } row }
                    ? $"{monitor.Verdict} at {row.Place}: {Lettering.Shorten(rule.Name, 200)}"
                    : $"{monitor.Verdict} after {monitor.Steps} steps"
            )
        );

    private static string? Mood(Verdict verdict) =>
        verdict switch
        {
            Verdict.Violated => "bad",
            Verdict.Satisfied => "good",
            _ => null,
        };

    private static XElement Rules(Inspection inspection)
    {
        var counts = inspection.Violations.CountBy(violation => violation.Rule).ToDictionary();
        return Listing(
            ["rule", "formula", "verdict", "violations"],
            [.. inspection.Specification.Rules.Zip(inspection.Monitor.Verdicts)],
            MostRules,
            pair =>
                [
                    Html("td", Lettering.Shorten(pair.First.Name, 80)),
                    Html("td", Html("code", Lettering.Shorten(pair.First.Text, 400))),
                    Html("td", ("class", Mood(pair.Second)), pair.Second.ToString().ToLowerInvariant()),
                    Html("td", $"{counts.GetValueOrDefault(pair.First)}"),
                ]
        );
    }

    private static XElement Violations(IReadOnlyList<Violation> violations) =>
        violations.Count == 0
            ? Html("p", "No row violates a rule.")
            : Listing(
                ["rule", "began at", "lasted to", "decided at"],
                violations,
                MostViolations,
                violation =>
                    [
                        Html("td", Lettering.Shorten(violation.Rule.Name, 80)),
                        Html("td", Lettering.Shorten(violation.First.ToString(), 300)),
                        Html("td", violation.Last.Place),
                        Html("td", violation.Decided.Place),
                    ]
            );

    private static XElement Listing<T>(string[] heads, IReadOnlyList<T> items, int most, Func<T, XElement[]> cells) =>
        Html(
            "div",
            Tables.Table(heads, items.Take(most).Select(item => Html("tr", cells(item).AsEnumerable()))),
            items.Count > most ? Html("p", ("class", "note"), $"These are the first {most} of {items.Count}.") : null
        );
}
