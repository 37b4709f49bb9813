using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Teams;
using LtlPlan.Workspace;
using Budget = LtlPlan.Teams.Budget;
using Move = LtlPlan.Teams.Move;

namespace LtlPlan.Properties.Teams;

public class WheeledTeamTests
{
    private static readonly DifferentialRobot Disc = new(Body.Round(0.25)) { Spacing = 0.2 };
    private static readonly Body Cart = Body.Polygon([new(-0.2, -0.2), new(0.4, -0.2), new(0.4, 0.2), new(-0.2, 0.2)]);

    // Two rooms of 3 by 4 m, joined by a corridor that is 2 m long and 0.8 m wide.
    private static readonly OccupancyMap Rooms = new(
        80,
        [
            .. from y in Enumerable.Range(0, 40)
            from x in Enumerable.Range(0, 80)
            select x is >= 30 and < 50 && y is < 16 or >= 24 ? Occupancy.Occupied : Occupancy.Free,
        ],
        0.1
    );

    private static readonly MissionRegion[] Regions =
    [
        new("west", Region.Circle(1, 2, 0.25), Reading.Arriving),
        new("east", Region.Circle(7, 2, 0.25), Reading.Arriving),
        new("door", Region.Rectangle(3.9, 1.6, 4.1, 2.4)),
        new("switch", Region.Rectangle(7.2, 3.4, 7.8, 3.8)),
        new("shelf", Region.Rectangle(0.4, 0.2, 1.6, 0.5)),
    ];

    [Theory]
    [InlineData("F r1.east & F r2.west", 13)]
    [InlineData("F(r1.east & r2.west)", 13)]
    [InlineData("F r2.door & F r1.east", 13)]
    [InlineData("(!r1.door U r2.switch) & F r1.east", 9)]
    [InlineData("G(r1.door -> r2.switch)\nF r1.east", 9)]
    [InlineData("F(shelf & F switch) & G !r2.switch", 11)]
    public void Two_robots_share_a_corridor_that_fits_one(string task, double most)
    {
        TeamPlan plan = Referee.Check(
            TeamOf(task, new("r1", Disc, new(1, 2)), new("r2", Disc with { Speed = 0.6 }, new(7, 2))).Plan()
        );
        Assert.InRange(plan.Cost, plan.LowerBound, most);
        Assert.Empty(plan.RulesAtRisk);
    }

    [Fact]
    public void A_robot_with_nothing_to_do_leaves_the_corridor()
    {
        TeamPlan plan = Referee.Check(
            TeamOf("F r1.east", new("r1", Disc, new(1, 2)), new("r2", Disc, new(4, 2))).Plan()
        );
        Assert.InRange(plan.Robots[1].Length, 1, 2.5);
    }

    [Theory]
    [InlineData("F r1.east & F r2.west & F r3.switch", QueryKind.Finish, MissionCost.Time)]
    [InlineData("GF r1.east & GF r1.shelf & GF r2.west & GF r2.switch", QueryKind.Repeat, MissionCost.Length)]
    public void Robots_may_differ_in_model_size_and_speed(string task, QueryKind kind, MissionCost cost)
    {
        Team team = TeamOf(
            task,
            new("r1", new DifferentialRobot(Cart) { Spacing = 0.4, Speed = 0.7 }, new(1, 3), 0),
            new("r2", Disc, new(7, 1)),
            new("r3", new CarRobot(Cart, 0.6) { Spacing = 0.4, Speed = 1.5 }, new(1, 1.2), 0)
        );
        Assert.NotEmpty(Referee.Check((team with { Kind = kind, Cost = cost }).Plan()).Waits);
    }

    [Theory]
    [InlineData(60, "r2")]
    [InlineData(8, "r1")]
    [InlineData(5, null)]
    public void A_deadline_sends_the_quicker_robot_though_it_is_further_away(int seconds, string? sent)
    {
        TeamPlan? plan = TeamOf(
                $"F[0..{seconds}s] east",
                new("r1", Disc, new(1, 2)),
                new("r2", Disc with { Speed = 0.1 }, new(7, 0.5))
            )
            .Plan()
            .Plan;
        Assert.Equal(sent, plan?.Robots.Single(robot => robot.Events.Any(e => e.Time <= seconds)).Name);
        Assert.NotEqual(0, plan?.RulesAtRisk.Count);
    }

    [Theory]
    [InlineData("F[20..30s] east", QueryKind.Finish, 20)]
    [InlineData("F r1.east & G[0..9s] !door", QueryKind.Finish, 12)]
    [InlineData("F(G[0..5s] r1.shelf & F r1.east)", QueryKind.Finish, 11)]
    [InlineData("F r1.shelf & G(r1.shelf -> F[0..9s] r1.switch)", QueryKind.Finish, 7)]
    [InlineData("GF r1.west & GF r1.shelf & G(shelf -> F[0..5s] west) & G[0..9s] !shelf", QueryKind.Repeat, 9)]
    public void Seconds_hold_of_the_motion(string task, QueryKind kind, double least)
    {
        Team team = TeamOf(task, new("r1", Disc, new(1, 2)), new("r2", Disc, new(7, 1))) with
        {
            Kind = kind,
            Cost = MissionCost.Time,
        };
        TeamPlan plan = Referee.Check(team.Plan());
        Assert.InRange(plan.Seconds, least, least + 2);
        Assert.Single(plan.RulesAtRisk);
    }

    [Fact]
    public void A_response_that_cannot_come_in_time_has_no_plan() =>
        Assert.False(
            TeamOf("F r1.shelf & G(r1.shelf -> F[0..5s] r1.switch)", new TeamRobot("r1", Disc, new(1, 2))).Plan().Found
        );

