using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>A robot takes up part of the floor for a time, which has no end while it has nowhere to go next.</summary>
internal sealed class Claim(int robot, double from, double until)
{
    public int Robot => robot;

    public double From => from;

    public double Until { get; set; } = until;

    /// <summary>For a robot that stands, the place that it then goes to.</summary>
    public int Next { get; set; } = -1;
}

/// <summary>Who takes up which part of the floor, and when.</summary>
internal abstract class Reservations
{
    /// <summary>The seconds before and after a claim in which no other robot may stand there.</summary>
    public abstract double Margin { get; }

    /// <summary>Enters a claim on a place, or on a road from it, and returns what takes it back.</summary>
    public abstract Action Add(Claim claim, Roads roads, int place, int road = -1);

    /// <summary>
    /// Lists the claims that a robot would meet at a place, or on a road from it, but for those that are over by a
    /// time.
    /// </summary>
    public abstract void List(Roads roads, int place, int road, double after, List<Claim> found);

    /// <summary>The times at which a robot may not set out along a road, because of a claim on that road.</summary>
    public abstract Interval Closure(Claim claim, in Move move);
}
