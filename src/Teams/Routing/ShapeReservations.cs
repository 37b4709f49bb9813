using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// Reservations of wheeled robots. A robot claims all that it sweeps on a road for as long as it is on that road, so
/// its plan is a region that moves in steps. It may be late anywhere on the road without leaving its claim.
/// </summary>
/// <param name="side">The side of the squares by which claims are looked up.</param>
/// <param name="budget">Is charged for each corner that is tested.</param>
internal sealed class ShapeReservations(double side, Budget budget) : Reservations
{
    private readonly Dictionary<(int, int), List<(Claim Claim, ConvexShape Shape, Box Box)>> squares = [];

    public override double Margin => 0;

    public override Action Add(Claim claim, Roads roads, int place, int road = -1)
    {
        var (shape, box) = ((LatticeRoads)roads).Covered(place, road);
        var (left, right, bottom, top) = SquaresOf(box);
        var lists = (
            from y in Enumerable.Range(bottom, top - bottom + 1)
            from x in Enumerable.Range(left, right - left + 1)
            select squares[(x, y)] = squares.GetValueOrDefault((x, y)) ?? []
        ).ToList();
        lists.ForEach(list => list.Add((claim, shape, box)));
        return () => lists.ForEach(list => list.RemoveAt(list.Count - 1));
    }

    public override void List(Roads roads, int place, int road, double after, List<Claim> found)
    {
        found.Clear();

        // Most roads are far from all claims, and their shapes are never worked out.
        Box near = ((LatticeRoads)roads).Around(place, road);
        (ConvexShape Shape, Box Box)? own = null;
        var (left, right, bottom, top) = SquaresOf(near);
        for (int y = bottom; y <= top; y++)
        {
            for (int x = left; x <= right; x++)
            {
                foreach (ref var other in CollectionsMarshal.AsSpan(squares.GetValueOrDefault((x, y))))
                {
                    // A place that a robot only passes is within its roads. A claim that is in several squares counts
                    // in the one where the two boxes begin to overlap.
                    if (
                        other.Claim.Until > Math.Max(after, other.Claim.From)
                        && other.Box.Meets(near)
                        && (
                            SquareOf(Math.Max(near.X.Min, other.Box.X.Min)),
                            SquareOf(Math.Max(near.Y.Min, other.Box.Y.Min))
                        ) == (x, y)
                        && Meet(own ??= ((LatticeRoads)roads).Covered(place, road), other.Shape, other.Box)
                    )
                    {
                        found.Add(other.Claim);
                    }
                }
            }
        }
    }

    public override Interval Closure(Claim claim, in Move move) =>
        new(claim.From - move.Roads[move.Road].Seconds, claim.Until);

    private bool Meet((ConvexShape Shape, Box Box) own, ConvexShape shape, Box box)
    {
        bool mayMeet = box.Meets(own.Box);
        budget.Spend(mayMeet ? (own.Shape.Vertices.Count + shape.Vertices.Count) / 2 : 0);
        return mayMeet && shape.Meets(own.Shape);
    }

    private int SquareOf(double metres) => (int)Math.Floor(metres / side);

    private (int Left, int Right, int Bottom, int Top) SquaresOf(Box box) =>
        (SquareOf(box.X.Min), SquareOf(box.X.Max), SquareOf(box.Y.Min), SquareOf(box.Y.Max));
}
