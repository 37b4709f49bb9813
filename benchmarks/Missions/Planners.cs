using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.MissionBenchmarks;

/// <summary>
/// Times new planners and replanning. It uses only what the first release has, so that it can time that too.
/// </summary>
internal static class Planners
{
    private const int Runs = 15;

    /// <summary>Plans a mission with a new planner each time.</summary>
    public static bool Fresh(Mission mission)
    {
        Timing.WarmUp(_ => mission.Plan());
        var runs = Enumerable.Range(0, Runs).Select(_ => Timing.Time(() => mission.Plan())).ToArray();
        MissionResult result = runs[0].Result;
        double median = runs.Select(run => run.Milliseconds).Median();
        Console.WriteLine($"{result}\nmedian {median:0.0} ms, {result.ProductStates} product states");
        return result.Found;
    }

    /// <summary>
    /// Plans three random stops in order for a round robot. Then it drives along the plan, and each time replans round
    /// a new obstacle some way ahead.
    /// </summary>
    public static bool Replan(OccupancyMap map)
    {
        var random = new Random(1);
        Mission mission = Enumerable
            .Range(0, 100)
            .Select(_ => ThreeStops(map, random))
            .First(m => m.Plan().Plan?.Cost > map.Width * map.Resolution);
        using var planner = new MissionPlanner(mission);
        var (plan, first) = Timing.Time(() => planner.Plan().Plan!);
        (MissionResult Result, double Milliseconds) Query(int round)
        {
            int driven = plan.Path.Count * (round % Runs) / (2 * Runs);
            var (x, y) = plan.Path[driven + (plan.Path.Count / 4)].Trajectory.End.Position;
            planner.Restart(mission);
            planner.Execute(plan.Path.Take(driven));
            planner.SetObstacles(Region.Circle(x, y, 0.2));
            return Timing.Time(() => planner.Plan());
        }

        Timing.WarmUp(round => Query(round));
        var runs = Enumerable.Range(0, Runs).Select(Query).ToArray();
        Console.WriteLine(
            $"first plan {first:0} ms, {plan.Cost:0.###} m; "
                + $"replanning median {runs.Select(run => run.Milliseconds).Median():0.0} ms, "
                + $"{runs.Count(run => run.Result.Found)} of {Runs} plans, "
                + $"{runs.Sum(run => run.Result.Plan?.Cost):0.###} m in all"
        );
        return runs.Any(run => run.Result.Found);
    }

    private static Mission ThreeStops(OccupancyMap map, Random random)
    {
        Point2[] at =
        [
            .. Enumerable
                .Range(0, 1 << 20)
                .Select(_ => (X: random.Next(10, map.Width - 10), Y: random.Next(10, map.Height - 10)))
                .Where(c =>
                    Enumerable
                        .Range(0, 21 * 21)
                        .All(i => map[c.X - 10 + (i % 21), c.Y - 10 + (i / 21)] == Occupancy.Free)
                )
                .Select(cell => map.CentreOf(cell.X, cell.Y))
                .Take(4),
        ];
        return new Mission(
            map,
            new DifferentialRobot(Body.Round(0.25)),
            at[0],
            Specification.Parse("F(p1 & F(p2 & F p3))")
        )
        {
            Regions =
            [
                .. at.Select((p, i) => new MissionRegion($"p{i}", Region.Circle(p.X, p.Y, 0.3), Reading.Arriving)),
            ],
        };
    }
}
