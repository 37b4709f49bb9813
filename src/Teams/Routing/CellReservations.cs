using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// Reservations on a grid. Robots claim the cells that they are in after each step, and may follow each other.
/// </summary>
internal sealed class CellReservations : Reservations
{
    private readonly Dictionary<int, List<Claim>> claims = [];

    public override double Margin => 1;

    public override Action Add(Claim claim, Roads roads, int place, int road = -1)
    {
        List<Claim> list = road >= 0 ? [] : claims[place] = claims.GetValueOrDefault(place) ?? [];
        list.Add(claim);
        return () => list.Remove(claim);
    }

    public override void List(Roads roads, int place, int road, double after, List<Claim> found)
    {
        found.Clear();
        if (claims.TryGetValue(road < 0 ? place : roads[road].Target, out List<Claim>? list))
        {
            found.AddRange(list.Where(claim => claim.Until + Margin > after));
        }
    }

    /// <summary>
    /// A step may not close a ring of robots that each enter the next one's cell. A swap is the smallest ring, and a
    /// larger one could not be driven by robots that run late.
    /// </summary>
    public override Interval Closure(Claim claim, in Move move)
    {
        Claim? ahead = claim;
        while (ahead is { Next: >= 0 } && ahead.Next != move.Source)
        {
            ahead = claims[ahead.Next].Find(other => other.Until == claim.Until);
        }

        return ahead?.Next == move.Source ? new Interval(claim.Until - 1, claim.Until + 1) : Interval.None;
    }
}
