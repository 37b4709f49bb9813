using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A robot that a mission can be planned for.</summary>
public abstract record MobileRobot
{
    private protected MobileRobot(Body body) => Body = body;

    /// <summary>The footprint around the reference point, facing along x.</summary>
    public Body Body { get; }

    internal abstract Lattice LatticeOn(OccupancyMap map);
}

/// <summary>
/// Moving AI's agent: a point that moves to one of 8 neighbouring cells, at one cell per unit of time. It cuts no
/// corner and never waits. Coordinates are those of <see cref="OccupancyMap.InCells"/>.
/// </summary>
public sealed record GridRobot() : MobileRobot(Point)
{
    private static readonly Body Point = Body.Round(0);

    internal override Lattice LatticeOn(OccupancyMap map) =>
        new PointLattice(Sites.EveryCell(map), Body, 1, directions: 8) { IsGrid = true };
}

/// <summary>A robot that drives at one speed.</summary>
public abstract record WheeledRobot : MobileRobot
{
    private protected WheeledRobot(Body body)
        : base(body) { }

    /// <summary>In m/s. It turns lengths into the durations that soft rules count.</summary>
    public double Speed
    {
        get;
        init => field = Positive(value, "speed");
    } = 1;

    /// <summary>Whether the robot may drive backwards.</summary>
    public bool Reverses { get; init; } = true;

    /// <summary>
    /// Metres between the roadmap's vertices in open space. The default follows from the size of the map.
    /// </summary>
    public double? Spacing
    {
        get;
        init => field = value is { } metres ? Positive(metres, "spacing") : null;
    }

    private protected static double Positive(double value, string what) =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new InputException($"a robot's {what} must be finite and more than 0");
}

/// <summary>A robot that drives in straight lines and turns on the spot.</summary>
/// <param name="Body">Its footprint, around the point that it turns about.</param>
public sealed record DifferentialRobot(Body Body) : WheeledRobot(Body)
{
    /// <summary>In rad/s. Only a robot that is not round has turns among its transitions.</summary>
    public double TurnRate
    {
        get;
        init => field = Positive(value, "turn rate");
    } = 1;

    internal override Lattice LatticeOn(OccupancyMap map) =>
        Body.Lever == 0
            ? new PointLattice(Sites.For(map, this, transitionsPerSite: 16), Body, Speed, directions: 16)
            : new SpinLattice(Sites.For(map, this, transitionsPerSite: 64), this);
}

/// <summary>A robot that drives in straight lines and in arcs of a least radius.</summary>
/// <param name="Body">Its footprint, around the middle of the rear axle.</param>
/// <param name="TurningRadius">The radius of the reference point's tightest turn, in metres.</param>
public sealed record CarRobot(Body Body, double TurningRadius) : WheeledRobot(Body)
{
    /// <summary>The radius of the reference point's tightest turn, in metres.</summary>
    public double TurningRadius
    {
        get;
        init => field = Positive(value, "turning radius");
    } = Positive(TurningRadius, "turning radius");

    internal override Lattice LatticeOn(OccupancyMap map) =>
        new CarLattice(Sites.For(map, this, Reverses ? 120 : 60), this);
}
