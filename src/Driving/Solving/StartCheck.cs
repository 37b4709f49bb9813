using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>Finds the reasons that no roadmap could overcome.</summary>
internal static class StartCheck
{
    /// <summary>A start that rolls backwards no faster than this, in m/s, is taken as standing.</summary>
    public const double Creep = 0.09;

    /// <summary>Why the problem has no solution, or null.</summary>
    public static string? Impossible(Scenario scenario, PlanningProblem problem)
    {
        KsState start = problem.Start;
        if (problem.Goals.Count == 0)
        {
            return $"planning problem {problem.Id} has no goal";
        }

        if (Fault(scenario, start) is { } fault)
        {
            return $"at its start the car {fault}";
        }

        if (start.Velocity < -Creep)
        {
            return "the car starts in reverse, and it only drives forwards";
        }

        string?[] reasons = [.. problem.Goals.Select(goal => OutOfReach(scenario, start, goal))];
        return reasons.Contains(null) ? null : reasons[0];
    }

    /// <summary>What the car touches in a state, or null.</summary>
    public static string? Fault(Scenario scenario, KsState state) => Fault(scenario, Footprint(scenario, state));

    /// <summary>What the car touches in a motion, or null.</summary>
    public static string? Fault(Scenario scenario, Sweep sweep) =>
        scenario.OffRoad.IsTouchedBy(sweep) ? "is partly off the road"
        : scenario.Obstacles.FirstOrDefault(obstacle => obstacle.Region.IsTouchedBy(sweep)) is { } hit
            ? $"touches obstacle {hit.Id}"
        : null;

    /// <summary>What the car covers in a state.</summary>
    public static Sweep Footprint(Scenario scenario, KsState state) =>
        new(((IFootprint)KsModel.Car).Body, new Instant(state.ToState(KsModel.Car, scenario.TimeStep)));

    private static string? OutOfReach(Scenario scenario, KsState start, GoalState goal)
    {
        double seconds = ((double)goal.LastStep - start.Step) * scenario.TimeStep;
        if (seconds < 0 || goal.FirstStep > goal.LastStep)
        {
            return "the goal's time is over before the start";
        }

        if (((double)goal.FirstStep - start.Step) * scenario.TimeStep > ScenarioDrive.MaxSeconds)
        {
            return $"the goal's time begins after the limit of {ScenarioDrive.MaxSeconds} s for a drive";
        }

        if (goal.Area is not { } area)
        {
            return null;
        }

        double distance = area.Distance(new NetTopologySuite.Geometries.Point(start.X, start.Y));
        return area.IsEmpty ? "the goal's position has no area"
            : !scenario.Lanelets.Any(lanelet => lanelet.Area.Intersects(area)) ? "the goal lies off the road"
            : distance > 1.2 * seconds * (start.Velocity + (KsModel.Car.Friction * seconds / 2)) + 1e-9
                ? FormattableString.Invariant(
                    $"the goal is {distance:0.#} m away, too far for the {seconds:0.#} s that it allows"
                )
            : null;
    }

    private sealed class Instant(State state) : Motion
    {
        public override double StartTime => state.Time - 1e-7;

        public override double Duration => 2e-7;

        public override MotionBounds Bounds => default;

        public override Pose PoseAt(double elapsed) => state.Pose;
    }
}
