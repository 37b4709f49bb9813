using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>Guides one query along a route, and to the goal once that is due within the horizon.</summary>
internal sealed class ScenarioGoal(
    Route route,
    Goals goals,
    State start,
    double startS,
    SpeedProfile profile,
    Region hazards,
    Arrival arrival,
    double horizon,
    Style style
) : LaneGoal(KsModel.Car, route.Path, start, startS, profile, hazards)
{
    // A goal at the very edge of the horizon could be reached only in haste, so it waits unless this is its last
    // chance.
    private readonly bool due = arrival.Time <= horizon - 1 || goals.Deadline <= horizon;
    private readonly double now = start.Time;

    public override int Outranks => style.Outranks;

    public override double ShortfallCost => style.Bold ? 40 : double.PositiveInfinity;

    public override IEnumerable<State> Targets => field ??= due ? [.. FindTargets()] : [];

    public override bool MayBeReached(in State source, in State target) => due && goals.MayBeMet(source, target);

    public override bool IsReachedBy(Trajectory trajectory) => goals.FirstMet(trajectory) is not null;

    private IEnumerable<State> FindTargets()
    {
        GoalState goal = route.Goal;
        if (goal.Position is null && goal.Velocity == Interval.All && goal.Orientation == Interval.All)
        {
            return [];
        }

        double dt = goals.TimeStep;
        double first = Math.Max(goal.FirstStep, Math.Floor((now / dt) + 1e-6) + 1),
            last = Math.Min(goal.LastStep, Math.Floor((horizon / dt) + 1e-6));
        var keeping = new LaneKeeping(Car, Path);
        IEnumerable<double> steps =
            first > last
                ? []
                : new[] { arrival.Time, arrival.Time - 0.5, arrival.Time + 0.5, arrival.Time + 1.5 }
                    .Select(time => Math.Clamp(Math.Round(time / dt), first, last))
                    .Append(last)
                    .Distinct();
        return (
            from step in steps
            let pace = Profile.At(step * dt)
            from s in new[]
            {
                Math.Clamp(pace.S, route.GoalS.Min, route.GoalS.Max),
                arrival.S,
                arrival.S - 0.7,
                arrival.S + 0.7,
            }
            from speed in new[] { pace.Speed, arrival.Speed - 2, arrival.Speed + 2 }
            let parallel = keeping.Parallel(s, 0, 0, 0)
            let centre = Path.At(s).Position
            let state = new KsState(
                centre.X,
                centre.Y,
                goal.NearestOrientation(parallel.Heading, 0.005),
                Math.Max(0, Math.Clamp(speed, goal.Velocity.Min, goal.Velocity.Max)),
                parallel.Steering,
                (int)step
            )
            where goal.IsMetBy(state)
            select state.ToState(Car, dt)
        ).Distinct();
    }
}
