using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Testing;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;

namespace LtlPlan.Properties.Missions;

/// <summary>Wheeled plans, sampled every 20 ms and judged by plain geometry and the kit's direct evaluator.</summary>
public class MotionProperties
{
    private const decimal Period = 0.02m;
    private const double Radius = 0.15,
        CartRadius = 0.25,
        Slow = 0.4;

    private static readonly Point2[] Corners = [new(-0.1, -0.1), new(0.2, -0.1), new(0.2, 0.1), new(-0.1, 0.1)];

    private static readonly OccupancyMap Room = OccupancyMap.Of(default, new(5, 3), Region.Empty, 0.1);

    private static readonly WheeledRobot[] Robots =
    [
        new DifferentialRobot(Body.Round(Radius)) { Spacing = 0.2 },
        new DifferentialRobot(Body.Polygon(Corners)) { Spacing = 0.4, TurnRate = 3 },
        new CarRobot(Body.Polygon(Corners), 0.5) { Spacing = 0.4 },
    ];

    private static readonly string[] Tasks =
    [
        "F[0..12s] dock",
        "F[9..11s] dock",
        "F dock & G[0..6s] !gate",
        "F(G[0..2s] shelf & F dock)",
        "F shelf & G(shelf -> F[0..9s] dock)",
        "F dock & G(gate -> speed <= 0.5)",
        "F(shelf & F[6..8s] dock)",
        "F[0..16s] drop",
        "F(shelf & F dock)",
    ];

    private static readonly string[] Patrols =
    [
        "GF shelf & G(shelf -> F[0..9s] dock)",
        "G F[0..18s] shelf & G F[0..18s] dock",
        "GF(G[0..2s] shelf) & GF dock",
    ];

    [Property(MaxTest = 36)]
    public void A_plan_keeps_its_rules_at_every_sample_however_it_is_replanned(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var world = new World(random);
        Mission mission = world.MissionFor(Robots[random.Next(Robots.Length)], Tasks[random.Next(Tasks.Length)]);
        using var planner = new MissionPlanner(mission);
        MissionPlan whole = Found(planner.Plan());
        MissionStep[] done = [.. whole.Path.Take(random.Next(whole.Path.Count))];
        planner.Execute(done);
        foreach (var steps in (IReadOnlyList<MissionStep>[])[whole.Path, [.. done, .. Found(planner.Plan()).Path]])
        {
            TimedRow[] rows = [.. world.Sample(mission.Robot, steps)];
            Assert.All(mission.Rules.Rules, rule =>
                Assert.True(TimedSemantics.HoldsOnTrace(rule.Formula!, rows), $"{rule.Text}: {whole}")
            );
            Assert.DoesNotContain(rows, row => row.Values["slow"] is true && (double)row.Values["speed"] > Slow + 1e-9);
        }
    }

    [Property(MaxTest = 9)]
    public void A_patrol_keeps_its_rules_lap_after_lap(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var world = new World(random);
        Mission mission = world.MissionFor(
            Robots[random.Next(Robots.Length)],
            Patrols[random.Next(Patrols.Length)]
        ) with
        {
            Kind = QueryKind.Repeat,
        };
        MissionPlan plan = Found(mission.Plan());
        TimedRow[] rows = [.. world.Sample(mission.Robot, [.. plan.Path, .. plan.Cycle, .. plan.Cycle, .. plan.Cycle])];
        Assert.All(mission.Rules.Rules, rule =>
            Assert.NotEqual(false, TimedSemantics.Values(rule.Formula!, rows, finite: false)[0])
        );
        Assert.Contains(rows, row => (double)row.Time > plan.Seconds + plan.CycleSeconds && row.Values["dock"] is true);
    }

    private static MissionPlan Found(MissionResult result)
    {
        Assert.True(result.Found, $"{result.Mission.Robot}, {result.Mission.Rules.Rules[0].Text}: {result}");
        return result.Plan;
    }

