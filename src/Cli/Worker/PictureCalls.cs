using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Reports;
using LtlPlan.Teams;
using LtlPlan.Workspace;

namespace LtlPlan.Cli;

/// <summary>Python's calls that draw. Each gives text, or with a path, writes a file.</summary>
internal static class PictureCalls
{
    public static string? Picture(Call call)
    {
        Picture picture = call.Object<object>() switch
        {
            Formula formula => Reports.Picture.Of(formula),
            Automaton automaton => Reports.Picture.Of(automaton, call.Cancellation),
            PlannedGraph graph => Reports.Picture.Of(graph.System, graph.Plan),
            Roadmap roadmap => Reports.Picture.Of(roadmap),
            PlannedQuery query => Labelled(query),
            OccupancyMap map => Reports.Picture.Of(map),
            Mission mission => Reports.Picture.Of(mission),
            MissionResult result => Reports.Picture.Of(result),
            Team team => Reports.Picture.Of(team),
            TeamResult result => Reports.Picture.Of(result),
            DemoResult result => Reports.Picture.Of(result, call.Number("time") ?? 0),
            ScenarioResult result => Reports.Picture.Of(result, call.Number("time") ?? 0),
            var other => throw new InvalidOperationException($"There is no picture of {other.GetType()}."),
        };
        return Deliver(call, picture.Save, picture.ToSvg);
    }

    public static string? Report(Call call)
    {
        Report report = call.Object<object>() switch
        {
            Inspection inspection => Reports.Report.Of(inspection, cancellation: call.Cancellation),
            MissionResult result => Reports.Report.Of(result, cancellation: call.Cancellation),
            OccupancyMap map => Reports.Report.Of(map),
            TeamResult result => Reports.Report.Of(result, cancellation: call.Cancellation),
            DemoResult result => Reports.Report.Of(result, call.Cancellation),
            ScenarioResult result => Reports.Report.Of(result, call.Cancellation),
            var other => throw new InvalidOperationException($"There is no report of {other.GetType()}."),
        };
        return Deliver(call, report.Save, report.ToHtml);
    }

    private static string? Deliver(Call call, Action<string> save, Func<string> text)
    {
        if (call.TextOrNull("path") is not { } path)
        {
            return text();
        }

        save(path);
        return null;
    }

    private static Picture Labelled(PlannedQuery query)
    {
        using var labeled = new LabeledRoadmap(query.Roadmap, query.Scene.Names);
        labeled.Relabel(query.Scene, new Frame(query.Start.X, query.Start.Y, query.Start.Heading, query.Start.Time));
        return Reports.Picture.Of(labeled, query.Scene, query.Plan);
    }
}
