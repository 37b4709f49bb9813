using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// Traffic of wheeled robots. A robot claims all that it sweeps on a road for as long as it is on that road, so its
/// plan is a region that moves in steps. It may be late anywhere on the road without leaving its claim.
/// </summary>
/// <param name="side">The side of the squares by which claims are looked up.</param>
internal sealed class ShapeTraffic(double side) : Traffic
{
    private readonly Dictionary<(int, int), List<(Claim Claim, ConvexShape Shape, Box Box)>> squares = [];

    public override double Margin => 0;

    public override Action Add(Claim claim, Roads roads, int place, int road = -1)
    {
        var (shape, box) = ((LatticeRoads)roads).Covered(place, road);
        var lists = SquaresOf(box).Select(square => squares[square] = squares.GetValueOrDefault(square) ?? []).ToList();
        lists.ForEach(list => list.Add((claim, shape, box)));
        return () => lists.ForEach(list => list.RemoveAt(list.Count - 1));
    }

    public override void List(Roads roads, int place, int road, double after, List<Claim> found)
    {
        found.Clear();
        var (shape, box) = ((LatticeRoads)roads).Covered(place, road);
        foreach (var square in SquaresOf(box))
        {
            foreach (var other in CollectionsMarshal.AsSpan(squares.GetValueOrDefault(square)))
            {
                if (
                    other.Claim.Until > after
                    && other.Box.Meets(box)
                    && !found.Contains(other.Claim)
                    && other.Shape.Meets(shape)
                )
                {
                    found.Add(other.Claim);
                }
            }
        }
    }

    public override Interval Closure(Claim claim, in Move move) =>
        new(claim.From - move.Roads[move.Road].Seconds, claim.Until);

    private IEnumerable<(int, int)> SquaresOf(Box box)
    {
        for (int y = (int)Math.Floor(box.Y.Min / side); y <= box.Y.Max / side; y++)
        {
            for (int x = (int)Math.Floor(box.X.Min / side); x <= box.X.Max / side; x++)
            {
                yield return (x, y);
            }
        }
    }
}