    /// <summary>
    /// From left to right: a shelf, a gate, a door that opens, a cart that crosses, a slow zone and a dock.
    /// </summary>
    private sealed class World(Random random)
    {
        private readonly Envelope shelf = Box(0.5, 1.5 + (0.4 * random.NextDouble()), 1, 1),
            gate = Box(1.8 + (0.2 * random.NextDouble()), 0, 0.2, 3),
            door = Box(2.4 + (0.2 * random.NextDouble()), 0, 0.1, 3),
            slow = Box(3.6 + (0.2 * random.NextDouble()), 0, 0.1, 3),
            dock = Box(4.1, 0.4 + (1.6 * random.NextDouble()), 0.5, 0.5);
        private readonly double opens = 1 + (4 * random.NextDouble()),
            crossed = 4 + (6 * random.NextDouble());
        private readonly MissionCost cost = (MissionCost)random.Next(2);

        public Mission MissionFor(WheeledRobot robot, string task) =>
            new(Room, robot, new(0.6, 0.6), Specification.Parse($"{task}\nG !(door | cart)"))
            {
                Heading = 0,
                Cost = cost,
                Regions =
                [
                    new("shelf", Shape(shelf), Reading.Inside),
                    new("gate", Shape(gate)),
                    new("door", Shape(door).During(0, opens)),
                    new("slow", Shape(slow)) { MaxSpeed = Slow },
                    new("dock", Shape(dock), Reading.Arriving),
                    new(
                        "cart",
                        Region.Moving([
                            new(0, ConvexShape.Circle(3.2, 0, CartRadius)),
                            new(crossed, ConvexShape.Circle(3.2, 3, CartRadius)),
                        ])
                    ),
                ],
                State = [new("loaded")],
                Actions = [Action("pick", "shelf", "true"), Action("drop", "dock & loaded", "false")],
            };

        public IEnumerable<TimedRow> Sample(MobileRobot robot, IEnumerable<MissionStep> steps)
        {
            var (time, begins) = (0m, 0.0);
            foreach (MissionStep step in steps)
            {
                for (; (double)time <= begins + step.Trajectory.Duration; time += Period)
                {
                    yield return Row(robot, time, step.Trajectory.StateAt((double)time - begins), step.Action);
                }

                begins += step.Trajectory.Duration;
            }
        }

        private static Envelope Box(double x, double y, double width, double height) =>
            new(x, x + width, y, y + height);

        private static Region Shape(Envelope box) => Region.Rectangle(box.MinX, box.MinY, box.MaxX, box.MaxY);

        private static MissionAction Action(string name, string condition, string loaded) =>
            new(name, 0.5)
            {
                Condition = LtlPlan.Ltl.Syntax.Formula.Parse(condition),
                Sets = new Dictionary<string, string> { ["loaded"] = loaded },
            };

        private TimedRow Row(MobileRobot robot, decimal time, State at, string? action)
        {
            var (sin, cos) = Math.SinCos(at.Heading);
            var (points, radius) = robot == Robots[0] ? ([default], Radius) : (Corners, 0.0);
            Geometry body = Geometry
                .DefaultFactory.CreateMultiPointFromCoords([
                    .. points.Select(p => new Coordinate(
                        at.X + (cos * p.X) - (sin * p.Y),
                        at.Y + (sin * p.X) + (cos * p.Y)
                    )),
                ])
                .ConvexHull();
            Envelope around = body.EnvelopeInternal.Copy();
            around.ExpandBy(radius);
            bool Touches(Envelope wall) => wall.Intersects(around);
            double t = (double)time;
            return new(
                time,
                new Dictionary<string, object>
                {
                    ["shelf"] = shelf.Contains(around),
                    ["gate"] = Touches(gate),
                    ["door"] = t <= opens && Touches(door),
                    ["slow"] = Touches(slow),
                    ["dock"] = dock.Contains(at.X, at.Y),
                    ["cart"] = t <= crossed && body.Distance(new Point(3.2, 3 * t / crossed)) <= radius + CartRadius,
                    ["drop"] = action == "drop",
                    ["speed"] = Math.Abs(at.Speed),
                }
            );
        }
    }
}
