using System.Diagnostics;
using System.Globalization;
using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.MissionBenchmarks;

/// <summary>Missions for the grid robot whose best costs are known.</summary>
internal static class GridRuns
{
    private static readonly Specification Goal = Specification.Parse("F goal");

    /// <summary>
    /// Plans every line of a Moving AI scenario file on one roadmap, and compares with its optimal length.
    /// </summary>
    public static bool Scenarios(OccupancyMap map, string path)
    {
        using var planner = new MissionPlanner(Trip(map, default, default));
        List<double> errors = [],
            times = [];
        foreach (string line in TextFile.Read(path, 1 << 26).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1))
        {
            double[] numbers =
            [
                .. line.Split('\t')[4..].Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            ];
            var clock = Stopwatch.StartNew();
            planner.Restart(Trip(map, new Point2(numbers[0], numbers[1]), new Point2(numbers[2], numbers[3])));
            errors.Add(Math.Abs((planner.Plan().Plan?.Cost ?? double.PositiveInfinity) - numbers[4]));
            times.Add(clock.Elapsed.TotalMilliseconds);
        }

        Console.WriteLine(
            $"{errors.Count(error => error <= 0.001)} of {errors.Count} optimal, "
                + $"largest difference {errors.Max():0.0e0}, "
                + $"median {times.Order().ElementAt(times.Count / 2):0.0} ms a query"
        );
        return errors.Max() <= 0.001;
    }

    /// <summary>
    /// Visits or patrols random cells, and compares with the best of all orders of the trips between them.
    /// </summary>
    public static bool Tour(OccupancyMap map, int count, bool patrol, Stopwatch clock)
    {
        var random = new Random(1);
        Point2[] cells =
        [
            .. Enumerable
                .Range(0, 1 << 20)
                .Select(_ => new Point2(random.Next(map.Width), random.Next(map.Height)))
                .Where(cell => map[(int)cell.X, (int)cell.Y] == Occupancy.Free)
                .Distinct()
                .Take(count + 1),
        ];
        int[] stops = [.. Enumerable.Range(1, count)];
        using var planner = new MissionPlanner(
            new Mission(
                map,
                new GridRobot(),
                cells[0],
                Specification.Parse(string.Join(" & ", stops.Select(i => $"{(patrol ? "GF" : "F")} p{i}")))
            )
            {
                Kind = patrol ? QueryKind.Repeat : QueryKind.Finish,
                Regions = [.. stops.Select(i => MissionRegion.Cell($"p{i}", (int)cells[i].X, (int)cells[i].Y))],
            }
        );
        MissionPlan? plan = Stages.Plan(patrol ? "patrol" : "visit", planner, clock).Plan;

        double Distance(Point2 from, Point2 to)
        {
            planner.Restart(Trip(map, from, to));
            return planner.Plan().Plan?.Cost ?? double.PositiveInfinity;
        }

        double[][] between = [.. cells.Select(from => cells.Select(to => Distance(from, to)).ToArray())];
        double Best(int from, int[] left) =>
            left is []
                ? (patrol ? between[from][1] : 0)
                : left.Min(next => between[from][next] + Best(next, [.. left.Except([next])]));
        double best = patrol ? Best(1, stops[1..]) : Best(0, stops);
        Console.WriteLine($"best of all orders: {best:0.###}");
        return Math.Abs(best - ((patrol ? plan?.CycleCost : plan?.Cost) ?? 0)) <= 0.001;
    }

    private static Mission Trip(OccupancyMap map, Point2 from, Point2 to) =>
        new(map, new GridRobot(), from, Goal) { Regions = [MissionRegion.Cell("goal", (int)to.X, (int)to.Y)] };
}
