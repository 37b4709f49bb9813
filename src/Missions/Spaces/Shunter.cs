using LtlPlan.Abstraction;

namespace LtlPlan.Missions;

/// <summary>
/// Joins a car's exact poses to each other and to the lattice. From each it grows a tree of lines and arcs at full
/// lock, each driven until something is in the way, so it shunts as often as a bay needs. Branches from which the
/// lattice or another pose can be reached directly become transitions.
/// </summary>
internal sealed class Shunter
{
    // A tree stops at this many ways out, or this many poses.
    private const int EnoughExits = 10,
        MaxPoses = 60_000;

    // Once it has a way out, it looks for more among this many poses.
    private const int FurtherPoses = 3000;

    // The direct ways between two poses that are tried.
    private const int DirectWays = 4;

    private readonly MissionSpace space;
    private readonly Joiner joiner;
    private readonly CarRobot car;
    private readonly CarLattice lattice;
    private readonly CancellationToken cancellation;
    private readonly Leeway leeway;
    private readonly Pockets pockets;
    private readonly Tree[] trees;
    private readonly bool hasStart;

    /// <summary>Plants trees at the vertices of poses, which a car enters and leaves, and at those of starts.</summary>
    public Shunter(
        MissionSpace space,
        Joiner joiner,
        Mission mission,
        int[] poses,
        int[] starts,
        CancellationToken cancellation
    )
    {
        (this.space, this.joiner, this.cancellation) = (space, joiner, cancellation);
        (car, lattice) = ((CarRobot)mission.Robot, (CarLattice)space.Floor.Lattice);
        (leeway, pockets) = (new Leeway(mission, lattice), new Pockets(space.Floor, car.Reverses));

        // A car that cannot reverse leaves a pose by one tree, and enters it by another that is played backwards.
        int[][] GearsAt(int root) =>
            car.Reverses ? [[1, -1]]
            : poses.Contains(root) ? [[1], [-1]]
            : [[1]];
        hasStart = starts is not [];
        trees =
        [
            .. from root in poses.Union(starts)
            where leeway.Fits(space.StateOf(root))
            from gears in GearsAt(root)
            select new Tree(root, space.StateOf(root), gears),
        ];
    }

    /// <summary>
    /// Grows the trees in turns, until each has ways to open space, to another root, or to a pocket that all reach.
    /// </summary>
    public void JoinUp()
    {
        while (Array.FindAll(trees, tree => tree.Exits < EnoughExits && tree.CanGrow(tree.Budget)) is [_, ..] growing)
        {
            Array.ForEach(growing, Grow);
        }
    }

    /// <summary>Grows each tree until it has a way to open space.</summary>
    public void ReachOpenSpace()
    {
        foreach (Tree tree in trees)
        {
            while (!tree.Reached.Contains(Pockets.Open) && tree.CanGrow(MaxPoses))
            {
                Grow(tree);
            }
        }
    }

    /// <summary>Takes a tree's nearest new pose, joins it where it has room, and queues the moves from it.</summary>
    private void Grow(Tree tree)
    {
        cancellation.ThrowIfCancellationRequested();
        Shunt shunt = tree.Open.Dequeue();
        if (
            shunt.Before is { } before
            && (tree.Seen.Contains(KeyOf(shunt)) || !IsClear(before.Pose, shunt.Piece) || !tree.Seen.Add(KeyOf(shunt)))
        )
        {
            return;
        }

        Piece[] moves = leeway.Moves(shunt.Pose, tree.Gears);
        bool roomy = moves.Count(move => leeway.IsWhole(move.Length)) >= 3;
        if ((roomy || shunt.Before is null) && tree.Tried.Add(Cell(shunt.Pose, leeway.Stride)))
        {
            Join(tree, shunt);
        }

        double room = moves.Max(move => move.Length);
        foreach (Piece move in moves)
        {
            Queue(tree, shunt, move, room);
            if (!leeway.IsWhole(move.Length))
            {
                Queue(tree, shunt, move with { Seconds = move.Seconds / 2 }, room);
            }
        }
    }

    private void Queue(Tree tree, Shunt shunt, Piece move, double room)
    {
        if (move.Length >= Leeway.Shortest)
        {
            double cost = shunt.Cost + move.Length + (move.Speed * shunt.Piece.Speed < 0 ? leeway.Stride : 0);
            tree.Open.Enqueue(new Shunt(new Manoeuvre(shunt.Pose, move).End, move, cost, shunt) { Room = room }, cost);
        }
    }

