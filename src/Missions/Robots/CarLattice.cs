using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// A state lattice for a car (Pivtoraiko and Kelly). Each transition is an arc, a line and an arc (Dubins), wholly
/// forwards or wholly backwards, so the car changes direction only at vertices.
/// </summary>
internal sealed class CarLattice(Sites sites, CarRobot car) : Lattice(sites, car.Body, Compass)
{
    // The most lattice steps that one turn may span; a wider turn than that is looked for on a coarser lattice.
    private const int MaxSpan = 24;

    private const double MaxJoinTurn = Math.PI / 3;

    private readonly Dictionary<(Cell Cell, int Step, int Sharpest), Move[]> moves = [];

    public override double JoinRadius => (2.5 * Sites.Spacing) + car.TurningRadius;

    public override Drive? Steer(in State start, in State target) =>
        Along(start, Shortest(start, target, car.Reverses));

    public override Drive? Join(in State start, in State target) =>
        Math.Abs(Turn(start.Heading, target.Heading)) <= MaxJoinTurn
        && Shortest(start, target, car.Reverses) is { Turning: <= MaxJoinTurn } curve
            ? Along(start, curve)
            : null;

    /// <summary>
    /// The direct ways between two poses, shortest first, where a change of gear counts as a quarter radius.
    /// </summary>
    public IEnumerable<Piece[]> Ways(State start, State target)
    {
        double Weight(Piece[] way) =>
            way.Sum(piece => piece.Seconds * (piece.Speed < 0 ? car.ReversePenalty : 1)) * car.Speed
            + (way.Zip(way.Skip(1)).Count(pair => pair.First.Speed * pair.Second.Speed < 0) * car.TurningRadius / 4);
        Curve curve = Shortest(start, target, reverses: false);
        return ReedsShepp
            .Between(start, target, car.TurningRadius)
            .Select(way => Array.ConvertAll(way, piece => PieceOf(piece.Turn, piece.Length * car.TurningRadius)))
            .Append([Arc(curve.First, 1), PieceOf(0, curve.Line), Arc(curve.Last, 1)])
            .Select(way => Array.FindAll(way, piece => piece.Seconds > 1e-9))
            .Where(way => way is not [] && (car.Reverses || way.All(piece => piece.Speed > 0)))
            .OrderBy(Weight)
            .DistinctBy(way => Math.Round(Weight(way), 6));
    }

    /// <summary>A signed length, at full lock to the left (1) or the right (-1), or straight (0).</summary>
    public Piece PieceOf(int turn, double metres) =>
        new(
            Math.Abs(metres) / car.Speed,
            Math.CopySign(car.Speed, metres),
            turn * Math.CopySign(car.Speed, metres) / car.TurningRadius
        );

    public override bool Allows(in State state, ReadOnlySpan<double> controls) =>
        Math.Abs(controls[0]) <= car.Speed
        && (car.Reverses || controls[0] >= 0)
        && Math.Abs(controls[1]) <= Math.Abs(controls[0]) / car.TurningRadius;

    protected override IEnumerable<Move> Moves(int step, bool fine) =>
        Forwards(default, step, fine ? 1 : 2).SelectMany(move => car.Reverses ? [move, move.Undone] : (Move[])[move]);

    /// <summary>The gentle turns from a mouth to the coarse sites ahead of it, and to it from those behind.</summary>
    protected override IEnumerable<(Cell From, Move Move)> MouthMoves(Cell mouth)
    {
        foreach (Move leaving in Forwards(new Cell(mouth.X % Sites.Step, mouth.Y % Sites.Step), Sites.Step, 1))
        {
            var other = new Cell(mouth.X + leaving.X, mouth.Y + leaving.Y);
            var entering = new Move(-leaving.X, -leaving.Y, (leaving.To + 8) % 16, (leaving.From + 8) % 16);
            yield return (mouth, leaving);
            yield return (other, entering);
            if (car.Reverses)
            {
                yield return (other, leaving.Undone);
                yield return (mouth, entering.Undone);
            }
        }
    }

