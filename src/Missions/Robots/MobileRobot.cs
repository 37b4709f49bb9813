using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A robot that a mission can be planned for.</summary>
public abstract record MobileRobot
{
    private protected MobileRobot(Body body) => Body = body;

    /// <summary>The footprint around the reference point, facing along x.</summary>
    public Body Body { get; }

    /// <summary>Whether the robot may wait.</summary>
    public bool Waits { get; init; } = true;

    /// <summary>The speed at which it drives where nothing slows it.</summary>
    internal virtual double TopSpeed => 1;

    /// <summary>Whether its turns take no time and no room, so that its heading is no part of a search.</summary>
    internal bool TurnsAtOnce => this is not CarRobot && Body.Lever == 0;

    /// <summary>Its lattice on a map.</summary>
    internal abstract Lattice LatticeOn(OccupancyMap map);

    private protected static double Positive(double value, string what) =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new InputException($"a robot's {what} must be finite and more than 0");
}

/// <summary>
/// Moving AI's agent: a point that moves to a neighbouring cell, at one cell per second. It cuts no
/// corner, and waits a second at a time. Coordinates are those of <see cref="OccupancyMap.InCells"/>.
/// </summary>
public sealed record GridRobot() : MobileRobot(Point)
{
    private static readonly Body Point = Body.Round(0);

    /// <summary>8, or 4 to leave out the diagonals.</summary>
    public int Neighbours
    {
        get;
        init => field = value is 4 or 8 ? value : throw new InputException("a grid robot has 4 or 8 neighbours");
    } = 8;

    internal override Lattice LatticeOn(OccupancyMap map) =>
        new PointLattice(Sites.EveryCell(map), Body, 1, Neighbours) { IsGrid = true };
}

/// <summary>A point that moves along the edges of its map's <see cref="OccupancyMap.Graph"/>.</summary>
public sealed record GraphRobot() : MobileRobot(Point)
{
    private static readonly Body Point = Body.Round(0);

    /// <summary>In m/s.</summary>
    public double Speed
    {
        get;
        init => field = Positive(value, "speed");
    } = 1;

    internal override double TopSpeed => Speed;

    internal override Lattice LatticeOn(OccupancyMap map) =>
        throw new InputException("a graph robot keeps to its graph, and cannot be planned for on cells");
}

/// <summary>A robot that drives at one speed.</summary>
public abstract record WheeledRobot : MobileRobot
{
    private protected WheeledRobot(Body body)
        : base(body) { }

    /// <summary>In m/s.</summary>
    public double Speed
    {
        get;
        init => field = Positive(value, "speed");
    } = 1;

    /// <summary>Whether the robot may drive backwards.</summary>
    public bool Reverses { get; init; } = true;

    /// <summary>How many metres forwards a metre backwards counts as, from 1 up.</summary>
    public double ReversePenalty
    {
        get;
        init =>
            field =
                value >= 1 && double.IsFinite(value)
                    ? value
                    : throw new InputException("a robot's reverse penalty must be finite and 1 or more");
    } = 1;

    /// <summary>
    /// Whether stretches of a plan are replaced by direct ones, where the rules allow.
    /// </summary>
    public bool Smooths { get; init; } = true;

    /// <summary>
    /// Metres between the roadmap's vertices in open space. The default follows from the size of the map.
    /// </summary>
    public double? Spacing
    {
        get;
        init => field = value is { } metres ? Positive(metres, "spacing") : null;
    }

    internal override double TopSpeed => Speed;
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
