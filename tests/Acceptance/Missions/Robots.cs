using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Missions;

public class Robots
{
    [Theory]
    [InlineData("round")]
    [InlineData("box")]
    [InlineData("forward box")]
    [InlineData("car")]
    [InlineData("forward car")]
    public void Each_model_moves_as_it_can_on_a_turned_map_in_utm_coordinates(string model)
    {
        WheeledRobot robot = Floors.Robot(model) with { Spacing = 0.4 };
        MissionPlan Plan(Frame origin)
        {
            Point2 a = origin.Origin.Place(new(6.53, 3.01)),
                b = origin.Origin.Place(new(2.02, 4.47));
            var mission = new Mission(
                Floors.TwoRooms(origin),
                robot,
                origin.Origin.Place(new(1.03, 1.71)),
                Specification.Parse("F(a & F b)")
            )
            {
                Heading = origin.Heading + 0.3,
                Regions = [new("a", Region.Circle(a.X, a.Y, 0.02), Reading.Arriving), Floors.Spot("b", b.X, b.Y)],
            };
            MissionPlan plan = mission.Plan().Plan!;
            MapOracle.AssertClear(mission.Map, robot.Body, plan.PathWaypoints);
            Assert.Equal(0, (plan.Path[0].Trajectory.Start.Position - mission.Start).Length, 1e-8);
            Assert.Contains(plan.Path, step => (step.Trajectory.End.Position - a).Length <= 0.02);
            return plan;
        }

        MissionPlan far = Plan(new Frame(691_234.5, 5_334_567.8, 2.1));
        Assert.Equal(Plan(Frame.World).Cost, far.Cost, 1e-6);
        Assert.InRange(far.Cost, 10.5, 14);
        foreach (var (from, to) in far.PathWaypoints.Zip(far.PathWaypoints.Skip(1)))
        {
            var gap = new Point2(to.X - from.X, to.Y - from.Y);
            double turn = Math.IEEERemainder(to.Heading - from.Heading, Math.Tau);
            Point2 facing = Point2.Direction(from.Heading + (turn / 2));
            Assert.Equal(0, facing.Cross(gap), 1e-6);
            Assert.True(facing.Dot(gap) > -1e-6 || (robot.Reverses && model != "round"), "drives backwards");
            Assert.True(
                robot is not CarRobot car || Math.Abs(turn) <= (1.001 * gap.Length / car.TurningRadius) + 1e-6,
                "turns too tightly"
            );
        }
    }