    /// <summary>
    /// The moves from a cell to the nearest points of a lattice with some step, after each turn of up to so many
    /// headings.
    /// </summary>
    private Move[] Forwards(Cell cell, int step, int sharpest) =>
        moves.TryGetValue((cell, step, sharpest), out Move[]? known)
            ? known
            : moves[(cell, step, sharpest)] = [
                .. from heading in Enumerable.Range(0, 16)
                from turn in Enumerable.Range(-sharpest, (2 * sharpest) + 1)
                let after = (heading + turn + 16) % 16
                let offset = Nearest((cell.X, cell.Y, step, heading, after))
                select new Move(offset.X, offset.Y, heading, after),
            ];

    /// <summary>
    /// The offset to the lattice point with the shortest curve, where turning to and fro counts as length.
    /// </summary>
    private (int X, int Y) Nearest((int X, int Y, int Step, int From, int To) move)
    {
        double size = Sites.Map.Resolution,
            unit = move.Step * size,
            turn = Math.Abs(Turn(Compass[move.From], Compass[move.To]));
        double chord = Math.Min(2 * car.TurningRadius * Math.Sin(turn / 2) / unit, OccupancyMap.MaxSide);
        Point2 aim = Point2.Direction(Compass[move.From] + (Turn(Compass[move.From], Compass[move.To]) / 2)) * chord;
        int span = (int)Math.Min(MaxSpan, 3 + (2 * Math.Sqrt(car.TurningRadius / unit)));
        return (
            from i in Enumerable.Range((int)aim.X - span, (2 * span) + 1)
            from j in Enumerable.Range((int)aim.Y - span, (2 * span) + 1)
            select (X: (i * move.Step) - move.X, Y: (j * move.Step) - move.Y)
        )
            .Where(by => by != (0, 0))
            .MinBy(by =>
            {
                Curve curve = Shortest(
                    new(0, 0, Compass[move.From]),
                    new(by.X * size, by.Y * size, Compass[move.To]),
                    reverses: false
                );
                return curve.Length + (4 * unit * (curve.Turning - turn));
            });
    }

    private Curve Shortest(in State start, in State target, bool reverses)
    {
        static double Sweep(double from, double to, int side) =>
            Turn(from, to) is var turn && turn * side < 0 ? turn + (side * Math.Tau) : turn;

        Curve best = new(0, 0, 0, 1, double.PositiveInfinity);
        double radius = car.TurningRadius;
        for (int gear = 1; gear >= (reverses ? -1 : 1); gear -= 2)
        {
            double from = start.Heading + (gear < 0 ? Math.PI : 0),
                to = target.Heading + (gear < 0 ? Math.PI : 0);
            Point2 firstLeft = Point2.Direction(from + (Math.PI / 2)) * radius,
                lastLeft = Point2.Direction(to + (Math.PI / 2)) * radius;
            foreach (var (firstSide, lastSide) in (ReadOnlySpan<(int, int)>)[(1, 1), (-1, -1), (1, -1), (-1, 1)])
            {
                // The line runs from the circle of the first arc to that of the last, on a common tangent.
                Point2 centres = target.Position + (lastLeft * lastSide) - start.Position - (firstLeft * firstSide);
                double across = (lastSide - firstSide) * radius,
                    line = Math.Sqrt(centres.Dot(centres) - (across * across));
                double along =
                    centres.Length < 1e-9 ? from : Math.Atan2(centres.Y, centres.X) - Math.Atan2(across, line);
                double first = Sweep(from, along, firstSide),
                    last = Sweep(along, to, lastSide);
                double length = line + (radius * (Math.Abs(first) + Math.Abs(last)));
                best = length < best.Length - 1e-9 ? new Curve(first, line, last, gear, length) : best;
            }
        }

        return best;
    }

    private Manoeuvre? Along(in State start, Curve curve) =>
        curve.Length > 1e-9
            ? new Manoeuvre(
                start,
                Arc(curve.First, curve.Gear),
                new(curve.Line / car.Speed, curve.Gear * car.Speed, 0),
                Arc(curve.Last, curve.Gear)
            )
            : null;

    private Piece Arc(double angle, int gear) =>
        new(
            Math.Abs(angle) * car.TurningRadius / car.Speed,
            gear * car.Speed,
            Math.CopySign(car.Speed / car.TurningRadius, angle)
        );

    /// <summary>
    /// Two turns in radians to the left, with a line between them, in forward gear (1) or reverse (-1).
    /// </summary>
    private readonly record struct Curve(double First, double Line, double Last, int Gear, double Length)
    {
        public double Turning => Math.Abs(First) + Math.Abs(Last);
    }
}
