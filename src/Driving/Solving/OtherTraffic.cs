using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>Decides what the car of one planning problem must keep clear of.</summary>
internal static class OtherTraffic
{
    // CommonRoad takes two states as the same within this many metres, radians and m/s.
    private const double SameState = 0.1;

    /// <summary>The scenario without the obstacles that a user names.</summary>
    /// <exception cref="InputException">It has no obstacle with one of the ids.</exception>
    public static Scenario Without(Scenario scenario, IReadOnlyList<string> ids) =>
        ids.Except(scenario.Obstacles.Select(obstacle => obstacle.Id)).FirstOrDefault() is { } unknown
            ? throw InputException.In(scenario.Source, $"there is no obstacle {unknown} to ignore")
            : scenario.With([.. scenario.Obstacles.Where(obstacle => !ids.Contains(obstacle.Id))]);

    /// <summary>
    /// The obstacles that are the problem's own car: they move, and are in its starting state, or have its id and
    /// overlap it at the start. Converters leave the recording in from which they made the problem.
    /// </summary>
    public static IEnumerable<Obstacle> Recordings(Scenario scenario, PlanningProblem problem)
    {
        KsState start = problem.Start;
        bool IsStart(TrackPoint at) =>
            at.Time == start.Step * scenario.TimeStep
            && (at.Pose.Position - new Point2(start.X, start.Y)).Length <= SameState
            && (at.Pose.Direction - Point2.Direction(start.Orientation)).Length <= SameState
            && (at.Speed is not { } speed || Math.Abs(speed - start.Velocity) <= SameState);

        Sweep car = StartCheck.Footprint(scenario, start);
        return scenario.Obstacles.Where(obstacle =>
            !obstacle.IsStatic
            && (obstacle.Track.Any(IsStart) || (obstacle.Id == problem.Id && obstacle.Region.IsTouchedBy(car)))
        );
    }

    /// <summary>The order in which cars choose their ways: those with the fewest others ahead come first.</summary>
    public static IEnumerable<PlanningProblem> LeadersFirst(IReadOnlyList<PlanningProblem> problems) =>
        problems.OrderBy(problem => problems.Count(other => Follows(problem.Start, other.Start)));

    /// <summary>A car that drives a solution, as an obstacle for the cars that are planned after it.</summary>
    public static Obstacle Driving(Solution solution, string problem, double timeStep)
    {
        Bicycle car = KsModel.Car;
        ConvexShape body = ((IFootprint)car).Body.Parts.Single();
        State[] states = [.. solution.States.Select(state => state.ToState(car, timeStep))];
        Region region = Region.Moving(states.Select(state => new Keyframe(state.Time, body.At(state.Pose))));
        return new Obstacle($"{problem} (the car of that planning problem)", "car", false, region)
        {
            Track = [.. states.Select(state => new TrackPoint(state.Time, state.Pose, state.Speed, body.Bounds))],
        };
    }

    private static bool Follows(KsState car, KsState other) =>
        Math.Cos(other.Orientation - car.Orientation) > 0
        && new Pose(car.X, car.Y, car.Orientation).Locate(new Point2(other.X, other.Y)).X > 0;
}
