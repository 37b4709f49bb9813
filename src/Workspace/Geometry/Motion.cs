namespace LtlPlan.Workspace;

/// <summary>
/// Upper bounds that hold all along a motion, except at its corners. They limit how far it strays between two
/// samples, so a bound that is too low can hide a contact; one that is too high only costs time.
/// </summary>
/// <param name="Acceleration">On the size of the reference point's acceleration vector, in m/s².</param>
/// <param name="YawRate">On the rate of turning, in rad/s.</param>
/// <param name="YawAcceleration">On the change of that rate, in rad/s².</param>
public readonly record struct MotionBounds(double Acceleration, double YawRate = 0, double YawAcceleration = 0)
{
    /// <summary>
    /// How far a point at a lever from the reference point strays from its chord over a span of time.
    /// </summary>
    internal double Deviation(double lever, double seconds) =>
        (Acceleration + (lever * (YawAcceleration + (YawRate * YawRate)))) * seconds * seconds / 8;
}

/// <summary>A pose as a function of time.</summary>
public abstract class Motion
{
    /// <summary>When the motion begins, in seconds.</summary>
    public abstract double StartTime { get; }

    /// <summary>How long it lasts, in seconds.</summary>
    public abstract double Duration { get; }

    /// <summary>Bounds on its derivatives.</summary>
    public abstract MotionBounds Bounds { get; }

    /// <summary>The elapsed times, in rising order, at which the velocity or the rate of turning jumps.</summary>
    public virtual IReadOnlyList<double> Corners => [];

    /// <summary>The pose after <paramref name="elapsed"/> seconds, from 0 to <see cref="Duration"/>.</summary>
    public abstract Pose PoseAt(double elapsed);
}
