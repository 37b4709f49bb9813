using System.Globalization;
using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Missions;

public class PublicMaps
{
    [SharedFact]
    public void Each_ros_map_has_the_expected_counts() => Assert.All(Rows("ros/expected.tsv"), row =>
        {
            OccupancyMap map = Load($"ros/{row[0]}");
            Assert.Equal(
                row[1..].Select(int.Parse),
                [
                    map.Width,
                    map.Height,
                    map.Count(Occupancy.Free),
                    map.Count(Occupancy.Occupied),
                    map.Count(Occupancy.Unknown),
                ]
            );
            Assert.Equal(row[0] == "nav2_depot/depot.yaml", map.Warnings.Any(warning => warning.Contains("grey 205")));
        });

    [SharedTheory]
    [InlineData("testmap.bmp")]
    [InlineData("testmap.pgm")]
    public void Each_image_format_gives_the_same_cells(string image)
    {
        using var scratch = new Scratch();
        string yaml = File.ReadAllText(SharedData.File("maps/ros/nav2_testmap/testmap.yaml"))
            .Replace("testmap.png", SharedData.File($"maps/ros/nav2_testmap/{image}"));
        OccupancyMap png = Load("ros/nav2_testmap/testmap.yaml"),
            other = OccupancyMap.Load(scratch.Write("map.yaml", yaml));
        Assert.All(Enumerable.Range(0, 100), i => Assert.Equal(png[i % 10, i / 10], other[i % 10, i / 10]));
    }

    [SharedTheory]
    [InlineData("random-32-32-10.map", "random-32-32-10-random-1.scen", 1)]
    [InlineData("Berlin_0_256.map", "Berlin_0_256.map.scen", 25)]
    [InlineData("maze512-32-9.map", "maze512-32-9.map.scen", 800)]
    public void Grid_costs_are_the_optimal_lengths(string name, string scenarios, int every)
    {
        var any = new Mission(Load($"movingai/{name}"), new GridRobot(), default, Specification.Parse("F goal"));
        using var planner = new MissionPlanner(any with { Regions = [MissionRegion.Cell("goal", 0, 0)] });
        Assert.All(Rows($"movingai/{scenarios}").Where((_, i) => i % every == 0), row =>
        {
            int[] at = [.. row[4..8].Select(int.Parse)];
            planner.Restart(
                any with
                {
                    Start = new(at[0], at[1]),
                    Regions = [MissionRegion.Cell("goal", at[2], at[3])],
                }
            );
            Assert.Equal(double.Parse(row[8], CultureInfo.InvariantCulture), planner.Plan().Plan!.Cost, 0.001);
        });
    }

    [SharedTheory]
    [InlineData("random-32-32-10.map", 20)]
    [InlineData("Berlin_0_256.map", 1)]
    public void Five_cells_are_visited_and_patrolled_in_the_best_order(string name, int trials)
    {
        OccupancyMap map = Load($"movingai/{name}");
        bool[,] room = MapOracle.Room(map, 0);
        using var planner = new MissionPlanner(new Mission(map, new GridRobot(), default, Specification.Parse("true")));
        for (int seed = 0; seed < trials; seed++)
        {
            (int X, int Y)[] cells = MapOracle.Stops(room, 6, seed);
            double[][,] from = [.. cells.Select(cell => MapOracle.Distances(room, cell))];
            double Best(int at, int[] left, int? home) =>
                left is []
                    ? home is { } end
                        ? from[at][cells[end].X, cells[end].Y]
                        : 0
                    : left.Min(next =>
                        from[at][cells[next].X, cells[next].Y] + Best(next, [.. left.Except([next])], home)
                    );
            MissionPlan Plan(string operators, QueryKind kind)
            {
                var rules = Specification.Parse(
                    string.Join(" & ", Enumerable.Range(1, 5).Select(i => $"{operators} p{i}"))
                );
                planner.Restart(
                    new Mission(map, new GridRobot(), new(cells[0].X, cells[0].Y), rules)
                    {
                        Kind = kind,
                        Regions = [.. cells.Select((cell, i) => MissionRegion.Cell($"p{i}", cell.X, cell.Y))],
                    }
                );
                return planner.Plan().Plan!;
            }

            Assert.Equal(Best(0, [1, 2, 3, 4, 5], null), Plan("F", QueryKind.Finish).Cost, 1e-6);
            Assert.Equal(Best(1, [2, 3, 4, 5], 1), Plan("GF", QueryKind.Repeat).CycleCost, 1e-6);
        }
    }

    [SharedTheory]
    [InlineData("nav2_depot/depot.yaml", 0.25)]
    [InlineData("nav2_warehouse/warehouse.yaml", 0.25)]
    [InlineData("nav2_tb3_sandbox/tb3_sandbox.yaml", 0.11)]
    public void A_three_stop_mission_is_clear_and_short(string name, double radius)
    {
        OccupancyMap map = Load($"ros/{name}");
        bool[,] room = MapOracle.Room(map, radius);
        (int X, int Y)[] cells = MapOracle.Stops(room, 4, seed: 5);
        Point2[] at = [.. cells.Select(cell => map.CentreOf(cell.X, cell.Y))];
        var mission = new Mission(
            map,
            new DifferentialRobot(Body.Round(radius)),
            at[0],
            Specification.Parse("F(p1 & F(p2 & F p3))")
        )
        {
            Regions =
            [
                .. at.Select((p, i) => new MissionRegion($"p{i}", Region.Circle(p.X, p.Y, 0.01), Reading.Arriving)),
            ],
        };
        MissionPlan plan = mission.Plan().Plan!;
        MapOracle.AssertClear(map, mission.Robot.Body, plan.PathWaypoints);
        Assert.Equal(
            3,
            plan.PathWaypoints.Aggregate(0, (met, p) =>
                met < 3 && (new Point2(p.X, p.Y) - at[met + 1]).Length <= 0.01 ? met + 1 : met
            )
        );
        double grid = cells.Zip(cells.Skip(1), (a, b) => MapOracle.Distances(room, a)[b.X, b.Y]).Sum() * map.Resolution;
        Assert.InRange(plan.Cost / grid, 0.9, 1.1);
    }

    private static OccupancyMap Load(string name) => OccupancyMap.Load(SharedData.File($"maps/{name}"));

    private static IEnumerable<string[]> Rows(string name) =>
        File.ReadLines(SharedData.File($"maps/{name}")).Skip(1).Select(line => line.Split('\t'));
}
