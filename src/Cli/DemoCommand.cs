using System.CommandLine;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Planning;
using LtlPlan.Reports;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan demo</c>.</summary>
internal static class DemoCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "demo",
            "Drive a circular freeway through random traffic, by replanning.",
            "ltlplan demo --seed 7 --report demo.html"
        );
        Option<int?> seed = command.Option<int?>("--seed", "N", "Chooses the traffic. The default is 1.");
        Option<int?> queries = command.Option<int?>(
            "--queries",
            "Q",
            "How often to plan. The default is 150, or with --live, as often as takes five minutes."
        );
        Option<string?> spec = command.Option<string?>("--spec", "F.ltl", "Drive under these rules, not the paper's.");
        var report = new ReportOption(command, "Write a page that plays the drive.");
        var (roadmap, device, json) = (new RoadmapOptions(command), new DeviceOption(command), command.Json());
        var (limits, live) = (new LimitOptions(command), new LiveOptions(command));
        return command.Runs(
            (parsed, cancellation) =>
            {
                int count = Commands.Queries(parsed.GetValue(queries));
                string? page = report.Get(parsed, [parsed.GetValue(spec), roadmap.File(parsed)]);
                Specification? rules = parsed.GetValue(spec) is { } path
                    ? Specification.Load(
                        path,
                        [.. new FreewayLoop().SceneAt(FreewayLoop.Start).Names, .. Planner.Signals],
                        limits.Get(parsed)
                    )
                    : null;
                var settings = new PlannerSettings { Labeler = device.Get(parsed) };
                int traffic = parsed.GetValue(seed) ?? 1;
                DemoResult result = live.Get(parsed) is { } driving
                    ? FreewayDemo.RunLive(
                        roadmap.Get(parsed, cancellation),
                        driving,
                        traffic,
                        parsed.GetValue(queries),
                        rules,
                        settings,
                        cancellation
                    )
                    : FreewayDemo.Run(roadmap.Get(parsed, cancellation), traffic, count, rules, settings, cancellation);
                if (page is not null)
                {
                    Report.Of(result, cancellation).Save(ReportOption.FileFor(page, "demo"));
                }

                Print(result, parsed.GetValue(json));
                return result is { Reason: null, Collisions: 0, Violations: 0 } ? ExitCode.Done : ExitCode.No;
            }
        );
    }

    private static void Print(DemoResult result, bool json)
    {
        Drive drive = result.Drive;
        var times = TimeSummary.Of(drive.Queries.Select(query => query.Times));
        HorizonResult[] unplanned = [.. drive.Queries.Where(query => !query.Found)];
        if (json)
        {
            Commands.PrintJson(
                new
                {
                    Queries = drive.Queries.Count,
                    result.Violations,
                    result.Collisions,
                    result.CollisionsFromBehind,
                    QueriesWithoutPlan = unplanned.Length,
                    LateQueries = DriveOutput.LateQueries(drive),
                    Transitions = drive.Steps.Count,
                    TransitionsFromRoadmap = drive.Steps.Count(step => step.FromRoadmap),
                    drive.Metres,
                    result.Overtakes,
                    result.LaneChanges,
                    result.Reason,
                    Broken = DriveOutput.Broken(drive),
                    drive.Pending,
                    Milliseconds = times,
                }
            );
            return;
        }

        Console.WriteLine(
            $"{drive.Queries.Count} queries: drove {drive.Metres:0} m, overtook {result.Overtakes} vehicles, "
                + $"changed lane {result.LaneChanges} times."
        );
        string behind = result.CollisionsFromBehind > 0 ? $" ({result.CollisionsFromBehind} from behind)" : "";
        Console.WriteLine($"{result.Collisions} collisions{behind}, {result.Violations} violated rules.");
        DriveOutput.PrintBroken(drive);
        Console.WriteLine($"A query took {times.Median:0.0} ms in the median, and {times.Worst:0.0} ms at worst.");
        if (result.Reason is not null)
        {
            Console.WriteLine($"No plan at the last query: {result.Reason}.");
        }
        else if (unplanned is [var first, ..])
        {
            Console.WriteLine(
                $"The car braked at {unplanned.Length} queries that had no plan, "
                    + $"first at {first.StartTime:0.##} s: {first.Reason}."
            );
        }
    }
}
