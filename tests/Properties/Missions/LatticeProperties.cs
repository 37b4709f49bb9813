using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Properties.Search;
using LtlPlan.Workspace;
using QuikGraph;

namespace LtlPlan.Properties.Missions;

/// <summary>
/// Implicit lattices, with their jumps, guides and kept distances, held to graphs that are written out.
/// </summary>
public class LatticeProperties
{
    private static readonly string[] Tasks =
    [
        "F a",
        "F(a | b)",
        "F a & G !c",
        "F(a & F b)",
        "!c U a",
        "F a & F b & G(c -> X !c)",
        "F[0..25] a",
    ];

    private static readonly Body Box = Body.Polygon([
        new(-0.15, -0.12),
        new(0.25, -0.12),
        new(0.25, 0.12),
        new(-0.15, 0.12),
    ]);

    [Property(MaxTest = 150)]
    public void A_grid_plan_is_as_short_as_dijkstras_on_the_cells(DoNotSize<int> seed)
    {
        const int Side = 28;
        var random = new Random(seed.Item);
        double walls = 0.3 * random.NextDouble() * random.NextDouble();
        Occupancy[] cells =
        [
            .. Enumerable
                .Range(0, Side * Side)
                .Select(i => i > 0 && random.NextDouble() < walls ? Occupancy.Occupied : Occupancy.Free),
        ];
        OccupancyMap map = OccupancyMap.FromTopLeft(Side, cells, []);
        var boxes = "abc"
            .Select(name =>
                (Name: $"{name}", X: random.Next(Side), Y: random.Next(Side), Size: random.Next(name == 'c' ? 9 : 2))
            )
            .ToArray();
        var mission = new Mission(map, new GridRobot(), default, Specification.Parse(Tasks[random.Next(Tasks.Length)]))
        {
            Regions =
            [
                .. boxes.Select(b => new MissionRegion(
                    b.Name,
                    Region.Rectangle(b.X - 0.1, b.Y - 0.1, b.X + b.Size + 0.1, b.Y + b.Size + 0.1),
                    Reading.Arriving
                )),
            ],
        };

        bool IsFree(int x, int y) => x is >= 0 and < Side && y is >= 0 and < Side && map[x, y] == Occupancy.Free;
        var graph = new DelegateImplicitGraph<(int X, int Y), Edge<(int X, int Y)>>(
            ((int X, int Y) at, out IEnumerable<Edge<(int X, int Y)>> edges) =>
                (
                    edges =
                        from x in Enumerable.Range(at.X - 1, 3)
                        from y in Enumerable.Range(at.Y - 1, 3)
                        where (x, y) != at && IsFree(x, y) && IsFree(at.X, y) && IsFree(x, at.Y)
                        select new Edge<(int X, int Y)>(at, (x, y))
                )
                    is not null
        );
        var system = new GraphSystem<(int X, int Y), Edge<(int X, int Y)>>(
            graph,
            ["a", "b", "c"],
            e =>
                boxes
                    .Where(b => (uint)(e.Target.X - b.X) <= b.Size && (uint)(e.Target.Y - b.Y) <= b.Size)
                    .Select(b => b.Name),
            e => double.Hypot(e.Target.X - e.Source.X, e.Target.Y - e.Source.Y)
        );
        ProductGraph product = new ProductSearch(system).Product(
            RuleProgress.Begin(mission.Rules, mission.Kind),
            system.NumberOf((0, 0))
        );
        using var planner = new MissionPlanner(mission, new() { Explain = false });
        Assert.Equal(
            QuikGraphProperties.Least(product, product.Starts[0], edge => edge.Cost, product.IsAccepting) ?? -1,
            planner.Plan().Plan?.Cost ?? -1,
            1e-9
        );
    }

    [Property(MaxTest = 9)]
    public void A_lattice_has_the_transitions_and_letters_of_its_roadmap(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        Mission mission = RandomMission(random, "F a & F b & F c");
        Lattice lattice = mission.Robot.LatticeOn(mission.Map);
        var space = new MissionSpace(
            new Floor(lattice, mission.Map),
            mission,
            [.. mission.Regions],
            new Planning.Alphabet(["a", "b", "c"])
        );
        using var labeled = new LabeledRoadmap(lattice.Build(null, default), ["a", "b", "c", "wall"]);
        var scene = new Scene(mission.Regions.Select(r => KeyValuePair.Create(r.Name, r.ToProposition())))
        {
            { "wall", mission.Map.Obstacles },
        };
        labeled.Relabel(scene, mission.Map.Origin);
        Assert.All(random.GetItems([.. Enumerable.Range(0, lattice.VertexCount)], 150), vertex =>
            Assert.Equal(
                labeled
                    .Outgoing(vertex)
                    .ToArray()
                    .Where(t => labeled.Letter(t) < 8)
                    .Select(t => (labeled.Target(t), labeled.RefinedLetter(t)))
                    .Order(),
                space
                    .Leaving(vertex)
                    .ToArray()
                    .Select(link => (link.Target, (ulong)space.Alphabet[link.Letter].Sum(name => 1 << (name[0] - 'a'))))
                    .Order()
            )
        );
    }

