using LtlPlan.Driving;
using LtlPlan.Planning;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>The story of the demo or of a scenario.</summary>
internal static class DriveStory
{
    // Of a longer drive the end is shown, since that is where it fails if it does.
    private const int MostSteps = 600;

    public static Story Of(DemoResult result, double detail)
    {
        var trip = Trip.Of(result);
        string outcome = result.Reason is not null
            ? $"No plan at {Number(trip.Until)} s: {result.Reason}"
            : $"Drove {Number(result.Drive.Metres, "0")} m in {result.Drive.Queries.Count} queries{Broken(result.Drive)}";
        string counts =
            $"Overtakes: {result.Overtakes}. Lane changes: {result.LaneChanges}. "
            + $"Collisions: {result.Collisions}. Violated rules: {result.Violations}.";
        return Tell(
            "The freeway loop",
            outcome,
            result is { Reason: null, Collisions: 0, Violations: 0 },
            trip,
            Roads.Of(result, trip, detail),
            result.Loop.SceneAt(FreewayLoop.Start).Names,
            [counts]
        );
    }

    public static Story Of(ScenarioResult result, double detail)
    {
        var trip = Trip.Of(result);
        return Tell(
            result.Scenario.Id,
            Outcome(result),
            result.Found,
            trip,
            Roads.Of(result, trip, detail),
            result.Scene.Names,
            [.. result.Warnings, .. result.Scenario.Warnings]
        );
    }

    public static string Outcome(ScenarioResult result) =>
        result.Found
            ? $"Reached the goal after {Number(result.Drive.Metres, "0.#")} m{Broken(result.Drive)}"
            : $"No plan: {result.Reason}";

    /// <summary>The end of a headline, which names the broken rules from the most important on.</summary>
    private static string Broken(Drive drive)
    {
        const int MostNamed = 3;
        string[] rules =
        [
            .. from broken in drive.Broken.OrderBy(broken => broken.Priority)
            group broken.Seconds by broken.Rule into rule
            select $"{rule.Key} for {Number(rule.Sum())} s",
        ];
        string more = rules.Length > MostNamed ? $" and {rules.Length - MostNamed} more" : "";
        return rules is [] ? "" : $", but broke {string.Join(", ", rules.Take(MostNamed))}{more}";
    }

    private static Story Tell(
        string title,
        string outcome,
        bool succeeded,
        Trip trip,
        Stage stage,
        IReadOnlyList<string> propositions,
        string[] notes
    )
    {
        Drive drive = trip.Drive;
        HorizonStep[] steps = [.. drive.Steps.TakeLast((int)Math.Max(10, MostSteps * Math.Sqrt(stage.Canvas.Detail)))];
        string[] cut =
            steps.Length < drive.Steps.Count
                ? [$"The last {steps.Length} of {drive.Steps.Count} transitions are shown."]
                : [];
        Timing Timing(string name, Func<QueryTimes, TimeSpan> part) =>
            new(name, [.. drive.Queries.Select(query => part(query.Times))]);

        Obligations[] obligations = [.. drive.Rules.Rules.Select(rule => new Obligations(rule, drive.Steps))];
        double from = steps is [var first, ..] ? first.Trajectory.StartTime : trip.From;
        return new Story(title, outcome, succeeded, stage, from, trip.Until)
        {
            Notes = [.. cut, .. notes.Take(3), DriveStage.HowToRead],
            Propositions = propositions,
            Rules = drive.Rules.Rules,
            Pending = drive.Pending,
            Beats =
            [
                .. from i in Enumerable.Range(drive.Steps.Count - steps.Length, steps.Length)
                let step = drive.Steps[i]
                select new Beat(
                    step.Trajectory.StartTime,
                    step.Trajectory.End.Time,
                    step.Labels,
                    [.. obligations.Select(rule => rule.Awaited(i))],
                    step.Broken
                ),
            ],
            Series =
            [
                new("speed", "m/s", time => trip.StateAt(time).Speed),
                new("steering", "°", time => double.RadiansToDegrees(trip.StateAt(time).Steering)),
                new("query time", "ms", time => trip.QueryAt(time)?.Times.Total.TotalMilliseconds ?? 0),
            ],
            Timings =
                drive.Queries.Count == 0
                    ? []
                    :
                    [
                        Timing("rasterise the scene", times => times.Rasterise),
                        Timing("label the roadmap", times => times.Label),
                        Timing("search", times => times.Search),
                        Timing("exact check", times => times.Check),
                        Timing("whole query", times => times.Total),
                    ],
            Culprits = [.. trip.Failure?.Blocked.Select(blocked => blocked.Rule).Distinct() ?? []],
        };
    }
}
