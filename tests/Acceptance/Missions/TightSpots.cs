using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Missions;

/// <summary>Starts and regions that the roadmap's own vertices do not serve.</summary>
public class TightSpots
{
    private static readonly OccupancyMap Room = Floors.Map(5, 3, 0.05, (_, _) => false);

    [Theory]
    [InlineData("box", 0.01)]
    [InlineData("forward box", 0.05)]
    [InlineData("forward car", 0.01)]
    public void A_robot_leaves_a_wall_and_docks_at_another(string model, double clearance)
    {
        MissionRegion dock = new("dock", Region.Circle(4, 2.76, 0.02), Reading.Arriving);
        Waypoint end = Plan(model, Room, new(0.5, 0.2 + clearance), 0, "F dock", dock).PathWaypoints[^1];
        Assert.InRange(double.Hypot(end.X - 4, end.Y - 2.76), 0, 0.02);
    }

    [Theory]
    [InlineData(0.227)]
    [InlineData(null)]
    public void A_car_drives_down_a_slanting_corridor(double? heading)
    {
        var along = new Pose(1, 1, 0.227);
        OccupancyMap map = Floors.Map(5, 3, 0.02, (x, y) => Math.Abs(along.Locate(new(x, y)).Y) > 0.24);
        var (x, y) = along.Place(new(3, 0));
        Assert.InRange(Plan("car", map, new(1, 1), heading, "F far", Floors.Spot("far", x, y)).Cost, 2.85, 3.15);
    }

    [Fact]
    public void A_round_robot_keeps_to_a_lane_that_holds_no_vertex()
    {
        MissionRegion lane = new("lane", Region.Rectangle(0, 1.16, 5, 1.64), Reading.Inside);
        MissionPlan plan = Plan("round", Room, new(0.5, 1.4), null, "F far & G lane", lane, Floors.Spot("far", 4, 1.4));
        Assert.All(plan.PathWaypoints, at => Assert.InRange(at.Y, 1.36, 1.44));
    }

    [Fact]
    public void A_box_parks_in_a_slanting_bay()
    {
        var middle = new Pose(3, 2, 0.3);
        Region bay = Region.Of(ConvexShape.Rectangle(-0.45, -0.26, 0.45, 0.26).At(middle));
        Waypoint end = Plan(
            "box",
            Room,
            new(1, 1),
            0,
            "F bay",
            new MissionRegion("bay", bay, Reading.Inside)
        ).PathWaypoints[^1];
        Assert.All(Floors.Box.Parts.SelectMany(part => part.Vertices), corner =>
        {
            var (x, y) = middle.Locate(new Pose(end.X, end.Y, end.Heading).Place(corner));
            Assert.True(Math.Abs(x) <= 0.45 && Math.Abs(y) <= 0.26);
        });
    }

    [Fact]
    public void A_button_on_a_wall_is_touched_even_for_a_soft_rule()
    {
        MissionRegion button = new("button", Region.Rectangle(2, 2.98, 2.2, 3.1));
        MissionPlan plan = Plan("round", Room, new(1, 1), 0, "press (priority 1): F button\nX true", button);
        Assert.Empty(plan.Broken);
        Assert.InRange(plan.PathWaypoints.Max(at => at.Y), 2.779, 2.8);
    }

    [Fact]
    public void A_thin_overlap_of_two_regions_is_reached()
    {
        MissionRegion a = new("a", Region.Rectangle(1, 1, 2.2, 2), Reading.Arriving),
            b = new("b", Region.Rectangle(2.1, 1, 3, 2), Reading.Arriving);
        Assert.InRange(Plan("round", Room, new(0.5, 0.5), 0, "F(a & b)", a, b).PathWaypoints[^1].X, 2.1, 2.2);
    }

    [Fact]
    public void A_reason_that_rests_on_the_roadmap_says_so()
    {
        MissionRegion wet = new("wet", Region.Circle(1, 1, 0.5));
        Obstruction why = Floors.InTwoRooms("G !wet", wet).Plan().Obstruction!;
        Assert.Equal(ObstructionKind.StartBreaksRule, why.Kind);
        Assert.Contains("on this roadmap", why.Message);
    }

    private static MissionPlan Plan(
        string model,
        OccupancyMap map,
        Point2 start,
        double? heading,
        string rules,
        params MissionRegion[] regions
    )
    {
        WheeledRobot robot = Floors.Robot(model) with { Spacing = 0.4 };
        MissionResult result = new Mission(map, robot, start, Specification.Parse(rules))
        {
            Heading = heading,
            Regions = regions,
        }.Plan();
        Assert.True(result.Found, result.ToString());
        MapOracle.AssertClear(map, robot.Body, result.Plan.PathWaypoints);
        return result.Plan;
    }
}
