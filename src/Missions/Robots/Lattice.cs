using System.Numerics;
using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// A robot's model on one map: its states at the sites, and its steering. All is in the map's own frame.
/// </summary>
internal abstract class Lattice : IDynamics, ISteering, IFootprint, ICost, IShiftInvariant
{
    public const int MaxTransitions = 8_500_000;

    // Cost is length. This much per radian makes the plan that turns least the best of those that are equally long.
    private const double TurnCost = 1e-7;

    private readonly int[] vertexAt;

    /// <param name="sites">The positions.</param>
    /// <param name="body">The footprint.</param>
    /// <param name="headings">The headings at each site. A robot whose heading does not matter has just one.</param>
    protected Lattice(Sites sites, Body body, double[] headings)
    {
        (Sites, Body, Headings) = (sites, body, headings);
        RequireSize(4L * sites.Cells.Count * headings.Length);
        vertexAt = new int[sites.Cells.Count * headings.Length];
        for (int i = 0; i < vertexAt.Length; i++)
        {
            Point2 at = sites.Centre(sites.Cells[i / headings.Length]);
            var state = new State(at.X, at.Y, headings[i % headings.Length]);
            vertexAt[i] = body.Lever == 0 || Fits(state) ? Vertices.Count : -1;
            if (vertexAt[i] >= 0)
            {
                Vertices.Add(state);
            }
        }
    }

    /// <summary>The headings along <see cref="Sites.Directions"/>.</summary>
    public static double[] Compass { get; } = [.. Sites.Directions(16).Select(step => Math.Atan2(step.Y, step.X))];

    public Sites Sites { get; }

    public Body Body { get; }

    public double[] Headings { get; }

    public List<State> Vertices { get; } = [];

    public int ControlCount => 2;

    /// <summary>How far a state that is off the lattice looks for states to be joined to.</summary>
    public virtual double JoinRadius => 2.5 * Sites.Spacing;

    public static void RequireSize(long transitions)
    {
        if (transitions > MaxTransitions)
        {
            throw new InputException(
                $"the roadmap needs more than the limit of {MaxTransitions} transitions; "
                    + "crop the map, or give a wheeled robot another 'spacing': a larger one for open floor, "
                    + "a smaller one where passages are narrower than twice the spacing"
            );
        }
    }

    public Roadmap Build(IProgress<double>? progress, CancellationToken cancellation)
    {
        List<(int, int)> pairs = [];
        foreach (var (source, target) in Pairs())
        {
            cancellation.ThrowIfCancellationRequested();
            if (source >= 0 && target >= 0)
            {
                pairs.Add((source, target));
                RequireSize(pairs.Count);
            }
        }

        var grid = new Grid(Covering(Sites.Map.Width), Covering(Sites.Map.Height));
        return Roadmap.Connect(new Robot(this, this, this, this), grid, Vertices, pairs, progress, cancellation);
    }

    /// <summary>
    /// The vertex at a site with one of the headings, or -1 if there is no such site or the robot does not fit.
    /// </summary>
    public int Vertex(int site, int heading) =>
        site < 0 ? -1 : vertexAt[(site * Headings.Length) + ((heading + Headings.Length) % Headings.Length)];

    /// <summary>
    /// The trajectory between two states, if it is direct enough to join one that is off the lattice.
    /// </summary>
    public virtual Drive? Join(in State start, in State target) => Steer(start, target);

    public abstract Drive? Steer(in State start, in State target);

    public Trajectory? Connect(in State start, in State target) => Steer(start, target);

    public double Cost(Trajectory trajectory) => ((Drive)trajectory).Length + (TurnCost * ((Drive)trajectory).Turning);

    public State Derivative(in State state, ReadOnlySpan<double> controls) =>
        new(controls[0] * Math.Cos(state.Heading), controls[0] * Math.Sin(state.Heading), controls[1], Time: 1);

    public abstract bool Allows(in State state, ReadOnlySpan<double> controls);

    /// <summary>The turn from one heading to another, of at most half a circle either way.</summary>
    public static double Turn(double from, double to) =>
        Math.IEEERemainder(to - from, Math.Tau) is var turn && Math.Abs(turn) > 1e-9 ? turn : 0;

    /// <summary>The vertices to join. A pair with -1 in it is passed over.</summary>
    protected abstract IEnumerable<(int Source, int Target)> Pairs();

    private bool Fits(State state)
    {
        Pose pose = Sites.Map.Origin.ToWorld(state.Pose);
        return !Body.Shapes.Any(part => Sites.Map.Blocked.Near(Array.ConvertAll(part.Points, pose.Place), part.Radius));
    }

    /// <summary>An axis of the map's own cells, with as many more as make a power of two.</summary>
    private Axis Covering(int cells)
    {
        uint count = BitOperations.RoundUpToPowerOf2((uint)cells);
        return new Axis(0, count * Sites.Map.Resolution, BitOperations.Log2(count));
    }
}