    [Property(MaxTest = 12)]
    public void Replanning_among_changing_obstacles_finds_what_a_new_planner_does(DoNotSize<int> seed, bool repeat)
    {
        var random = new Random(seed.Item);
        Mission mission = RandomMission(random, repeat ? "GF a & GF b" : "F a & F b", model: 0);
        using var planner = new MissionPlanner(
            mission with
            {
                Kind = repeat ? QueryKind.Repeat : QueryKind.Finish,
            },
            new() { Explain = false }
        );
        for (int query = 0; query < 4; query++)
        {
            planner.SetObstacles(
                random.Next(4) == 0
                    ? Region.Empty
                    : Region.Circle(1 + (2 * random.NextDouble()), 3 * random.NextDouble(), 0.5)
            );
            MissionPlan? kept = planner.Plan().Plan,
                fresh = planner.Mission.Plan().Plan;
            Assert.Equal(
                (repeat ? fresh?.CycleCost : fresh?.Cost) ?? -1,
                (repeat ? kept?.CycleCost : kept?.Cost) ?? -1,
                1e-6
            );
        }
    }

    [Property(MaxTest = 10)]
    public void Making_a_rule_of_a_mission_soft_gives_no_worse_plan(DoNotSize<int> seed)
    {
        // The lane is slanted and barely wider than the robot, so that mostly only a refined roadmap keeps to it.
        var random = new Random(seed.Item);
        var lane = new Pose(0.6, 0.6, 0.1 + (0.5 * random.NextDouble()));
        var (half, far) = (0.13 + (0.1 * random.NextDouble()), lane.Place(new(2.5, 0)));
        MissionPlan Plan(string priority) =>
            new Mission(
                new(80, new Occupancy[80 * 60], 0.05),
                Robot(random: new(seed.Item), null),
                lane.Position,
                Specification.Parse($"F far\nkeep{priority}: G lane")
            )
            {
                Heading = Math.Atan2(lane.Direction.Y, lane.Direction.X),
                Regions =
                [
                    new("far", Region.Circle(far.X, far.Y, 0.2), Reading.Arriving),
                    new("lane", Region.Of(ConvexShape.Rectangle(-0.5, -half, 3.2, half).At(lane)), Reading.Inside),
                ],
            }
                .Plan()
                .Plan!;

        var (hard, soft) = (Plan(""), Plan(" (priority 1)"));
        Assert.Empty(soft.Broken);
        Assert.InRange(soft.Cost, 0, hard.Cost + 1e-6);
    }

    private static WheeledRobot Robot(Random random, int? model) =>
        (model ?? random.Next(3)) switch
        {
            0 => new DifferentialRobot(Body.Round(0.12)) { Spacing = 0.2 },
            1 => new DifferentialRobot(Box) { Spacing = 0.3, Reverses = random.Next(2) == 0 },
            _ => new CarRobot(Box, 0.5) { Spacing = 0.3, Reverses = random.Next(2) == 0 },
        };

    /// <summary>A room of 4 by 3 m with pillars, and a region of each reading.</summary>
    private static Mission RandomMission(Random random, string rules, int? model = null)
    {
        Occupancy[] cells =
        [
            .. Enumerable
                .Range(0, 80 * 60)
                .Select(i => i % 80 > 20 && random.Next(400) == 0 ? Occupancy.Occupied : Occupancy.Free),
        ];
        Region Somewhere(double radius) =>
            Region.Circle(0.5 + (3 * random.NextDouble()), 0.5 + (2 * random.NextDouble()), radius);
        return new Mission(
            new OccupancyMap(80, cells, 0.05),
            Robot(random, model),
            new(0.41, 0.52),
            Specification.Parse(rules)
        )
        {
            Regions =
            [
                new("a", Somewhere(0.2), Reading.Arriving),
                new("b", Somewhere(0.3)),
                new("c", Somewhere(1.4), Reading.Inside),
            ],
        };
    }
}
