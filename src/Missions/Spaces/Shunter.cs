using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Joins a car's exact poses to each other and to the lattice. From each it grows a tree of lines and arcs at full
/// lock, each driven until something is in the way, so it shunts as often as a bay needs. Branches that reach open
/// space, or from which another pose can be reached directly, become transitions.
/// </summary>
internal sealed class Shunter
{
    // Metres that a shunt stops short of an obstacle, and the least that are worth driving.
    private const double Margin = 0.004,
        Shortest = 0.008;

    // A tree stops at this many ways out, or this many poses.
    private const int Exits = 10,
        MaxPoses = 60_000;

    private readonly MissionSpace space;
    private readonly Joiner joiner;
    private readonly CarRobot car;
    private readonly CarLattice lattice;
    private readonly CancellationToken cancellation;
    private readonly Frame frame;
    private readonly Prism[] obstacles;
    private readonly double stride;
    private readonly Dictionary<int, bool> leadsOut = [];

    public Shunter(MissionSpace space, Joiner joiner, Mission mission, CancellationToken cancellation)
    {
        (this.space, this.joiner, this.cancellation) = (space, joiner, cancellation);
        (car, lattice, frame) = ((CarRobot)mission.Robot, (CarLattice)space.Floor.Lattice, mission.Map.Origin);
        obstacles = [.. mission.Map.Obstacles.Prisms(), .. mission.Obstacles.Prisms()];
        stride = car.TurningRadius / 4;
    }

    /// <summary>Joins some vertices, each to the lattice and to the others.</summary>
    public void Join(int[] vertices)
    {
        foreach (int vertex in vertices.Where(vertex => Fits(space.StateOf(vertex).Pose, 0, obstacles)))
        {
            foreach (
                int[] gears in car.Reverses
                    ?
                    [
                        [1, -1],
                    ]
                    : (int[][])
                        [
                            [1],
                            [-1],
                        ]
            )
            {
                Grow(vertex, gears, [.. vertices.Where(other => other != vertex)]);
            }
        }
    }

    private void Grow(int root, int[] gears, int[] others)
    {
        PriorityQueue<Shunt, double> open = new([
            (new Shunt(space.StateOf(root), default, 0, null) { Vertex = root }, 0),
        ]);
        HashSet<(int Level, long, long, long, int Gear)> seen = [];
        HashSet<(long, long, long)> tried = [];
        for (int exits = 0; exits < Exits && seen.Count < MaxPoses && open.TryDequeue(out Shunt? shunt, out _);)
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                shunt.Before is { } before
                && (seen.Contains(KeyOf(shunt)) || !IsClear(before.Pose, shunt.Piece) || !seen.Add(KeyOf(shunt)))
            )
            {
                continue;
            }

            Prism[] near = Array.FindAll(obstacles, p =>
                p.Extent.Plane.Meets(
                    Box.Around(frame.Origin.Place(shunt.Pose.Position)).Grown(stride + car.Body.Reach + Margin)
                )
            );
            Piece[] moves =
            [
                .. from gear in gears from turn in (int[])[-1, 0, 1] select Farthest(shunt.Pose, gear, turn, near),
            ];
            bool roomy = moves.Count(move => LengthOf(move) >= stride - Shortest) >= 3;
            if ((roomy || shunt.Before is null) && tried.Add(Cell(shunt.Pose, stride)))
            {
                int[] joined = Array.FindAll(others, other => JoinDirectly(shunt, other, gears));
                exits += JoinLattice(shunt, gears) || joined is not [] ? 1 : 0;
            }

