using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Missions;
using LtlPlan.Planning;

namespace LtlPlan.Cli;

/// <summary>Python's calls on the demo and on scenarios.</summary>
internal static class DrivingCalls
{
    public static object Demo(Call call)
    {
        DemoResult result = DemoCommand.Run(
            () => call.Object<Roadmap>("roadmap"),
            Live(call),
            call.Whole("seed"),
            call.Whole("queries"),
            call.RulesOrNull(DemoCommand.Names),
            call.Planner,
            call.Cancellation
        );
        return new
        {
            Kept = new Kept(result),
            Common = DemoCommand.Describe(result),
            Trajectory = CarRows.Along(result.Drive.Car, result.Drive.Steps.Select(step => step.Trajectory)),
        };
    }

    public static object Load(Call call)
    {
        var scenario = Scenario.Load(call.Text("path"));
        call.Warnings.AddRange(scenario.Warnings);
        return new
        {
            Kept = new Kept(scenario),
            Text = scenario.ToString(),
            scenario.Id,
            scenario.TimeStep,
            Problems = scenario.Problems.Select(problem => problem.Id),
            Starts = scenario.Problems.Select(problem =>
                CarRows.Of(problem.Start, problem.Start.Step * scenario.TimeStep)
            ),
        };
    }

    public static object Solve(Call call)
    {
        Scenario scenario = call.Object<Scenario>();
        using var planner = new ScenarioPlanner(call.Object<Roadmap>("roadmap"), Settings(call, Live(call)));
        ScenarioResult result = planner.Solve(scenario, call.Cancellation);
        call.Warnings.AddRange(result.Warnings);
        return new
        {
            Kept = new Kept(result),
            Common = new ScenarioOutput([result]).Describe(allProblems: false),
            Trajectory = (result.Solution?.States ?? []).Select(at => CarRows.Of(at, at.Step * scenario.TimeStep)),
        };
    }

    public static object? SaveSolution(Call call)
    {
        Solution.Save(
            [
                .. call.Objects<ScenarioResult>("plans")
                    .Select(result =>
                        result.Solution ?? throw new InputException($"there is no solution to write: {result.Reason}")
                    ),
            ],
            call.Text("path")
        );
        return null;
    }

    public static ScenarioSettings Settings(Call call, LiveSettings? live)
    {
        Scene? own = call.Has("regions") ? RegionFile.SceneOf(call.Yaml("regions")) : null;
        return new ScenarioSettings
        {
            Regions = own,
            Live = live,
            Problem = call.TextOrNull("problem"),
            IgnoredObstacles = call.Texts("ignore_obstacles"),
            DefaultRules = call.Flag("default_rules"),
            Rules = call.RulesOrNull([.. TrafficRules.Propositions, .. Planner.Signals, .. own?.Names ?? []]),
            Planner = call.Planner,
        };
    }

    private static LiveSettings? Live(Call call) =>
        call.Flag("live") ? new LiveSettings { Period = call.Number("period") }
        : call.Has("period") ? throw new InputException("period needs live=True")
        : null;
}
