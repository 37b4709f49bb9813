using System.CommandLine;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Planning;
using LtlPlan.Reports;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan demo</c>.</summary>
internal static class DemoCommand
{
    /// <summary>What rules may speak of.</summary>
    public static string[] Names => [.. new FreewayLoop().SceneAt(FreewayLoop.Start).Names, .. Planner.Signals];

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
                string? page = report.Get(parsed, [parsed.GetValue(spec), roadmap.File(parsed)]);
                Specification? rules = parsed.GetValue(spec) is { } path
                    ? Specification.Load(path, Names, limits.Get(parsed))
                    : null;
                var settings = new PlannerSettings { Labeler = device.Get(parsed) };
                DemoResult result = Run(
                    () => roadmap.Get(parsed, cancellation),
                    live.Get(parsed),
                    parsed.GetValue(seed),
                    parsed.GetValue(queries),
                    rules,
                    settings,
                    cancellation
                );
                if (page is not null)
                {
                    Report.Of(result, cancellation).Save(ReportOption.FileFor(page, "demo"));
                }

                Print(result, parsed.GetValue(json));
                return result is { Reason: null, Collisions: 0, Violations: 0 } ? ExitCode.Done : ExitCode.No;
            }
        );
    }

    /// <summary>The roadmap is asked for last, since building it takes longest.</summary>
    public static DemoResult Run(
        Func<Roadmap> roadmap,
        LiveSettings? live,
        int? seed,
        int? queries,
        Specification? rules,
        PlannerSettings settings,
        CancellationToken cancellation
    )
    {
        int count = Commands.Queries(queries);
        return live is null
            ? FreewayDemo.Run(roadmap(), seed ?? 1, count, rules, settings, cancellation)
            : FreewayDemo.RunLive(roadmap(), live, seed ?? 1, queries, rules, settings, cancellation);
    }

    public static object Describe(DemoResult result)
    {
        Drive drive = result.Drive;
        return new
        {
            Queries = drive.Queries.Count,
            result.Violations,
            result.Collisions,
            result.CollisionsFromBehind,
            QueriesWithoutPlan = drive.Queries.Count(query => !query.Found),
            LateQueries = DriveOutput.LateQueries(drive),
            Transitions = drive.Steps.Count,
            TransitionsFromRoadmap = drive.Steps.Count(step => step.FromRoadmap),
            drive.Metres,
            result.Overtakes,
            result.LaneChanges,
            result.Reason,
            Broken = DriveOutput.Broken(drive),
            drive.Pending,
            Milliseconds = TimeSummary.Of(drive.Queries.Select(query => query.Times)),
        };
    }

    private static void Print(DemoResult result, bool json)
    {
        Drive drive = result.Drive;
        var times = TimeSummary.Of(drive.Queries.Select(query => query.Times));
        HorizonResult[] unplanned = [.. drive.Queries.Where(query => !query.Found)];
        if (json)
        {
            Commands.PrintJson(Describe(result));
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
