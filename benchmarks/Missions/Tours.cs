using System.Diagnostics;
using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;

namespace LtlPlan.MissionBenchmarks;

/// <summary>
/// Visits or patrols random cells in any order, against the best tour that a long local search finds.
/// </summary>
internal static class Tours
{
    private const int Kicks = 20_000;

    public static bool Run(OccupancyMap map, int count, bool patrol)
    {
        var (random, peer, path) = (new Random(1), new TextbookAStar(map), new List<int>());
        var all = Enumerable
            .Range(0, 1 << 20)
            .Select(_ => (X: random.Next(map.Width), Y: random.Next(map.Height)))
            .Where(c => map[c.X, c.Y] == Occupancy.Free);
        var start = all.First();
        (int X, int Y)[] cells =
        [
            .. all.Prepend(start).Distinct().Where(c => double.IsFinite(peer.Search(start, c, path))).Take(count + 1),
        ];
        string rules = string.Join(" & ", Enumerable.Range(1, count).Select(i => $"{(patrol ? "GF" : "F")} p{i}"));
        var (plan, milliseconds) = Timing.Time(() =>
            new Mission(map, new GridRobot(), new(start.X, start.Y), Specification.Parse(rules))
            {
                Kind = patrol ? QueryKind.Repeat : QueryKind.Finish,
                Regions = [.. cells.Select((cell, i) => MissionRegion.Cell($"p{i}", cell.X, cell.Y))],
            }
                .Plan()
                .Plan!
        );
        using var process = Process.GetCurrentProcess();
        double length = patrol ? plan.CycleCost : plan.Cost;
        Console.WriteLine(
            $"{milliseconds / 1000:0.00} s, peak {process.PeakWorkingSet64 / 1e6:0} MB: "
                + $"{length:0.###} cells, optimal {plan.Optimal}, lower bound {plan.LowerBound:0.###}"
        );

        cells = patrol ? cells[1..] : cells;
        double best = LocalSearch(
            Array.ConvertAll(cells, from =>
                Array.ConvertAll(cells, to => !patrol && to == start ? 0 : peer.Search(from, to, path))
            ),
            random
        );
        Console.WriteLine($"local search: {best:0.###} cells; ours / that {length / best:0.0000}");
        return plan.LowerBound <= best + 1e-6 && length <= best * (plan.Optimal ? 1 + 1e-9 : 1.05);
    }

    /// <summary>
    /// Iterated local search: swaps two stretches at random, and then reverses stretches while that helps.
    /// </summary>
    private static double LocalSearch(double[][] legs, Random random)
    {
        int n = legs.Length;
        double Length(int[] tour) => tour.Select((stop, i) => legs[stop][tour[(i + 1) % n]]).Sum();
        int[] best = [.. Enumerable.Range(0, n)];
        for (int kick = 0; kick < Kicks; kick++)
        {
            int[] cuts = [.. Enumerable.Range(0, 3).Select(_ => random.Next(1, n + 1)).Order()],
                tour = [.. best[..cuts[0]], .. best[cuts[1]..cuts[2]], .. best[cuts[0]..cuts[1]], .. best[cuts[2]..]];
            while (Improve(legs, tour)) { }

            best = Length(tour) < Length(best) ? tour : best;
        }

        return Length(best);
    }

    private static bool Improve(double[][] legs, int[] tour)
    {
        bool improved = false;
        for (int i = 1; i < tour.Length; i++)
        {
            for (int j = i + 1; j < tour.Length; j++)
            {
                var (before, after) = (tour[i - 1], tour[(j + 1) % tour.Length]);
                if (legs[before][tour[j]] + legs[tour[i]][after] < legs[before][tour[i]] + legs[tour[j]][after] - 1e-9)
                {
                    Array.Reverse(tour, i, j - i + 1);
                    improved = true;
                }
            }
        }

        return improved;
    }
}
