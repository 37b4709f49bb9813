using LtlPlan.Driving;
using LtlPlan.Reports;

namespace LtlPlan.Cli;

/// <summary>
/// Plans scenario files with one planner, which is made when the first has been read, and prints the results.
/// </summary>
internal sealed class ScenarioRun(
    Func<ScenarioPlanner> newPlanner,
    bool json,
    string? report,
    CancellationToken cancellation
) : IDisposable
{
    private readonly Lazy<ScenarioPlanner> planner = new(newPlanner);

    public int One(string path, string? solutionPath)
    {
        Scenario scenario = Read(path);
        ScenarioResult result = Solve(
            scenario,
            solutionPath is not null && Directory.Exists(solutionPath) ? Within(solutionPath, path) : solutionPath
        );
        if (json)
        {
            Commands.PrintJson(Describe(result));
        }
        else if (result.Solution is { } solution)
        {
            Console.WriteLine(
                $"planned: {scenario.Id}, problem {result.Problem!.Id}, "
                    + $"{solution.States.Count} states over {result.Drive.Metres:0.0} m"
            );
            DriveOutput.PrintSteps(result.Drive);
            DriveOutput.PrintBroken(result.Drive);
        }
        else
        {
            Console.WriteLine($"no-plan: {result.Reason}");
        }

        return result.Found ? ExitCode.Done : ExitCode.No;
    }

    /// <summary>Goes on past a bad file. The status is the worst of all.</summary>
    public int Many(string[] paths, string? folder)
    {
        foreach (string output in new[] { folder, report }.OfType<string>())
        {
            PrepareFolder(output, paths);
        }

        int width = paths.Max(path => Path.GetFileName(path).Length),
            solved = 0,
            bad = 0;
        void Row(string file, string status, string rest)
        {
            if (!json)
            {
                Console.WriteLine($"{Path.GetFileName(file).PadRight(width)}  {status,-7}  {rest}".TrimEnd());
            }
        }

        Row("file", "status", "queries  median ms  worst ms  broken rules, or reason");
        List<object> described = [];
        List<Planning.QueryTimes> all = [];
        foreach (string path in paths)
        {
            try
            {
                ScenarioResult result = Solve(Read(path), folder is null ? null : Within(folder, path));
                var times = TimeSummary.Of(result.Times);
                all.AddRange(result.Times);
                described.Add(Describe(result));
                solved += result.Found ? 1 : 0;
                string note = result.Reason
                    ?? string.Join(
                        ", ",
                        result
                            .Drive.Broken.Select(broken => broken.Rule)
                            .Distinct()
                            .Concat(result.Drive.Pending.Select(rule => $"{rule} (pending)"))
                    );
                Row(
                    path,
                    Status(result),
                    $"{result.Times.Count,7}  {times.Median,9:0.0}  {times.Worst,8:0.0}  {note}"
                );
            }
            catch (InputException e)
                when (planner.IsValueCreated || e.Message.StartsWith(path, StringComparison.Ordinal))
            {
                bad++;
                Console.Error.WriteLine($"ltlplan: {e.Message}");
                described.Add(
                    new
                    {
                        File = path,
                        Status = "error",
                        Reason = e.Message,
                    }
                );
                Row(path, "error", e.Message);
            }
        }

        var total = TimeSummary.Of(all);
        if (json)
        {
            string status = solved == paths.Length ? "planned" : "no-plan";
            Commands.PrintJson(
                new
                {
                    Status = status,
                    Solved = solved,
                    Total = paths.Length,
                    Milliseconds = total,
                    Scenarios = described,
                }
            );
        }
        else
        {
            Console.WriteLine(
                $"Solved {solved} of {paths.Length} ({100.0 * solved / paths.Length:0}%). {all.Count} queries: "
                    + $"median {total.Median:0.0} ms, worst {total.Worst:0.0} ms."
            );
        }

        return bad > 0 ? ExitCode.BadInput
            : solved < paths.Length ? ExitCode.No
            : ExitCode.Done;
    }

    public void Dispose()
    {
        if (planner.IsValueCreated)
        {
            planner.Value.Dispose();
        }
    }

    private static string Status(ScenarioResult result) => result.Found ? "planned" : "no-plan";

    private static string Within(string folder, string scenario) =>
        Path.Combine(folder, $"{Path.GetFileNameWithoutExtension(scenario)}.solution.xml");

    private static void PrepareFolder(string folder, string[] paths)
    {
        if (
            paths
                .DistinctBy(Path.GetFullPath)
                .CountBy(path => Path.GetFileNameWithoutExtension(path))
                .FirstOrDefault(name => name.Value > 1)
                .Key is
            { } shared
        )
        {
            throw InputException.In(
                folder,
                $"two scenarios have the same file name, {shared}, and would share a file here"
            );
        }

        Abstraction.AtomicFile.CreateFolder(folder);
    }

    private static Scenario Read(string path)
    {
        var scenario = Scenario.Load(path);
        Commands.Warn(scenario.Warnings);
        return scenario;
    }

    private static object Describe(ScenarioResult result) =>
        new
        {
            File = result.Scenario.Source,
            Status = Status(result),
            Scenario = result.Scenario.Id,
            Problem = result.Problem?.Id,
            result.Reason,
            result.Drive.Metres,
            result.Solution?.PeakSteeringRate,
            result.Attempts,
            Queries = result.Times.Count,
            Milliseconds = TimeSummary.Of(result.Times),
            Broken = DriveOutput.Broken(result.Drive),
            result.Drive.Pending,
            Steps = DriveOutput.Steps(result.Drive),
        };

    private ScenarioResult Solve(Scenario scenario, string? solutionPath)
    {
        ScenarioResult result = planner.Value.Solve(scenario, cancellation);
        if (solutionPath is not null)
        {
            result.Solution?.Save(solutionPath);
        }

        if (report is not null)
        {
            Report.Of(result, cancellation).Save(ReportOption.FileFor(report, scenario.Source));
        }

        return result;
    }
}
