using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>A robot's state. A model uses the coordinates that it needs and leaves the rest at zero.</summary>
/// <remarks>
/// A change of frame acts on <see cref="X"/>, <see cref="Y"/>, <see cref="Heading"/> and <see cref="Time"/> alone. To
/// replan on a moving roadmap, measure all other coordinates in the body's own axes.
/// </remarks>
/// <param name="X">The reference point's x, in metres.</param>
/// <param name="Y">The reference point's y, in metres.</param>
/// <param name="Heading">The angle from the x axis to the body's, anticlockwise in radians.</param>
/// <param name="Speed">The reference point's speed, in m/s.</param>
/// <param name="Steering">The angle of the steered wheels, in radians.</param>
/// <param name="Time">In seconds.</param>
public readonly record struct State(
    double X,
    double Y,
    double Heading = 0,
    double Speed = 0,
    double Steering = 0,
    double Time = 0
)
{
    /// <summary>The reference point's height, in metres.</summary>
    public double Z { get; init; }

    /// <summary>A coordinate that is free for a model's own use.</summary>
    public double Extra1 { get; init; }

    /// <inheritdoc cref="Extra1"/>
    public double Extra2 { get; init; }

    /// <inheritdoc cref="Extra1"/>
    public double Extra3 { get; init; }

    /// <inheritdoc cref="Extra1"/>
    public double Extra4 { get; init; }

    /// <summary>The reference point in the plane.</summary>
    public Point2 Position => new(X, Y);

    /// <summary>Where the body is.</summary>
    public Pose Pose => new(X, Y, Heading, Z);

    /// <summary>This state of a frame, in the world.</summary>
    public State ToWorld(Frame frame)
    {
        Point2 p = frame.Origin.Place(Position);
        return this with { X = p.X, Y = p.Y, Heading = Heading + frame.Heading, Time = Time + frame.Time };
    }

    /// <summary>This state of the world, in a frame.</summary>
    public State ToLocal(Frame frame)
    {
        Point2 p = frame.Origin.Locate(Position);
        return this with
        {
            X = p.X,
            Y = p.Y,
            Heading = Math.IEEERemainder(Heading - frame.Heading, Math.Tau),
            Time = Time - frame.Time,
        };
    }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"x {X:0.###}, y {Y:0.###}, z {Z:0.###}, heading {Heading:0.###}, speed {Speed:0.###}, time {Time:0.###}"
        );

    /// <summary>This state plus <paramref name="factor"/> times another, coordinate by coordinate.</summary>
    internal State Plus(in State other, double factor) =>
        new(
            X + (factor * other.X),
            Y + (factor * other.Y),
            Heading + (factor * other.Heading),
            Speed + (factor * other.Speed),
            Steering + (factor * other.Steering),
            Time + (factor * other.Time)
        )
        {
            Z = Z + (factor * other.Z),
            Extra1 = Extra1 + (factor * other.Extra1),
            Extra2 = Extra2 + (factor * other.Extra2),
            Extra3 = Extra3 + (factor * other.Extra3),
            Extra4 = Extra4 + (factor * other.Extra4),
        };
}
