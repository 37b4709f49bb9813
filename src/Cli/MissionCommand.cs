using System.Text.Json;
using LtlPlan.Labeling;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Reports;
using LtlPlan.Workspace;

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
        Func<TiledMatrix, ILabeler>? newLabeler,
        CancellationToken cancellation
    )
    {
        var settings = new SearchSettings { ListRefusals = report is not null, MaxProductStates = productStates };
        MissionResult result = RoadmapOptions.WithProgress(progress =>
            Plan(path, limits, settings, newLabeler, progress, cancellation)
        );
        if (report is not null)
        {
            Report.Of(result, Path.GetFileName(path), cancellation).Save(ReportOption.FileFor(report, path));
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

    private static MissionResult Plan(
        string path,
        Limits limits,
        SearchSettings settings,
        Func<TiledMatrix, ILabeler>? newLabeler,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var mission = Mission.Load(path, limits);
        try
        {
            using var planner = new MissionPlanner(mission, settings, newLabeler, progress, cancellation);
            return planner.Plan(cancellation);
        }
        catch (InputException e) when (!e.Message.StartsWith(path, StringComparison.Ordinal))
        {
            throw InputException.In(path, e.Message);
        }
    }

    private static object Describe(MissionResult result)
    {
        static double[] Pose(Waypoint at) => [Math.Round(at.X, 9), Math.Round(at.Y, 9), Math.Round(at.Heading, 9)];

        var (mission, plan, why) = result;
        return new
        {
            Status = result.Found ? "planned" : "no-plan",
            Reason = why?.Message,
            Cause = why is null ? null : JsonNamingPolicy.KebabCaseLower.ConvertName(why.Kind.ToString()),
            Rules = why?.Rules.Select(rule => rule.Name) ?? [],
            Regions = why?.Propositions ?? [],
            plan?.Cost,
            plan?.CycleCost,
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
        };
    }
}
