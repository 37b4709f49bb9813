using LtlPlan.Driving;

namespace LtlPlan.Cli;

/// <summary>The results of one scenario file, one for each problem that was posed, as text and as JSON.</summary>
internal sealed class ScenarioOutput(IReadOnlyList<ScenarioResult> results)
{
    public bool Found => results.All(result => result.Found);

    public string Status => Found ? "planned" : "no-plan";

    public IEnumerable<Planning.QueryTimes> Times => results.SelectMany(result => result.Times);

    /// <summary>What planning left out.</summary>
    public string[] Warnings => [.. results.SelectMany(result => result.Warnings).Distinct()];

    /// <summary>For a table: why there is no plan, or else the rules that are broken or pending.</summary>
    public string Note =>
        Reason
        ?? string.Join(
            ", ",
            results
                .SelectMany(result => result.Drive.Broken.Select(broken => broken.Rule))
                .Union(results.SelectMany(result => result.Drive.Pending.Select(rule => $"{rule} (pending)")))
        );

    private string? Reason => results.Where(result => !result.Found).Select(ReasonOf).FirstOrDefault();

    public void Print()
    {
        foreach (ScenarioResult result in results)
        {
            if (result.Solution is not { } solution)
            {
                Console.WriteLine($"no-plan: {ReasonOf(result)}");
                continue;
            }

            Console.WriteLine(
                $"planned: {result.Scenario.Id}, problem {result.Problem!.Id}, "
                    + $"{solution.States.Count} states over {result.Drive.Metres:0.0} m"
            );
            DriveOutput.PrintSteps(result.Drive);
            DriveOutput.PrintBroken(result.Drive);
        }
    }

    /// <summary>Where all problems were asked for, they are a list however many there are.</summary>
    public object Describe(bool allProblems) =>
        allProblems
            ? new
            {
                File = results[0].Scenario.Source,
                Status,
                Scenario = results[0].Scenario.Id,
                Reason,
                Warnings = results[0].Scenario.Warnings.Concat(Warnings),
                Problems = results.Select(Describe),
            }
            : Describe(results[0]);

    private static object Describe(ScenarioResult result) =>
        new
        {
            File = result.Scenario.Source,
            new ScenarioOutput([result]).Status,
            Scenario = result.Scenario.Id,
            Problem = result.Problem?.Id,
            result.Reason,
            Warnings = result.Scenario.Warnings.Concat(result.Warnings),
            result.Drive.Metres,
            result.Solution?.PeakSteeringRate,
            result.Attempts,
            Queries = result.Times.Count,
            LateQueries = DriveOutput.LateQueries(result.Drive),
            Milliseconds = TimeSummary.Of(result.Times),
            Broken = DriveOutput.Broken(result.Drive),
            result.Drive.Pending,
            Steps = DriveOutput.Steps(result.Drive),
        };

    private string? ReasonOf(ScenarioResult result) =>
        results.Count > 1 ? $"problem {result.Problem!.Id}: {result.Reason}" : result.Reason;
}
