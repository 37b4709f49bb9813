using System.Text.Json;
using LtlPlan.Abstraction;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Reports;

namespace LtlPlan.Cli;

/// <summary>The part of <c>ltlplan plan</c> that takes a mission file.</summary>
internal static class MissionCommand
{
    internal static int Run(
        string path,
        Limits limits,
        int productStates,
        bool json,
        string? report,
        string? export,
        CancellationToken cancellation
    )
    {
        Func<MissionPlan, string>? format = export is null ? null : FormatOf(export);
        var settings = new SearchSettings { ListRefusals = report is not null, MaxProductStates = productStates };
        MissionResult result = Plan(path, limits, settings, cancellation);
        if (report is not null)
        {
            Report.Of(result, Path.GetFileName(path), cancellation).Save(ReportOption.FileFor(report, path));
        }

        if (format is not null && result.Found)
        {
            AtomicFile.WriteText(export!, format(result.Plan));
        }

        Commands.Warn(result.Warnings);
        if (json)
        {
            Commands.PrintJson(Describe(result));
        }
        else
        {
            Console.WriteLine(result);
        }

        return result.Found ? ExitCode.Done : ExitCode.No;
    }

    internal static Func<MissionPlan, string> FormatOf(string export) =>
        Path.GetExtension(export).ToUpperInvariant() switch
        {
            ".CSV" or "" => plan => plan.ToCsv(),
            ".YAML" or ".YML" => plan => plan.ToNav2Waypoints(),
            _ => throw InputException.In(export, "--export writes .csv, or .yaml for Nav2's waypoint follower"),
        };

    internal static double[] Row(TimedPose at) =>
        [Math.Round(at.Time, 9), Math.Round(at.X, 9), Math.Round(at.Y, 9), Math.Round(at.Heading, 9)];

    internal static MissionEvent Rounded(MissionEvent one) => one with { Time = Math.Round(one.Time, 9) };

    /// <summary>A broken rule of a plan that has no poses to say where.</summary>
    internal static object Describe(BrokenRule broken) =>
        new
        {
            Rule = broken.Rule.Name,
            broken.Rule.Priority,
            broken.GivenUp,
            broken.Duration,
            broken.CycleDuration,
        };

    private static MissionResult Plan(
        string path,
        Limits limits,
        SearchSettings settings,
        CancellationToken cancellation
    )
    {
        var mission = Mission.Load(path, limits);
        try
        {
            using var planner = new MissionPlanner(mission, settings, cancellation: cancellation);
            return planner.Plan(cancellation);
        }
        catch (InputException e) when (!e.Message.StartsWith(path, StringComparison.Ordinal))
        {
            throw InputException.In(path, e.Message);
        }
    }

    internal static object Describe(MissionResult result)
    {
        static double[] Pose(Waypoint at) => [Math.Round(at.X, 9), Math.Round(at.Y, 9), Math.Round(at.Heading, 9)];

        static IEnumerable<string?> Nodes(IEnumerable<MissionStep> steps) =>
            steps.Where(step => step.Edge is not null).Select(step => step.Node);

        var (mission, plan, why) = result;
        return new
        {
            Status = result.Found ? "planned" : "no-plan",
            Reason = why?.Message,
            Cause = why is null ? null : JsonNamingPolicy.KebabCaseLower.ConvertName(why.Kind.ToString()),
            Rules = why?.Rules.Select(rule => rule.Name) ?? [],
            Regions = why?.Propositions ?? [],
            Late = why?.Lateness,
            plan?.Cost,
            plan?.CycleCost,
            plan?.Seconds,
            plan?.CycleSeconds,
            plan?.Optimal,
            plan?.LowerBound,
            Broken = plan?.Broken.Select(broken => new
            {
                Rule = broken.Rule.Name,
                broken.Rule.Priority,
                broken.GivenUp,
                broken.Duration,
                broken.CycleDuration,
                Where = plan.Stretches(broken)
                    .Select(stretch => new { From = Pose(stretch.From), To = Pose(stretch.To) }),
            })
                ?? [],
            Map = new
            {
                Free = mission.Map.Count(Occupancy.Free),
                Occupied = mission.Map.Count(Occupancy.Occupied),
                Unknown = mission.Map.Count(Occupancy.Unknown),
            },
            result.Warnings,
            result.ProductStates,
            Milliseconds = new
            {
                Roadmap = result.Times.Roadmap.TotalMilliseconds,
                Label = result.Times.Label.TotalMilliseconds,
                Search = result.Times.Search.TotalMilliseconds,
            },
            Path = plan?.PathWaypoints.Select(Pose) ?? [],
            Cycle = plan?.CycleWaypoints.Select(Pose) ?? [],
            Trajectory = plan?.Trajectory.Select(Row) ?? [],
            CycleTrajectory = plan?.CycleTrajectory.Select(Row) ?? [],
            Events = plan?.Events.Select(Rounded) ?? [],
            Nodes = mission.StartNode is null || plan is null ? [] : Nodes(plan.Path).Prepend(mission.StartNode),
            CycleNodes = Nodes(plan?.Cycle ?? []),
        };
    }
}
