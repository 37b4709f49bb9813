using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;
using static System.FormattableString;

namespace LtlPlan.Driving;

/// <summary>
/// The one drive through a scenario: it replans after each letter knowing the recorded future, or live after each
/// period. Either way, what was driven is judged among the obstacles as they were recorded.
/// </summary>
internal sealed class ScenarioDrive(Scenario scenario, PlanningProblem problem, ScenarioCourse course, Planner planner)
{
    /// <summary>A drive lasts at most this many seconds.</summary>
    public const double MaxSeconds = 1200;

    // A car that has not advanced by this many metres in this many seconds, with the goal open, all traffic gone and
    // every light through a cycle, never will.
    private const double Headway = 0.5,
        Patience = 8;

    private readonly DrivenWord judge = planner.Word.Anew();
    private readonly List<HorizonResult> queries = [];
    private readonly List<HorizonStep> steps = [];

    private Drive Drive => new(KsModel.Car, planner.Rules, queries, steps);

    /// <summary>Drives with the recorded future, going on from the pilot's plan at the start.</summary>
    public ScenarioResult Knowing(Pilot pilot, HorizonResult first, CancellationToken cancellation)
    {
        Trajectory? Next(State state)
        {
            HorizonResult plan = queries is []
                ? first
                : pilot.Plan(state, course.Recorded, new LaneGoal(course, state, course.Recorded), cancellation);
            queries.Add(plan);
            if (plan.Found)
            {
                planner.Execute(plan);
            }

            return plan.Found ? plan.Steps[0].Trajectory : null;
        }

        return Run(pilot, Next);
    }

    /// <summary>Drives with what has been seen up to each query.</summary>
    public ScenarioResult Live(LiveSettings settings, CancellationToken cancellation)
    {
        using var driver = new Driver(planner, course, settings, scenario.TimeStep);
        var sightings = new Sightings(scenario);
        Trajectory Next(State state)
        {
            List<RoadUser> seen = sightings.Between(
                queries is [.., var before] ? before.StartTime : state.Time,
                state.Time
            );
            var (way, query) = driver.Next(state, seen, cancellation);
            queries.Add(query.Slimmed());

            // A plan that meets the goal within the period is driven to its end, which the hard rules may need.
            Trajectory driven = way.Slice(0, Math.Min(way.Duration, driver.Period));
            return query.ReachesGoal && course.Goals.FirstMet(driven) is not null
                ? new Chain(query.Steps.Select(step => step.Trajectory))
                : driven;
        }

        return Run(driver.Pilot, Next);
    }

    private ScenarioResult Run(Pilot pilot, Func<State, Trajectory?> next)
    {
        State state = problem.ForwardStart.ToState(KsModel.Car, scenario.TimeStep);
        double end = Math.Min(course.Goals.Deadline, state.Time + MaxSeconds),
            furthest = course.Route.StartS,
            quiet = QuietFrom(state.Time),
            cycle = course
                .Route.Signals.Select(signal => signal.Light.Phases.Sum(phase => phase.Seconds))
                .DefaultIfEmpty()
                .Max();
        while (next(state) is { } driven)
        {
            state = driven.End;
            double s = course.Locate(state);
            if (s > furthest + Headway && s < course.Route.GoalSpan.Max)
            {
                (furthest, quiet) = (s, Math.Max(quiet, state.Time));
            }

            int? arrival = course.Goals.FirstMet(driven);
            string? failure =
                arrival is not null ? null
                : Crash(driven) is { } crash ? Invariant($"by {state.Time:0.##} s the car {crash}")
                : state.Time > end - DrivenWord.Instant && end < course.Goals.Deadline
                    ? Invariant($"the goal was not reached within the limit of {MaxSeconds} s for a drive")
                : state.Time > end - DrivenWord.Instant
                    ? Invariant($"the goal was not met by its last time, {end:0.##} s{Setback(pilot)}")
                : state.Time > quiet + Patience + cycle
                    ? Invariant(
                        $"after {state.Time:0.##} s the car, which only drives forwards, comes no closer to the goal"
                    ) + Setback(pilot)
                : null;
            string? broken = Judge(driven, ends: arrival is not null || failure is not null);
            if (arrival is { } lastStep)
            {
                var (whole, solution, fault) = new SolutionMaker(scenario, problem, course.Recorded, judge).Make(
                    Drive,
                    lastStep
                );
                return new ScenarioResult(scenario, problem, course.Recorded, whole, solution, fault);
            }

            if ((failure ?? broken) is { } reason)
            {
                return Failed(reason);
            }
        }

        string blame = queries[^1].Blocked is [var first, ..] ? $"; the first way that was tried {Meets(first)}" : "";
        return Failed(Invariant($"at {state.Time:0.##} s, {queries[^1].Reason}{blame}"));
    }

    private ScenarioResult Failed(string reason) => new(scenario, problem, course.Recorded, Drive, null, reason);

    /// <summary>The time from which on nothing is left to wait for but lights.</summary>
    private double QuietFrom(double start) =>
        scenario
            .Obstacles.Where(obstacle => !obstacle.IsStatic)
            .Select(obstacle => obstacle.Region.Extent.Time.Max)
            .Append(course.Route.Goal.FirstStep * scenario.TimeStep)
            .Append(start)
            .Max();

    /// <summary>Adds the letters that some motion completes, and names a hard rule that one of them breaks.</summary>
    private string? Judge(Trajectory driven, bool ends)
    {
        List<HorizonStep> added = judge.Record(driven, course.Recorded, queries[^1].Steps, ends);
        steps.AddRange(
            added.Select(step => step with { Labels = course.Recorded.LabelsOf(course.Body, step.Trajectory) })
        );
        return judge.JustBroken is [var rule, ..]
            ? Invariant($"by {driven.End.Time:0.##} s the car has broken the rule '{rule}'")
            : null;
    }

    private string? Crash(Trajectory driven) => StartCheck.Fault(scenario, new Sweep(course.Body, driven));

    private string Meets(BlockedTransition blocked) =>
        blocked.Rule is "no_collision" or "on_road" && Crash(blocked.Trajectory) is { } crash ? crash
        : blocked.Rule is "no_collision" ? "meets traffic as it was predicted"
        : $"breaks the rule '{blocked.Rule}'";

    private string Setback(Pilot pilot) =>
        pilot.Missing is not var (time, setback)
            ? queries[^1].Blocked is [var first, ..]
                ? $": the way on {Meets(first)}"
                : ""
            : Invariant($": from {time:0.##} s on no plan reached it, and the most direct way ")
                + (
                    setback is null
                        ? "misses it within the car's limits of acceleration, grip and steering"
                        : Meets(setback)
                );
}
