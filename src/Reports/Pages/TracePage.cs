using System.Xml.Linq;
using LtlPlan.Automata;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>The page of a monitored trace: its verdict, its plots and its violations.</summary>
internal static class TracePage
{
    private const int MostViolations = 200,
        MostRules = 200;

    public static string Of(Inspection inspection, TracePlots? plots, string title)
    {
        RuleMonitor monitor = inspection.Monitor;
        var parts = new Dictionary<string, string>
        {
            ["title"] = Write(Html("title", $"{title} - ltlplan")),
            ["style"] = $"<style>{Page.Resource("report.css")}{Page.Resource("report.trace.css")}</style>",
            ["header"] = Write(Header(monitor, title)),
            ["plots"] = Write(plots is null ? Html("p", "The trace has no rows.") : Plots(plots)),
            ["rules"] = Write(Rules(inspection)),
            ["violations"] = Write(Violations(inspection.Violations)),
        };
        return Page.Fill("report.trace.html", parts);
    }

    public static string Outcome(RuleMonitor monitor) =>
        monitor is { DecidingRule: { } rule, DecidingRow: { } row }
            ? $"{monitor.Verdict} at {row.Place}: {Lettering.Shorten(rule.Name, 200)}"
            : $"{monitor.Verdict} after {monitor.Steps} steps";

    private static XElement Header(RuleMonitor monitor, string title) =>
        Html(
            "header",
            Html("h1", Lettering.Shorten(title, 200)),
            Html("p", ("id", "outcome"), ("class", Mood(monitor.Verdict)), Outcome(monitor))
        );

    private static XElement Plots(TracePlots plots)
    {
        var ticks = plots.Ticks().Select(tick => Html("span", ("style", $"left:{Percent(tick.Share)}"), tick.Text));
        return Html(
            "div",
            ("id", "plots"),
            Html("div", ("class", "row axis"), Html("span", plots.Unit), Html("div", ticks)),
            Html("h3", TracePlots.RulesHeading),
            plots.Rules.Select(Row),
            Html("h3", TracePlots.SignalsHeading),
            plots.Signals.Select(Row),
            plots.Note is null ? null : Html("p", ("class", "note"), plots.Note)
        );
    }

    private static XElement Row(Strip strip)
    {
        const double Width = TracePlots.Width;
        var texts =
            from run in strip.Texts
            let text = Lettering.Shorten(run.Value, 80)
            let place = $"left:{Percent(run.From / Width)};width:{Percent(run.Length / Width)}"
            select Html("i", ("style", place), ("title", text), text);
        XElement[] scale = strip.Scale is var (high, low)
            ? [Html("small", ("class", "high"), high), Html("small", ("class", "low"), low)]
            : [];
        XElement drawing = Svg(
            "svg",
            ("viewBox", $"0 0 {TracePlots.Width} {TracePlots.Height}"),
            ("preserveAspectRatio", "none"),
            ("aria-hidden", "true"),
            strip.Drawing
        );
        string name = Lettering.Shorten(strip.Name, 200),
            kind = strip.Scale is null ? "bands" : "chart";
        return Html(
            "div",
            ("class", strip.IsTruth ? $"row {kind} truth" : $"row {kind}"),
            Html("span", ("class", "name"), ("title", name), Lettering.Shorten(name, 80)),
            Html("div", ("class", "track"), drawing, texts, scale)
        );
    }

    private static string Percent(double share) => $"{Number(100 * share)}%";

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
            : Listing(["rule", "began at", "lasted to", "decided at"], violations, MostViolations, violation =>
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