    [Theory]
    [InlineData("round", 0)]
    [InlineData("round", 17)]
    [InlineData("round", 45)]
    [InlineData("box", 0)]
    [InlineData("car", 0)]
    public void A_corridor_three_cells_wider_than_the_robot_is_passed_wherever_it_lies(string model, double degrees)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        for (int shift = 0; shift < 8; shift += model == "round" ? 1 : 3)
        {
            // The cells that reach into the corridor are free, so it is 11 cells wide between the corners of the
            // others.
            double middle = 3.025 + (0.05 * shift),
                half = 0.275 + (0.025 * (sin + cos)) - 1e-9;
            OccupancyMap map = Floors.Map(7, 6, 0.05, (x, y) =>
                Math.Abs(x - 3.5) < 1 && Math.Abs(((y - middle) * cos) - ((x - 3.5) * sin)) > half
            );
            var mission = new Mission(
                map,
                Floors.Robot(model) with
                {
                    Spacing = 0.4,
                },
                new(1, 3),
                Specification.Parse("F goal")
            )
            {
                Regions = [Floors.Spot("goal", 6, 3)],
            };
            MissionResult result = mission.Plan();
            Assert.True(result.Found, $"shift {shift}: {result}");
            MapOracle.AssertClear(map, mission.Robot.Body, result.Plan.PathWaypoints);
        }
    }

    [Fact]
    public void A_large_map_with_many_doors_gets_a_closer_lattice_and_stays_within_the_limit()
    {
        OccupancyMap map = Floors.Map(60, 60, 0.05, (x, y) => y % 4 < 0.05 && x % 4 > 1.7);
        WheeledRobot car = Floors.Robot("car");
        Sites chosen = Sites.For(map, car, 120),
            wide = Sites.For(map, car with { Spacing = 0.8 }, 120);
        Assert.True(120 * wide.Count > Lattice.MaxTransitions);
        Assert.InRange(120 * chosen.Count, 1, Lattice.MaxTransitions / 3);
    }

    [Fact]
    public void A_round_robot_crosses_open_floor_without_zigzags()
    {
        Mission mission = Floors.InTwoRooms("F a & F b", Floors.Spot("a", 3.05, 2.35), Floors.Spot("b", 0.55, 5.55));
        MissionPlan plan = (mission with { Start = new(0.55, 0.55) }).Plan().Plan!;
        double[] headings = [.. plan.Path.Select(step => Math.Round(step.Trajectory.Start.Heading, 6))];
        Assert.InRange(headings.Zip(headings.Skip(1)).Count(pair => pair.First != pair.Second), 1, 5);
    }

    [Fact]
    public void A_round_robots_lap_begins_and_ends_in_the_pose_that_its_path_ends_in()
    {
        Mission mission = Floors.InTwoRooms("GF a & GF b", Floors.Spot("a", 3, 2.5), Floors.Spot("b", 1, 5));
        MissionPlan plan = (mission with { Kind = QueryKind.Repeat }).Plan().Plan!;
        Assert.All([plan.CycleWaypoints[0], plan.CycleWaypoints[^1]], at =>
        {
            var (x, y, heading) = plan.PathWaypoints[^1];
            Assert.Equal(0, double.Hypot(at.X - x, at.Y - y) + Math.Abs(at.Heading - heading), 1e-6);
        });
    }

    [Fact]
    public void Only_a_car_that_reverses_leaves_a_dead_end()
    {
        OccupancyMap map = Floors.Map(5, 3, 0.1, (x, y) => x > 3 && Math.Abs(y - 1.5) > 0.4);
        var mission = new Mission(
            map,
            Floors.Robot("car") with
            {
                Spacing = 0.2,
            },
            new(4.2, 1.5),
            Specification.Parse("F out")
        )
        {
            Heading = 0,
            Regions = [Floors.Spot("out", 1, 1.5)],
        };
        Assert.All(mission.Plan().Plan!.Path, step => Assert.True(step.Trajectory.Start.Speed < 0));
        Assert.False((mission with { Robot = Floors.Robot("forward car") with { Spacing = 0.2 } }).Plan().Found);
    }

    [Theory]
    [InlineData(Reading.Touching, 1.75, 1.9)]
    [InlineData(Reading.Arriving, 2, 2.1)]
    [InlineData(Reading.Inside, 2.22, 2.45)]
    public void Each_reading_ends_where_it_says(Reading when, double least, double most)
    {
        Mission mission = Floors.InTwoRooms("F bay", new MissionRegion("bay", Region.Rectangle(2, 0.5, 3, 1.5), when));
        State end = mission.Plan().Plan!.Path[^1].Trajectory.End;
        Assert.InRange(end.X, least, most);
    }

    [Fact]
    public void A_patrol_of_wide_regions_costs_what_the_best_choice_of_their_cells_does()
    {
        OccupancyMap map = Floors.Map(30, 20, 1, (x, y) => Math.Abs(x - 15) < 1 && y > 3).InCells();
        var mission = new Mission(map, new GridRobot(), new(0, 0), Specification.Parse("GF a & GF b & GF c"))
        {
            Kind = QueryKind.Repeat,
            Regions =
            [
                new("a", Region.Rectangle(2, 2, 6, 6)),
                new("b", Region.Rectangle(20, 1, 26, 5)),
                new("c", Region.Rectangle(1, 12, 4, 18)),
            ],
        };
        bool[,] room = MapOracle.Room(map, 0);
        var cells = mission
            .Regions.Select(region =>
                (
                    from x in Enumerable.Range(0, 30)
                    from y in Enumerable.Range(0, 20)
                    where region.Shape.Contains(x, y)
                    select (X: x, Y: y, To: MapOracle.Distances(room, (x, y)))
                ).ToArray()
            )
            .ToArray();
        double best = (
            from a in cells[0]
            from b in cells[1]
            from c in cells[2]
            select a.To[b.X, b.Y] + b.To[c.X, c.Y] + c.To[a.X, a.Y]
        ).Min();
        Assert.Equal(best, mission.Plan().Plan!.CycleCost, 1e-9);
    }
}