            foreach (
                Piece move in moves
                    .SelectMany(m =>
                        LengthOf(m) >= stride - Shortest ? [m] : (Piece[])[m, m with { Seconds = m.Seconds / 2 }]
                    )
                    .Where(m => LengthOf(m) >= Shortest)
            )
            {
                var next = new Shunt(
                    new Manoeuvre(shunt.Pose, move).End,
                    move,
                    shunt.Cost + LengthOf(move) + (move.Speed * shunt.Piece.Speed < 0 ? stride : 0),
                    shunt
                )
                {
                    Room = moves.Max(LengthOf),
                };
                open.Enqueue(next, next.Cost);
            }
        }
    }

    private static double LengthOf(Piece piece) => Math.Abs(piece.Speed) * piece.Seconds;

    private (long, long, long) Cell(State pose, double size) =>
        (
            (long)Math.Floor(pose.X / size),
            (long)Math.Floor(pose.Y / size),
            (long)Math.Floor(Math.IEEERemainder(pose.Heading, Math.Tau) * car.TurningRadius / size)
        );

    /// <summary>Poses are told apart the more finely, the less room there is to move.</summary>
    private (int, long, long, long, int) KeyOf(Shunt shunt)
    {
        int level = shunt.Room >= stride - Shortest ? 2 : 5;
        var (x, y, heading) = Cell(shunt.Pose, stride / (1 << level));
        return (level, x, y, heading, Math.Sign(shunt.Piece.Speed));
    }

    private bool IsClear(State from, Piece piece) =>
        new Manoeuvre(from, piece) is var drive && space.LetterOf(drive, drive.End.Position) is not null;

    private bool Fits(Pose pose, double margin, Prism[] near)
    {
        pose = frame.ToWorld(pose);
        foreach (ConvexShape part in car.Body.Shapes)
        {
            Point2[] corners = Array.ConvertAll(part.Points, pose.Place);
            Box box = Box.Around(corners).Grown(part.Radius + margin);
            if (Array.Exists(near, prism => prism.Extent.Plane.Meets(box) && prism.Near(corners, part.Radius + margin)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The longest move of up to a stride whose poses fit, as far as samples tell.</summary>
    private Piece Farthest(State from, int gear, int turn, Prism[] near)
    {
        var whole = new Manoeuvre(from, lattice.PieceOf(turn, gear * stride));
        bool FitsAt(double metres) => Fits(whole.PoseAt(metres / car.Speed), Margin, near);
        double good = 0,
            step = stride / 8;
        while (good < stride - Shortest && FitsAt(good + step))
        {
            good += step;
        }

        while (good < stride - Shortest && (step /= 2) > Shortest / 4)
        {
            good += FitsAt(good + step) ? step : 0;
        }

        return lattice.PieceOf(turn, gear * good);
    }

    /// <summary>Joins a pose to the lattice, and tells whether open space can be reached that way.</summary>
    private bool JoinLattice(Shunt shunt, int[] gears)
    {
        int vertex = joiner.Add(shunt.Pose, entered: true);
        bool reaches = gears is [-1]
            ? joiner.IsEntered(vertex)
            : space.Leaving(vertex).ToArray().Any(link => link.Target < lattice.VertexCount && LeadsOut(link.Target));
        if (reaches && shunt.Vertex is null)
        {
            Connect(Laid(shunt.Before!), vertex, shunt.Piece);
            shunt.Vertex = vertex;
        }

        return reaches;
    }

    /// <summary>Whether the lattice leads from a vertex to a site at which every heading fits.</summary>
    private bool LeadsOut(int first)
    {
        var (seen, links, found) = (new HashSet<int> { first }, new Planning.Link[32], false);
        for (Queue<int> open = new([first]); !found && open.TryDequeue(out int vertex);)
        {
            bool known = leadsOut.TryGetValue(vertex, out found);
            found |=
                !known
                && Enumerable
                    .Range(0, lattice.Headings.Length)
                    .All(heading => space.Floor.Fits(lattice.SiteOf(vertex), heading));
            for (int i = known ? 0 : space.Floor.Write(vertex, ref links); i-- > 0;)
            {
                if (seen.Add(links[i].Target))
                {
                    open.Enqueue(links[i].Target);
                }
            }
        }

        (found ? [first] : seen).ToList().ForEach(vertex => leadsOut[vertex] = found);
        return found;
    }

    /// <summary>
    /// Joins a pose to another vertex by the best of the direct ways, if one of the first few is clear.
    /// </summary>
    private bool JoinDirectly(Shunt shunt, int other, int[] gears)
    {
        var (from, to) = gears is [-1] ? (space.StateOf(other), shunt.Pose) : (shunt.Pose, space.StateOf(other));
        if (
            lattice
                .Ways(from, to)
                .Take(4)
                .FirstOrDefault(way => space.LetterOf(new Manoeuvre(from, way), to.Position) is not null)
            is not { } clear
        )
        {
            return false;
        }

        var (vertex, last) = gears is [-1] ? (other, Laid(shunt)) : (Laid(shunt), other);
        Piece[] cut =
        [
            .. clear.SelectMany(piece =>
                (int)Math.Ceiling(LengthOf(piece) / stride) is var count
                    ? Enumerable.Repeat(piece with { Seconds = piece.Seconds / count }, count)
                    : []
            ),
        ];
        foreach (var (i, piece) in cut.Index())
        {
            int next = i == cut.Length - 1 ? last : space.AddVertex(new Manoeuvre(space.StateOf(vertex), piece).End);
            Connect(vertex, vertex = next, piece);
        }

        return true;
    }

    /// <summary>The vertex of a pose, which is added with the branch to it.</summary>
    private int Laid(Shunt shunt)
    {
        if (shunt.Vertex is null)
        {
            shunt.Vertex = space.AddVertex(shunt.Pose);
            Connect(Laid(shunt.Before!), shunt.Vertex.Value, shunt.Piece);
        }

        return shunt.Vertex.Value;
    }

    /// <summary>Adds a move and the same played backwards, as far as the car has their gears.</summary>
    private void Connect(int from, int to, Piece piece)
    {
        Piece undone = new(piece.Seconds, -piece.Speed, -piece.YawRate);
        _ = (car.Reverses || piece.Speed > 0) && space.AddJoin(from, to, new Manoeuvre(space.StateOf(from), piece));
        _ = (car.Reverses || undone.Speed > 0) && space.AddJoin(to, from, new Manoeuvre(space.StateOf(to), undone));
    }

    /// <summary>
    /// A pose of a tree, the move that led there, and the length so far, in which a change of gear counts.
    /// </summary>
    private sealed class Shunt(State pose, Piece piece, double cost, Shunt? before)
    {
        public State Pose { get; } = pose;

        public Piece Piece { get; } = piece;

        public double Cost { get; } = cost;

        public Shunt? Before { get; } = before;

        /// <summary>The longest move from the pose before.</summary>
        public double Room { get; init; }

        public int? Vertex { get; set; }
    }
}
