using LtlPlan.Driving;
using LtlPlan.Reports;

namespace LtlPlan.Cli;

/// <summary>
/// Plans scenario files with one planner, which is made when the first has been read, and prints the results.
/// </summary>
internal sealed class ScenarioRun(
    Func<ScenarioPlanner> newPlanner,
    bool allProblems,
    bool json,
    string? report,
    CancellationToken cancellation
) : IDisposable
{
    private readonly Lazy<ScenarioPlanner> planner = new(newPlanner);

    public int One(string path, string? solutionPath)
    {
        ScenarioOutput output = Solve(
            path,
            solutionPath is not null && Directory.Exists(solutionPath) ? Within(solutionPath, path) : solutionPath
        );
        if (json)
        {
            Commands.PrintJson(output.Describe(allProblems));
        }
        else
        {
            output.Print();
        }

        return output.Found ? ExitCode.Done : ExitCode.No;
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
                ScenarioOutput output = Solve(path, folder is null ? null : Within(folder, path));
                var times = TimeSummary.Of(output.Times);
                all.AddRange(output.Times);
                described.Add(output.Describe(allProblems));
                solved += output.Found ? 1 : 0;
                Row(
                    path,
                    output.Status,
                    $"{output.Times.Count(),7}  {times.Median,9:0.0}  {times.Worst,8:0.0}  {output.Note}"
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

    /// <summary>Plans a file, and writes its solution if every problem that was posed has one.</summary>
    private ScenarioOutput Solve(string path, string? solutionPath)
    {
        var scenario = Scenario.Load(path);
        Commands.Warn(scenario.Warnings);
        IReadOnlyList<ScenarioResult> results = allProblems
            ? planner.Value.SolveAll(scenario, cancellation)
            : [planner.Value.Solve(scenario, cancellation)];
        var output = new ScenarioOutput(results);
        Commands.Warn(output.Warnings);
        if (solutionPath is not null && output.Found)
        {
            Solution.Save([.. results.Select(result => result.Solution!)], solutionPath);
        }

        if (report is not null)
        {
            string first = ReportOption.FileFor(report, path);
            foreach (var (i, result) in results.Index())
            {
                Report.Of(result, cancellation).Save(i == 0 ? first : ReportOption.Beside(first, result.Problem!.Id));
            }
        }

        return output;
    }
}