    [Theory]
    [InlineData(3, true)]
    [InlineData(8, false)]
    public void A_dwell_is_done_again_only_if_it_was_cut_short(int seconds, bool again)
    {
        var planner = new TeamPlanner(TeamOf("F(G[0..5s] shelf & F r1.east)", new TeamRobot("r1", Disc, new(1, 2))));
        for (int second = 0; second < seconds; second++)
        {
            planner.Execute(planner.Plan().Plan!, 1);
        }

        TeamPlan rest = planner.Plan().Plan!;
        Assert.Equal(again, rest.Seconds > rest.Cost + 3);
    }

    [Fact]
    public void A_deadline_and_a_door_keep_their_times_after_replanning()
    {
        Team team = TeamOf("F[0..13s] east & G !door", new TeamRobot("r1", Disc, new(1, 2)));
        var planner = new TeamPlanner(
            team with
            {
                Regions = [Regions[1], Regions[2] with { Shape = Regions[2].Shape.During(0, 8) }],
            }
        );
        planner.Execute(planner.Plan().Plan!, 5);
        Assert.InRange(planner.Plan().Plan!.Seconds, 6, 7);
    }

    [Fact]
    public void A_slow_zone_slows_each_robot_and_a_pose_is_faced()
    {
        Team team = TeamOf(
            "F(r1.bay & r2.back)",
            new("r1", Disc, new(1, 2)),
            new("r2", new DifferentialRobot(Cart) { Spacing = 0.4 }, new(7, 1), 0)
        ) with
        {
            Regions =
            [
                Regions[2] with
                {
                    MaxSpeed = 0.1,
                },
                MissionRegion.Pose("bay", 6.33, 3.21, 1),
                MissionRegion.Pose("back", 1.5, 1, -2),
            ],
        };
        TeamPlan plan = Referee.Check(team.Plan());
        Assert.Equal(1, plan.Robots[0].Trajectory[^1].Heading, 0.02);
        Assert.Equal(-2, plan.Robots[1].Trajectory[^1].Heading, 0.02);
        Assert.All(plan.Robots, robot =>
            Assert.InRange(
                robot.Trajectory.Where(row => Math.Abs(row.X - 4) < 0.25).Select(row => row.Time).ToArray()
                    is [var first, .., var last]
                    ? last - first
                    : 0,
                3,
                10
            )
        );
    }

    [Fact]
    public void A_reverse_penalty_makes_a_robot_turn_round()
    {
        double FinalHeading(double penalty) =>
            TeamOf(
                    "F west",
                    new TeamRobot(
                        "r1",
                        new DifferentialRobot(Cart) { Spacing = 0.4, ReversePenalty = penalty },
                        new(2.4, 2),
                        0
                    )
                )
                .Plan()
                .Plan!.Robots[0]
                .Trajectory[^1]
                .Heading;
        Assert.Equal((1, -1), (Math.Sign(Math.Cos(FinalHeading(1))), Math.Sign(Math.Cos(FinalHeading(3)))));
    }

    [Fact]
    public void Unknown_cells_are_driven_only_if_that_is_allowed()
    {
        var unmapped = new OccupancyMap(
            80,
            [.. Enumerable.Range(0, 3200).Select(i => i % 80 < 40 ? Occupancy.Free : Occupancy.Unknown)],
            0.1
        );
        Team team = TeamOf("F east", new("r1", Disc, new(1, 2)), new("r2", Disc, new(1, 1))) with { Map = unmapped };
        Assert.False(team.Plan().Found);
        Assert.InRange(Referee.Check((team with { AllowUnknown = true }).Plan()).Cost, 5.7, 6.1);
    }

    [Fact]
    public void A_robot_that_drops_out_in_the_corridor_shuts_it()
    {
        var planner = new TeamPlanner(
            TeamOf("F shelf & F east", new("r1", Disc, new(2, 2)), new("r2", Disc, new(1, 1.2)))
        );
        planner.Execute(planner.Plan().Plan!, 2);
        var cleared = new TeamPlanner(planner.Team);
        planner.Drop("r1");
        cleared.Drop("r1", staysInTheWay: false);
        Assert.Equal(["east"], planner.Plan().Obstruction!.Propositions);
        Referee.Check(cleared.Plan());
    }

    [Theory]
    [InlineData(0.45, false)]
    [InlineData(0.55, true)]
    public void The_check_of_the_whole_sees_a_contact_in_the_middle_of_a_move(double gap, bool apart)
    {
        DifferentialRobot striding = Disc with { Spacing = 0.8 };
        Team team = TeamOf("true", new("r1", striding, new(0.85, 0.85)), new("r2", striding, new(1.25, 0.85 + gap)));
        var problem = new Problem(team, TeamRules.Begin(team, default), new Budget(null, default));
        var (roads, start) = (problem.Terrains[0].Roads, problem.Starts[0]);
        Move east = Enumerable
            .Range(roads.FirstOf(start), roads.FirstOf(start + 1) - roads.FirstOf(start))
            .Select(road => new Move(roads, start, road, 0))
            .Single(move => (move.Path.End.Position - new Point2(1.65, 0.85)).Length < 1e-6);
        Assert.Equal(
            apart,
            Separation.Holds(
                problem,
                new Solution(
                    new Timetable(
                        problem.Starts,
                        [
                            [east],
                            [],
                        ],
                        1
                    ),
                    null
                )
            )
        );
    }

    private static Team TeamOf(string task, params TeamRobot[] robots) =>
        new(Rooms, robots, Specification.Parse(task)) { Regions = Regions };
}
