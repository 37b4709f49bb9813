using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>One drive through a scenario by replanning, along one route and in one style.</summary>
internal sealed class Attempt(Scenario scenario, PlanningProblem problem, Roadmap roadmap, Planner planner, Goals goals)
{
    /// <summary>A drive lasts at most this many seconds.</summary>
    public const double MaxSeconds = 1200;

    // A car that has not advanced for this long, with the goal open and all traffic gone, never will.
    private const double Patience = 8;

    public ScenarioResult Run(Route route, Scene scene, Style style, CancellationToken cancellation)
    {
        double dt = scenario.TimeStep,
            horizon = roadmap.Settings!.Duration * roadmap.Settings.Layers;
        State state = problem.ForwardStart.ToState(KsModel.Car, dt);
        double end = Math.Min(goals.Deadline, state.Time + MaxSeconds);
        var pacer = new Pacer(
            route,
            style,
            new Interval(route.Goal.FirstStep * dt, route.Goal.LastStep * dt),
            state.Speed,
            name =>
                planner.Rules.Rules.Any(rule =>
                    rule.Propositions.Contains(name) && (rule.Priority ?? 0) < style.Outranks
                )
        );
        Region offRoad = pacer.OpenEnded
            ? scenario.OffRoad.During(double.NegativeInfinity, route.Goal.LastStep * dt + (dt / 100))
            : scenario.OffRoad;
        var planned = new Scene(scene) { ["off_road"] = Proposition.Touching(offRoad) };
        Region hazards = Region.Union(scene["collision"].Regions.Append(offRoad));
        double quiet = scenario
            .Obstacles.Where(obstacle => !obstacle.IsStatic)
            .Select(obstacle => obstacle.Region.Extent.Time.Max)
            .Append(route.Goal.FirstStep * dt)
            .Append(state.Time)
            .Max();
        double patience =
            Patience
            + route.Signals.Select(signal => signal.Light.Phases.Sum(phase => phase.Seconds)).DefaultIfEmpty().Max();

        List<HorizonResult> queries = [];
        List<HorizonStep> steps = [];
        var drive = new Drive(KsModel.Car, planner.Rules, queries, steps);
        ScenarioResult Failed(FormattableString reason) =>
            new(scenario, problem, scene, drive, null, FormattableString.Invariant(reason));

        planner.Reset();
        for (double s = route.StartS; state.Time < end - 1e-9;)
        {
            var (profile, arrival) = pacer.From(state.Time, s, state.Speed * Math.Cos(state.Steering), horizon);
            var goal = new ScenarioGoal(route, goals, state, s, profile, hazards, arrival, state.Time + horizon, style);
            HorizonResult plan = planner.Plan(state, planned, goal, cancellation);
            queries.Add(plan);
            if (!plan.Found)
            {
                return Failed($"at {state.Time:0.##} s, {plan.Reason}");
            }

            Trajectory driven = plan.Steps[0].Trajectory;
            steps.Add(plan.Steps[0] with { Labels = scene.LabelsOf(roadmap.Body, driven) });
            if (goals.FirstMet(driven) is { } lastStep)
            {
                var (whole, solution, fault) = new SolutionMaker(scenario, problem, scene).Make(drive, lastStep);
                return new ScenarioResult(scenario, problem, scene, whole, solution, fault);
            }

            state = planner.Execute(plan);
            double next = route.Path.Nearest(
                KsModel.Car.Centre(state.Pose),
                s - 5,
                s + 10 + (2 * (state.Position - driven.Start.Position).Length)
            );
            (quiet, s) = (next > s + 0.5 && s < route.GoalS.Max + 20 ? Math.Max(quiet, state.Time) : quiet, next);
            if (state.Time > quiet + patience)
            {
                const string Cause = "no plan reaches it on this roadmap, which only drives forwards";
                return Failed($"after {state.Time:0.##} s the car comes no closer to the goal; {Cause}");
            }
        }

        return end < goals.Deadline
            ? Failed($"the goal was not reached within the limit of {MaxSeconds} s for a drive")
            : Failed($"no plan on this roadmap, at this resolution, meets the goal by its last time, {end:0.##} s");
    }
}
