using LtlPlan.Abstraction;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;

namespace LtlPlan.Driving;

/// <summary>A state as CommonRoad's kinematic single-track model has it.</summary>
/// <param name="X">The x of the footprint's middle.</param>
/// <param name="Y">Its y.</param>
/// <param name="Orientation">In radians.</param>
/// <param name="Velocity">The rear axle's speed.</param>
/// <param name="SteeringAngle">In radians.</param>
/// <param name="Step">The time, in steps of the scenario.</param>
public readonly record struct KsState(
    double X,
    double Y,
    double Orientation,
    double Velocity,
    double SteeringAngle,
    int Step
)
{
    internal static KsState Of(Bicycle car, in State state, int step)
    {
        Point2 centre = car.Centre(state.Pose);
        return new KsState(
            centre.X,
            centre.Y,
            state.Heading,
            state.Speed * Math.Cos(state.Steering),
            state.Steering,
            step
        );
    }

    internal State ToState(Bicycle car, double timeStep) =>
        car.FromCentre(X, Y, Orientation, Velocity, SteeringAngle, Step * timeStep);
}

/// <summary>A start, and goals of which the car must reach one.</summary>
public sealed record PlanningProblem(string Id, KsState Start, IReadOnlyList<GoalState> Goals)
{
    /// <summary>The start, with a creep backwards taken as standing.</summary>
    internal KsState ForwardStart => Start with { Velocity = Math.Max(0, Start.Velocity) };
}

/// <summary>Conditions that must all hold at one time step. One that the file leaves out always holds.</summary>
public sealed record GoalState
{
    internal GoalState() { }

    /// <summary>Where the footprint's middle must be; null for anywhere.</summary>
    public Region? Position { get; internal init; }

    /// <summary>The first time step at which it counts.</summary>
    public int FirstStep { get; internal init; }

    /// <summary>The last one.</summary>
    public int LastStep { get; internal init; }

    internal Geometry? Area { get; init; }

    internal Interval Velocity { get; init; } = Interval.All;

    internal Interval Orientation { get; init; } = Interval.All;

    /// <summary>Whether a state reaches the goal.</summary>
    public bool IsMetBy(in KsState state) =>
        FirstStep <= state.Step
        && state.Step <= LastStep
        && Velocity.Grown(1e-10).Contains(state.Velocity)
        && (
            Orientation == Interval.All
            || Past(state.Orientation - Orientation.Min) <= Orientation.Max - Orientation.Min + 5e-10
        )
        && (Position?.Contains(state.X, state.Y) ?? true);

    /// <summary>The allowed heading nearest to another, with a margin where there is room for one.</summary>
    internal double NearestOrientation(double heading, double margin)
    {
        double half = (Orientation.Max - Orientation.Min) / 2;
        if (half >= Math.PI)
        {
            return heading;
        }

        double off = Math.IEEERemainder(heading - Orientation.Min - half, Math.Tau),
            room = Math.Max(0, half - margin);

        // A heading just below the interval is a whole turn past it, so an interval of no width is aimed at from above.
        return heading + Math.Clamp(off, -room, room) - off + (half < 1e-9 ? 2e-10 : 0);
    }

    private static double Past(double angle) => angle - (Math.Tau * Math.Floor(angle / Math.Tau));
}
