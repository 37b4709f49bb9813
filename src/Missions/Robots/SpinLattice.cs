using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Straight lines and turns on the spot, for a differential robot whose footprint turns with it.</summary>
internal sealed class SpinLattice(Sites sites, DifferentialRobot robot) : Lattice(sites, robot.Body, Compass)
{
    private static readonly Point2[] Facings = Array.ConvertAll(Compass, Point2.Direction);

    /// <summary>Turning on the spot takes no length, so all headings of a site are as far from everything.</summary>
    public override bool TurnsOnTheSpot => true;

    /// <summary>
    /// Turns along the line, drives it, and turns to the last heading. It drives backwards if that turns less.
    /// </summary>
    public override Drive? Steer(in State start, in State target) => Steer(start, target, robot.Reverses);

    public override Drive? Shortcut(in State start, in State target) => Steer(start, target, reverses: false);

    private Manoeuvre? Steer(in State start, in State target, bool reverses)
    {
        Point2 gap = target.Position - start.Position;
        if (gap.Length < 1e-9)
        {
            return Turn(start.Heading, target.Heading) is not 0 and double turn
                ? new Manoeuvre(start, Spin(turn))
                : null;
        }

        var (first, last, along) = (start.Heading, target.Heading, Math.Atan2(gap.Y, gap.X));
        double Turning(double facing) => Math.Abs(Turn(first, facing)) + Math.Abs(Turn(facing, last));
        bool backwards = reverses && Turning(along + Math.PI) < Turning(along) - 1e-6;
        along += backwards ? Math.PI : 0;
        var line = new Piece(gap.Length / robot.Speed, backwards ? -robot.Speed : robot.Speed, 0);
        return new Manoeuvre(start, Spin(Turn(first, along)), line, Spin(Turn(along, last)));
    }

    /// <summary>Any further turn at the target is one of the lattice's own transitions.</summary>
    public override Drive? Join(in State start, in State target) =>
        Steer(start, target) is { } drive && (drive.Length == 0 || Math.Abs(Turn(Facing(drive), target.Heading)) < 0.25)
            ? drive
            : null;

    public override bool Allows(in State state, ReadOnlySpan<double> controls) =>
        Math.Abs(controls[0]) <= robot.Speed
        && (robot.Reverses || controls[0] >= 0)
        && Math.Abs(controls[1]) <= robot.TurnRate;

    protected override IEnumerable<Move> Moves(int step, bool fine) =>
        Sites.Directions(fine ? 8 : 16).SelectMany(by => Along(new Cell(by.X * step, by.Y * step)));

    protected override IEnumerable<Move> MovesOnTheSpot() =>
        Enumerable.Range(0, 32).Select(i => new Move(0, 0, i / 2, ((i / 2) + (i % 2 == 0 ? 1 : 15)) % 16));

    protected override IEnumerable<(Cell From, Move Move)> MouthMoves(Cell mouth) =>
        Sites.LinesAt(mouth).SelectMany(line => Along(line.By), (line, move) => (line.From, move));

    private static double Facing(Drive drive) =>
        drive.Corners.Prepend(0).Select(drive.StateAt).First(state => state.Speed != 0).Heading;

    /// <summary>The moves along a line, at the nearest heading and at its opposite.</summary>
    private Move[] Along(Cell by)
    {
        Point2 along = new(by.X, by.Y);
        int heading = 0;
        for (int other = 1; other < 16; other++)
        {
            heading = Facings[other].Dot(along) > Facings[heading].Dot(along) ? other : heading;
        }

        var forwards = new Move(by.X, by.Y, heading, heading);
        return robot.Reverses
            ? [forwards, forwards with { From = (heading + 8) % 16, To = (heading + 8) % 16 }]
            : [forwards];
    }

    private Piece Spin(double angle) => new(Math.Abs(angle) / robot.TurnRate, 0, Math.CopySign(robot.TurnRate, angle));
}
