using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Missions;

public class Replanning
{
    private static readonly Region LowerDoor = Region.Rectangle(3.8, 0, 4.2, 2),
        UpperDoor = Region.Rectangle(3.8, 4, 4.2, 6);

    private static readonly Mission Fetch = Floors.InTwoRooms(
        "F(shelf & F dock)",
        Floors.Spot("shelf", 1, 3),
        Floors.Spot("dock", 7, 1)
    );

    [Fact]
    public void What_is_done_is_not_redone_when_the_world_changes()
    {
        using var planner = new MissionPlanner(Fetch);
        MissionPlan first = planner.Plan().Plan!;
        Roadmap? roadmap = planner.Roadmap;
        int done = first.Path.TakeWhile(step => !step.Labels.Contains("shelf")).Count() + 8;
        planner.Execute(first.Path.Take(done));
        Assert.Equal(first.Path.Skip(done).Sum(step => step.Length), planner.Plan().Plan!.Cost, 1e-9);

        planner.SetObstacles(LowerDoor);
        planner.SetRegion(Floors.Spot("dock", 7, 3));
        MissionPlan second = planner.Plan().Plan!;
        Assert.Equal(["dock"], second.Path.SelectMany(step => step.Labels));
        Assert.Contains(second.PathWaypoints, at => UpperDoor.Contains(at.X, at.Y));
        Assert.Equal((7, 3), (Math.Round(second.PathWaypoints[^1].X), Math.Round(second.PathWaypoints[^1].Y)));
        Assert.Same(roadmap, planner.Roadmap);

        planner.Execute(second.Path);
        Assert.Empty(planner.Plan().Plan!.Path);
    }

    [Fact]
    public void A_new_map_closes_a_door_and_the_old_one_opens_it_again()
    {
        using var planner = new MissionPlanner(Fetch);
        double open = planner.Plan().Plan!.Cost;
        planner.SetMap(Floors.Map(8, 6, 0.1, (x, _) => Math.Abs(x - 4) < 0.1));
        Assert.Equal(["dock"], planner.Plan().Obstruction!.Propositions);
        planner.SetMap(Floors.TwoRooms());
        Assert.Equal(open, planner.Plan().Plan!.Cost);
        Assert.Throws<InputException>(() => planner.SetMap(Floors.Map(9, 6, 0.1, (_, _) => false)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("\nhopeless (priority 1): GF wall")]
    [InlineData("\nhopeless (priority 1): F wall")]
    public void A_patrol_that_is_replanned_all_the_time_keeps_going_round(string soft)
    {
        Mission patrol = Floors.InTwoRooms(
            "GF a & GF b" + soft,
            Floors.Spot("a", 1, 2),
            Floors.Spot("b", 3, 4),
            Floors.Spot("wall", 4, 3)
        ) with
        {
            Kind = QueryKind.Repeat,
            Robot = Floors.Robot("round") with { Spacing = 0.4 },
        };
        using var planner = new MissionPlanner(patrol);
        List<string> visits = [];
        for (int query = 0; query < 40; query++)
        {
            MissionPlan plan = planner.Plan().Plan!;
            MissionStep next = plan.Path.Concat(plan.Cycle).First();
            visits.AddRange(next.Labels);
            planner.Execute(next);
        }

        Assert.Matches("^a+babab(ab)*a?$", string.Concat(visits));
    }

    [Fact]
    public void A_soft_rule_is_broken_where_it_must_be_and_no_longer()
    {
        MissionPlan plan = Floors
            .InTwoRooms(
                "F dock\ndry (priority 1): G !wet\nquiet (priority 2): G !ward",
                Floors.Spot("dock", 7, 1),
                new("wet", LowerDoor),
                new("ward", UpperDoor)
            )
            .Plan()
            .Plan!;
        BrokenRule broken = Assert.Single(plan.Broken);
        var (from, to) = Assert.Single(plan.Stretches(broken));
        Assert.Equal("quiet", broken.Rule.Name);
        Assert.InRange(broken.Duration, 0.4 + 0.44, 0.4 + 0.44 + 0.2);
        Assert.Equal((3.55, 4.45), (Math.Round(from.X, 2), Math.Round(to.X, 2)));
    }

    [Theory]
    [InlineData("F dock & G !dock", 1, ObstructionKind.Unsatisfiable, "is unsatisfiable")]
    [InlineData("F dock", 4, ObstructionKind.StartBlocked, "is in an obstacle")]
    [InlineData("F dock", 3.8, ObstructionKind.StartBlocked, "footprint")]
    [InlineData("F dock", -1, ObstructionKind.StartBlocked, "off the map")]
    [InlineData("F dock\naway: G !home", 1, ObstructionKind.StartBreaksRule, "rule 'away'")]
    [InlineData("F dock & F moon", 1, ObstructionKind.OffMap, "region 'moon' is off the map")]
    [InlineData("F dock & F wall", 1, ObstructionKind.OutOfReach, "'wall', needed by")]
    [InlineData(
        "go: F dock\na: G !lower\nb: G !moon\nc: G !upper",
        1,
        ObstructionKind.Conflict,
        "rules 'go', 'a' and 'c' conflict"
    )]
    public void No_plan_says_why(string rules, double x, ObstructionKind kind, string words)
    {
        Mission mission = Floors.InTwoRooms(
            rules,
            Floors.Spot("dock", 7, 1),
            Floors.Spot("moon", 70, 1),
            Floors.Spot("wall", 4, 3),
            new("home", Region.Circle(1, 3, 0.5)),
            new("lower", LowerDoor),
            new("upper", UpperDoor)
        );
        MissionResult result = (mission with { Start = new(x, 3) }).Plan();
        Assert.Equal(kind, result.Obstruction!.Kind);
        Assert.Contains(words, result.Obstruction.Message);
        if (kind == ObstructionKind.Conflict)
        {
            Assert.Contains("at a resolution of 0.1 m", result.Obstruction.Message);
            Assert.Equal(3.65, result.Reached.Max(at => at.X), 1e-9);
            Assert.Equal(["a", "c"], result.Closed.Select(closed => closed.Rule.Name).Distinct().Order());
        }
    }
}
