using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Straight lines and turns on the spot, for a differential robot whose footprint turns with it.</summary>
internal sealed class SpinLattice(Sites sites, DifferentialRobot robot) : Lattice(sites, robot.Body, Compass)
{
    /// <summary>
    /// Turns along the line, drives it, and turns to the last heading. It drives backwards if that turns less.
    /// </summary>
    public override Drive? Steer(in State start, in State target)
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
        bool backwards = robot.Reverses && Turning(along + Math.PI) < Turning(along) - 1e-6;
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

    protected override IEnumerable<(int Source, int Target)> Pairs()
    {
        foreach (var (from, to) in Sites.Links(16))
        {
            Point2 gap = Sites.Centre(Sites.Cells[to]) - Sites.Centre(Sites.Cells[from]);
            double along = Math.Atan2(gap.Y, gap.X);
            int heading = Enumerable.Range(0, 16).MinBy(h => Math.Abs(Turn(along, Compass[h])));
            yield return (Vertex(from, heading), Vertex(to, heading));
            yield return (robot.Reverses ? Vertex(from, heading + 8) : -1, Vertex(to, heading + 8));
        }

        for (int i = 0; i < 16 * Sites.Cells.Count; i++)
        {
            var (site, heading) = Math.DivRem(i, 16);
            yield return (Vertex(site, heading), Vertex(site, heading + 1));
            yield return (Vertex(site, heading), Vertex(site, heading - 1));
        }
    }

    private static double Facing(Drive drive) =>
        drive.Corners.Prepend(0).Select(drive.StateAt).First(state => state.Speed != 0).Heading;

    private Piece Spin(double angle) => new(Math.Abs(angle) / robot.TurnRate, 0, Math.CopySign(robot.TurnRate, angle));
}