    /// <summary>Joins a pose to the other roots and to the lattice, and counts all trees' ways out anew.</summary>
    private void Join(Tree tree, Shunt shunt)
    {
        int[] roots =
        [
            .. trees
                .Select(other => other.Root)
                .Distinct()
                .Where(root => root != tree.Root && JoinDirectly(shunt, root, tree.Gears)),
        ];
        int[] reached = JoinLattice(shunt, tree.Gears);
        tree.Reached.UnionWith(reached);
        tree.Junctions.Add((roots, reached));

        bool LeadsOn(int pocket) =>
            pocket == Pockets.Open
            || (car.Reverses && hasStart && Array.TrueForAll(trees, each => each.Reached.Contains(pocket)));
        foreach (Tree each in trees)
        {
            bool isMet = car.Reverses && trees.Any(other => other.Junctions.Exists(j => j.Roots.Contains(each.Root)));
            each.Exits = each.Junctions.Count(junction => junction.Roots is not [] || junction.Pockets.Any(LeadsOn));
            each.Budget = each.Exits > 0 || isMet ? Math.Min(each.Budget, each.Seen.Count + FurtherPoses) : each.Budget;
        }
    }

    private (long, long, long) Cell(State pose, double size) =>
        (
            (long)Math.Floor(pose.X / size),
            (long)Math.Floor(pose.Y / size),
            (long)Math.Floor(Math.IEEERemainder(pose.Heading, Math.Tau) * car.TurningRadius / size)
        );

    /// <summary>Poses are told apart the more finely, the less room there is to move.</summary>
    private (int, long, long, long, int) KeyOf(Shunt shunt)
    {
        int level = leeway.IsWhole(shunt.Room) ? 2 : 5;
        var (x, y, heading) = Cell(shunt.Pose, leeway.Stride / (1 << level));
        return (level, x, y, heading, Math.Sign(shunt.Piece.Speed));
    }

    private bool IsClear(State from, Piece piece) =>
        new Manoeuvre(from, piece) is var drive && space.LetterOf(drive, drive.End.Position) is not null;

    /// <summary>Joins a pose to the lattice, and lists the pockets that can be reached that way.</summary>
    private int[] JoinLattice(Shunt shunt, int[] gears)
    {
        int vertex = joiner.Add(shunt.Pose, entered: true);
        int[] reached = gears is [-1]
            ? (joiner.IsEntered(vertex) ? [Pockets.Open] : [])
            :
            [
                .. space
                    .Leaving(vertex)
                    .ToArray()
                    .Where(link => link.Target < lattice.VertexCount)
                    .Select(link => pockets.Of(link.Target))
                    .Distinct(),
            ];
        if (reached is not [] && shunt.Vertex is null)
        {
            Connect(Laid(shunt.Before!), vertex, shunt.Piece);
            shunt.Vertex = vertex;
        }

        return reached;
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
                .Take(DirectWays)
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
                (int)Math.Ceiling(piece.Length / leeway.Stride) is var count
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

    /// <summary>The search from one root, nearest poses first.</summary>
    private sealed class Tree(int root, State pose, int[] gears)
    {
        public int Root => root;

        public int[] Gears => gears;

        public PriorityQueue<Shunt, double> Open { get; } =
            new([(new Shunt(pose, default, 0, null) { Vertex = root }, 0)]);

        public HashSet<(int Level, long, long, long, int Gear)> Seen { get; } = [];

        /// <summary>The cells of poses from which joins were tried.</summary>
        public HashSet<(long, long, long)> Tried { get; } = [];

        /// <summary>For each of those poses, the roots and the pockets that it was joined to.</summary>
        public List<(int[] Roots, int[] Pockets)> Junctions { get; } = [];

        /// <summary>All of those pockets.</summary>
        public HashSet<int> Reached { get; } = [];

        public int Exits { get; set; }

        /// <summary>The number of poses at which it stops looking for more ways out.</summary>
        public int Budget { get; set; } = MaxPoses;

        public bool CanGrow(int poses) => Open.Count > 0 && Seen.Count < poses;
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
