using System.Numerics;
using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A motion of a lattice: by so many cells, and from one heading to another.</summary>
internal sealed record Move(int X, int Y, int From, int To)
{
    /// <summary>The same motion, played backwards.</summary>
    public Move Undone => new(-X, -Y, To, From);
}

/// <summary>
/// A robot's model on one map: a few motions, repeated at every site. Vertex v is heading v % h of site v / h, and no
/// transition is stored. All is in the map's own frame.
/// </summary>
/// <param name="sites">The positions.</param>
/// <param name="body">The footprint.</param>
/// <param name="headings">The headings at each site: 16, or one for a robot whose heading does not matter.</param>
internal abstract class Lattice(Sites sites, Body body, double[] headings)
    : IDynamics,
        ISteering,
        IFootprint,
        ICost,
        IShiftInvariant
{
    public const int MaxTransitions = 8_500_000;

    // Cost is length. These traces of a cost, per metre backwards and per radian, decide among plans that are equally
    // long: for the one that reverses least, and turns least.
    private const double ReverseCost = 2e-6,
        TurnCost = 1e-7;

    private readonly int headingBits = BitOperations.Log2((uint)headings.Length);
    private readonly Dictionary<Move, Primitive> primitives = [];

    /// <summary>The headings along <see cref="Sites.Directions"/>.</summary>
    public static double[] Compass { get; } =
        Array.ConvertAll(Sites.Directions(16), step => Math.Atan2(step.Y, step.X));

    public Sites Sites { get; } = sites;

    public Body Body { get; } = body;

    public double[] Headings { get; } = headings;

    /// <summary>Whether this is the lattice of a <see cref="GridRobot"/>.</summary>
    public bool IsGrid { get; init; }

    public virtual bool TurnsOnTheSpot => false;

    public int VertexCount => Sites.Count << headingBits;

    /// <summary>The motions, by their numbers.</summary>
    public List<Primitive> Primitives { get; } = [];

    /// <summary>How far from its site the body can get in one motion.</summary>
    public double Reach => Table.Reach;

    public int ControlCount => 2;

    /// <summary>How far a state that is off the lattice looks for states to be joined to.</summary>
    public virtual double JoinRadius => 2.5 * Sites.Spacing;

    private MotionTable Table => field ??= Tabulate();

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

    public int Vertex(int site, int heading) => (site << headingBits) + heading;

    public int SiteOf(int vertex) => vertex >> headingBits;

    public State StateOf(int vertex) => StateAt(Sites.CellOf(SiteOf(vertex)), vertex & (Headings.Length - 1));

    public State StateAt(Cell cell, int heading)
    {
        var (x, y) = Sites.Centre(cell);
        return new State(x, y, Headings[heading]);
    }

    /// <summary>The motions that may leave a vertex: those of all sites like its own, and those of a mouth.</summary>
    public (Primitive[] Regular, List<Primitive>? Extra) MotionsOf(int vertex, bool coarse)
    {
        Primitive[][] regular = coarse ? Table.Coarse : Table.Fine;
        return (regular[vertex & (Headings.Length - 1)], Table.Extra.Length == 0 ? null : Table.Extra[vertex]);
    }

    /// <summary>The motion of standing at a heading.</summary>
    public Primitive Standing(int heading) => PrimitiveOf(new Move(0, 0, heading, heading));

    /// <summary>Writes out all transitions between sites, whether or not an obstacle is in the way.</summary>
    public Roadmap Build(IProgress<double>? progress, CancellationToken cancellation)
    {
        List<(int, int)> pairs = [];
        for (int vertex = 0; vertex < VertexCount; vertex++)
        {
            cancellation.ThrowIfCancellationRequested();
            Cell cell = Sites.CellOf(SiteOf(vertex));
            var ((x, y), (regular, extra)) = (cell, MotionsOf(vertex, Sites.IsCoarse(cell)));
            foreach (Move move in regular.Concat(extra ?? []).Select(motion => motion.Move))
            {
                pairs.AddRange(
                    Sites[x + move.X, y + move.Y] is >= 0 and int site ? [(vertex, Vertex(site, move.To))] : []
                );
            }
        }

        var grid = new Grid(Covering(Sites.Map.Width), Covering(Sites.Map.Height));
        State[] vertices = [.. Enumerable.Range(0, VertexCount).Select(StateOf)];
        return Roadmap.Connect(new Robot(this, this, this, this), grid, vertices, pairs, progress, cancellation);
    }

    /// <summary>
    /// The trajectory between two states, if it is direct enough to join one that is off the lattice.
    /// </summary>
    public virtual Drive? Join(in State start, in State target) => Steer(start, target);

    /// <summary>The direct way between two states of a plan, however far apart they are.</summary>
    public virtual Drive? Shortcut(in State start, in State target) => Steer(start, target);

    public abstract Drive? Steer(in State start, in State target);

    public Trajectory? Connect(in State start, in State target) => Steer(start, target);

    public double Cost(Trajectory trajectory) => Cost((Drive)trajectory);

    public static double Cost(Drive drive) =>
        drive.Length + (ReverseCost * drive.Reversing) + (TurnCost * drive.Turning);

    public State Derivative(in State state, ReadOnlySpan<double> controls) =>
        new(controls[0] * Math.Cos(state.Heading), controls[0] * Math.Sin(state.Heading), controls[1], Time: 1);

    public abstract bool Allows(in State state, ReadOnlySpan<double> controls);

    /// <summary>The turn from one heading to another, of at most half a circle either way.</summary>
    public static double Turn(double from, double to) =>
        Math.IEEERemainder(to - from, Math.Tau) is var turn && Math.Abs(turn) > 1e-9 ? turn : 0;

    /// <summary>
    /// The moves between sites that are some cells apart: the coarse ones, or the fine ones of a passage.
    /// </summary>
    protected abstract IEnumerable<Move> Moves(int step, bool fine);

    protected virtual IEnumerable<Move> MovesOnTheSpot() => [];

    /// <summary>The moves between a <see cref="Sites.Mouths">mouth</see> and the coarse sites round it.</summary>
    protected abstract IEnumerable<(Cell From, Move Move)> MouthMoves(Cell mouth);

    private Primitive PrimitiveOf(Move move)
    {
        if (!primitives.TryGetValue(move, out Primitive? primitive))
        {
            Primitives.Add(primitives[move] = primitive = new Primitive(Primitives.Count, move, this));
        }

        return primitive;
    }

    private MotionTable Tabulate()
    {
        Primitive[][] ByHeading(Move[] moves) =>
            [
                .. Headings.Select(
                    (_, heading) => moves.Where(m => m.From == heading).Distinct().Select(PrimitiveOf).ToArray()
                ),
            ];

        RequireSize(4L * VertexCount);
        bool hasFine = Sites.Step > Sites.FineStep;
        Move[] fine = [.. hasFine ? Moves(Sites.FineStep, fine: true) : [], .. MovesOnTheSpot()];
        var (atCoarse, atFine) = (ByHeading([.. Moves(Sites.Step, fine: false), .. fine]), ByHeading(fine));
        var extra = new List<Primitive>?[hasFine ? VertexCount : 0];
        foreach (Cell mouth in Sites.Mouths())
        {
            foreach (var (from, move) in MouthMoves(mouth))
            {
                if (Sites[from.X, from.Y] is >= 0 and int site && Sites[from.X + move.X, from.Y + move.Y] >= 0)
                {
                    (extra[Vertex(site, move.From)] ??= []).Add(PrimitiveOf(move));
                }
            }
        }

        foreach (var (move, motion) in TurnsOnTheSpot ? primitives : [])
        {
            motion.Backwards = primitives.GetValueOrDefault(move with { From = move.From ^ 8, To = move.To ^ 8 });
        }

        return new MotionTable(atCoarse, atFine, extra, Primitives.Max(motion => motion.Length) + Body.Reach);
    }

    /// <summary>An axis of the map's own cells, with as many more as make a power of two.</summary>
    private Axis Covering(int cells)
    {
        uint count = BitOperations.RoundUpToPowerOf2((uint)cells);
        return new Axis(0, count * Sites.Map.Resolution, BitOperations.Log2(count));
    }

    /// <summary>The motions by heading at coarse and at fine sites, and by vertex at mouths.</summary>
    private sealed record MotionTable(Primitive[][] Coarse, Primitive[][] Fine, List<Primitive>?[] Extra, double Reach);
}
