using System.Text.Json;
using LtlPlan.Abstraction;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Reports;
using LtlPlan.Teams;

namespace LtlPlan.Cli;

/// <summary>The part of <c>ltlplan plan</c> that takes the mission file of a team.</summary>
internal static class TeamCommand
{
    // A day, which is far inside what a TimeSpan holds.
    private const double MaxTimeLimit = 86_400;

    public static TimeSpan? TimeLimit(double? seconds) =>
        seconds switch
        {
            null => null,
            >= 0 and <= MaxTimeLimit => TimeSpan.FromSeconds(seconds.Value),
            _ => throw new InputException($"--time-limit must be from 0 to {MaxTimeLimit} seconds"),
        };

    public static int Run(
        string path,
        Limits limits,
        TeamSettings settings,
        bool json,
        string? report,
        string? export,
        CancellationToken cancellation
    )
    {
        if (Path.GetExtension(export)?.ToUpperInvariant() is not (null or ".CSV" or ""))
        {
            throw InputException.In(
                export!,
                "for a team, --export writes only .csv: robots that followed waypoints without their times could collide"
            );
        }

        TeamResult result = Plan(Team.Load(path, limits), path, settings, cancellation);
        if (report is not null)
        {
            Report.Of(result, Path.GetFileName(path), cancellation).Save(ReportOption.FileFor(report, path));
        }

        if (export is not null && result.Found)
        {
            AtomicFile.WriteText(export, result.Plan.ToCsv());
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

    private static TeamResult Plan(Team team, string path, TeamSettings settings, CancellationToken cancellation)
    {
        try
        {
            return team.Plan(settings, cancellation);
        }
        catch (InputException e) when (!e.Message.StartsWith(path, StringComparison.Ordinal))
        {
            throw InputException.In(path, e.Message);
        }
    }

    public static object Describe(TeamResult result)
    {
        var (_, plan, why) = result;
        return new
        {
            Status = result.Found ? "planned" : "no-plan",
            Proven = result.Found ? (bool?)null : result.Proven,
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
            Broken = plan?.Broken.Select(MissionCommand.Describe) ?? [],
            RulesAtRisk = plan?.RulesAtRisk.Select(rule => rule.Name) ?? [],
            result.Warnings,
            Milliseconds = new { Search = result.Elapsed.TotalMilliseconds },
            Waits = plan?.Waits ?? [],
            Robots = (plan?.Robots ?? []).ToDictionary(robot => robot.Name, Describe),
        };
    }

    private static object Describe(RobotPlan robot) =>
        new
        {
            robot.Length,
            robot.CycleLength,
            Events = robot.Events.Select(MissionCommand.Rounded),
            Trajectory = robot.Trajectory.Select(MissionCommand.Row),
            CycleTrajectory = robot.CycleTrajectory.Select(MissionCommand.Row),
        };
}
