using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Straight lines for a round robot. Turning on the spot changes no label, so its heading is no part of a vertex.
/// </summary>
internal sealed class PointLattice(Sites sites, Body body, double speed, int directions) : Lattice(sites, body, [0])
{
    public override Drive? Steer(in State start, in State target) =>
        start.Position == target.Position ? null : new Straight(start.Position, target.Position, speed);

    public override bool Allows(in State state, ReadOnlySpan<double> controls) =>
        controls[0] >= 0 && controls[0] <= speed;

    protected override IEnumerable<Move> Moves(int step, bool fine) =>
        Sites
            .Directions(fine || directions < 16 ? 8 : 16)
            .Where(by => directions > 4 || by.X * by.Y == 0)
            .Select(by => new Move(by.X * step, by.Y * step, 0, 0));

    protected override IEnumerable<(Cell From, Move Move)> MouthMoves(Cell mouth) =>
        Sites.LinesAt(mouth).Select(line => (line.From, new Move(line.By.X, line.By.Y, 0, 0)));
}
