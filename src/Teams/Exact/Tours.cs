namespace LtlPlan.Teams;

/// <summary>One robot's shortest walk through each subset of a few visits, by Held and Karp's method.</summary>
internal sealed class Tours
{
    private readonly Errands errands;
    private readonly Errand[] visits;
    private readonly int robot;
    private readonly float[][] legs;
    private readonly Dictionary<int, float[]> known = [];

    // Per set and member, the shortest walk from that member through the set. A lap's walk ends at its lowest member.
    private readonly float[] walks;

    public Tours(Errands errands, int robot, Errand[] visits)
    {
        (this.errands, this.robot, this.visits) = (errands, robot, visits);
        legs = Array.ConvertAll(visits, from => Array.ConvertAll(visits, to => errands.Between(robot, from, to)));
        walks = new float[visits.Length << visits.Length];
        for (int set = 1; set < 1 << visits.Length; set++)
        {
            for (int first = 0; first < visits.Length; first++)
            {
                int rest = set & ~(1 << first);
                walks[(set * visits.Length) + first] =
                    rest == 0 ? 0
                    : rest == set || (errands.AreLaps && first == int.TrailingZeroCount(set)) ? float.PositiveInfinity
                    : Through(legs[first], rest);
            }
        }
    }

    /// <summary>
    /// The least sum of lengths with which robots can share a set of visits, or given their speeds, the least time.
    /// </summary>
    public static double Share(float[][] tours, int set, double[]? speeds)
    {
        Span<double> best = stackalloc double[set + 1];
        for (int robot = 0; robot < tours.Length; robot++)
        {
            // Larger sets come first, so that their subsets still hold the best of the robots before.
            for (int whole = set; whole > 0; whole = robot == tours.Length - 1 ? 0 : (whole - 1) & set)
            {
                double least = robot == 0 ? double.PositiveInfinity : best[whole];
                for (int own = whole; own > 0; own = robot == 0 ? 0 : (own - 1) & whole)
                {
                    var (mine, others) = (tours[robot][own], best[whole & ~own]);
                    least = double.MinNative(
                        least,
                        speeds is null ? mine + others : double.MaxNative(mine / speeds[robot], others)
                    );
                }

                best[whole] = least;
            }
        }

        return best[set];
    }

    /// <summary>Per set, a lower bound on the walk from a place through it, or on a lap through it.</summary>
    public float[] From(int place)
    {
        if (known.TryGetValue(place, out float[]? tours))
        {
            return tours;
        }

        float[] first = Array.ConvertAll(visits, visit => errands.Reach(robot, place, visit));
        tours = new float[1 << visits.Length];
        for (int set = 1; set < tours.Length; set++)
        {
            int lowest = int.TrailingZeroCount(set);
            tours[set] =
                !errands.AreLaps ? Through(first, set)
                : float.IsInfinity(first[lowest]) ? first[lowest]
                : Through(legs[lowest], set);

            // A large region is a short cut, but one more visit never makes a walk shorter.
            for (int rest = set; rest > 0; rest &= rest - 1)
            {
                tours[set] = Math.Max(tours[set], tours[set & ~(rest & -rest)]);
            }
        }

        return known[place] = tours;
    }

    private float Through(float[] firstLegs, int set)
    {
        float least = float.PositiveInfinity;
        for (int rest = set; rest > 0; rest &= rest - 1)
        {
            int first = int.TrailingZeroCount(rest);
            least = Math.Min(least, firstLegs[first] + walks[(set * visits.Length) + first]);
        }

        return least;
    }
}
