namespace LtlPlan.Planning;

/// <summary>
/// Finds a short closed tour by simulated annealing from the nearest-neighbour tour. Its moves reverse a stretch, or
/// carry a few stops elsewhere. It is seeded and counts its work, so the result is the same on every machine.
/// </summary>
/// <param name="lengths">From each stop to each, all finite. They need not be the same both ways.</param>
/// <param name="before">Per stop, one that must come earlier. Stop 0 comes first.</param>
internal sealed class Annealing(double[][] lengths, int[] before)
{
    private const long MovesPerPair = 2000,
        MaxMoves = 60_000_000;
    private const int MaxCarried = 3;

    // Temperatures, as shares of the first tour's median leg.
    private const double Hot = 1,
        Cold = 0.01;

    private readonly int count = lengths.Length;

    public int[] Run(CancellationToken cancellation)
    {
        int[] tour = Nearest(),
            best = [.. tour],
            trial = new int[count];
        double[] legs =
        [
            .. tour.Select((stop, i) => lengths[stop][tour[(i + 1) % count]]).Where(leg => leg > 0).Order(),
        ];
        long moves = count < 3 || legs is [] ? 0 : Math.Min(MaxMoves, MovesPerPair * count * count);
        var (random, length, least) = (new Random(1), legs.Sum(), legs.Sum());
        var (heat, cooling) = (Hot * legs.ElementAtOrDefault(legs.Length / 2), Math.Pow(Cold / Hot, 1.0 / moves));
        for (long move = 0; move < moves; move++, heat *= cooling)
        {
            double slack = -heat * Math.Log(random.NextDouble());
            var (i, j) = (random.Next(1, count), random.Next(1, count));
            if (
                Propose(tour, Math.Min(i, j), Math.Max(i, j), random.Next(-MaxCarried, MaxCarried + 1), slack, trial)
                && Length(trial) is var changed
                && changed < length + slack
            )
            {
                cancellation.ThrowIfCancellationRequested();
                (tour, trial, length) = (trial, tour, changed);
                (best, least) = length < least ? ([.. tour], length) : (best, least);
            }
        }

        return best;
    }

    private int[] Nearest()
    {
        List<int> tour = [0];
        for (HashSet<int> left = [.. Enumerable.Range(1, count - 1)]; left.Count > 0; left.Remove(tour[^1]))
        {
            tour.Add(left.Where(stop => !left.Contains(before[stop])).MinBy(stop => lengths[tour[^1]][stop]));
        }

        return [.. tour];
    }

    /// <summary>
    /// Writes the tour with a stretch reversed, or with as many stops carried from its front to its back (or if
    /// negative, from back to front). False if the legs that this cuts and joins already make it too long.
    /// </summary>
    private bool Propose(int[] tour, int first, int last, int carried, double slack, int[] trial)
    {
        int cut = carried > 0 ? first + carried : last + 1 + carried;
        var (a, b, y, z) = (tour[first - 1], tour[first], tour[last], tour[(last + 1) % count]);
        double joined =
            first == last || cut <= first || (carried != 0 && cut > last) ? double.PositiveInfinity
            : carried == 0 ? lengths[a][y] + lengths[b][z]
            : lengths[a][tour[cut]] + lengths[y][b] + lengths[tour[cut - 1]][z] - lengths[tour[cut - 1]][tour[cut]];
        if (joined - lengths[a][b] - lengths[y][z] >= slack)
        {
            return false;
        }

        tour.CopyTo(trial, 0);
        Array.Reverse(trial, first, last - first + 1);
        if (carried != 0)
        {
            Array.Reverse(trial, first, last + 1 - cut);
            Array.Reverse(trial, first + last + 1 - cut, cut - first);
        }

        return true;
    }

    /// <summary>Infinite for a tour in which a stop comes too early.</summary>
    private double Length(int[] tour)
    {
        Span<bool> made = stackalloc bool[count];
        double length = lengths[tour[^1]][0];
        made[0] = true;
        for (int i = 1; i < count; made[tour[i++]] = true)
        {
            length += made[before[tour[i]]] ? lengths[tour[i - 1]][tour[i]] : double.PositiveInfinity;
        }

        return length;
    }
}
