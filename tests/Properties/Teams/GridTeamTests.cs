using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Teams;
using LtlPlan.Workspace;
using Move = LtlPlan.Teams.Move;

namespace LtlPlan.Properties.Teams;

public class GridTeamTests
{
    // Robots that are walled in make a team too large for the exact search, and change nothing else.
    private const string Crowd = " @@@@@@@@@ 3456789@@";

    [Theory]
    [InlineData("@@@@@@@@@ 1a.....b2 @@@@.@@@@", "F r1.b & F r2.a", 16)]
    [InlineData("@@@@@@@@@ 1a.....b2 @@@@.@@@@", "FG r1.b & FG r2.a", 16)]
    [InlineData(".@@@@@@@@ .1...2.a@ .@@@@@@@@", "F r1.a", 16)]
    [InlineData("a...1@... ..2..b..c .....@...", "(!r2.b U r1.a)\nF r2.c", 10)]
    [InlineData("a...1@... ..2..b..c .....@...", "(!r2.b W r1.a)\nF r2.c", 10)]
    [InlineData("a...1@... ..2..b..c .....@...", "G(r2.b -> r1.a)\nF r2.c", 10)]
    [InlineData("a...1b... ..2..@..d .....c...", "G(r2.b | r2.c -> r1.a)\nF r2.d", 12)]
    [InlineData("a...1@... ..2..b..c .....@...", "G[0..11] !b\nF r2.c", 6)]
    [InlineData("a...1@... ..2..b..c .....@...", "F(r1.a & r2.c & F(r1.c & r2.a))", 28)]
    [InlineData("a...1@... ..2..b..c .....@...", "F(G[0..3] a & F b)", 5)]
    [InlineData("1.......a ......... 2.......b", "F a & F b\nF[0..7] b & F[0..7] a", 16)]
    public void Small_and_large_teams_make_way_and_keep_order(string picture, string rules, int least)
    {
        TeamPlan exact = Referee.Check(GridTeam.Drawn(picture, rules).ToTeam().Plan(), delayedRuns: 3),
            shared = Referee.Check(GridTeam.Drawn(picture + Crowd, rules).ToTeam().Plan(), delayedRuns: 3);
        Assert.Equal((least, true), (exact.Cost, exact.Optimal));
        Assert.InRange(shared.Cost, least, 1.5 * least);
        Assert.InRange(shared.LowerBound, 0, least);
        Assert.True(!shared.Optimal || shared.Cost == least);
    }

    [Theory]
    [InlineData("")]
    [InlineData(Crowd)]
    public void Soft_rules_are_broken_as_little_as_they_must_be(string crowd)
    {
        const string Rules =
            "F c\ndry (priority 1): G !a\ntidy (priority 2): G !b\nlook (priority 3): F d\nfar (priority 3): F e";
        TeamPlan plan = Referee.Check(GridTeam.Drawn("1...a...c ....@..@@ 2d..b..@e" + crowd, Rules).ToTeam().Plan());
        Assert.Equal(
            [("tidy", false), ("far", true)],
            plan.Broken.Select(broken => (broken.Rule.Name, broken.GivenUp))
        );
        Assert.Equal((1, 10), (plan.Broken[0].Duration, plan.Cost));
        Assert.Contains("b", plan.Steps[Assert.Single(plan.Broken[0].Steps)].Labels);
    }

    [Theory]
    [InlineData("1a.....b2", "F r1.b & F r2.a & G !(r1.a & r2.a) & F(r1.b & r2.a)", true, ObstructionKind.Conflict)]
    [InlineData("1a.....b2" + Crowd, "F(r1.b & r2.a)", false, ObstructionKind.Unexplained)]
    [InlineData("1a..@..b2" + Crowd, "F r1.b", true, ObstructionKind.OutOfReach)]
    [InlineData("1a.....b2" + Crowd, "F(a & !a)", true, ObstructionKind.Unsatisfiable)]
    [InlineData("1a.....b2" + Crowd, "F a & (!a U b) & G(b -> G !a)", true, ObstructionKind.Unsatisfiable)]
    public void No_plan_says_whether_that_is_proven(string picture, string rules, bool proven, ObstructionKind kind)
    {
        TeamResult result = GridTeam.Drawn(picture, rules).ToTeam().Plan();
        Assert.Equal((proven, kind), (result.Proven, result.Obstruction?.Kind));
    }

    [Fact]
    public void A_door_that_anyone_may_hold_open_is_held_by_a_robot_that_need_not_pass() =>
        Referee.Check(
            GridTeam.Drawn("1.a.b...c 2...@...d 3456@.... 7...@....", "F r1.c & F r2.d\nG(b -> a)").ToTeam().Plan(),
            delayedRuns: 3
        );

    [Fact]
    public void A_crowd_fills_a_dock_that_has_just_room_for_it()
    {
        string everyone = string.Join(" & ", Enumerable.Range(1, 9).Select(robot => $"r{robot}.dock"));
        Team team = GridTeam.Drawn("123..@... 456...... 789..@...", $"F({everyone})").ToTeam();
        Referee.Check((team with { Regions = [new("dock", Region.Rectangle(5.6, -0.4, 8.4, 2.4))] }).Plan());
    }

    [Fact]
    public void Waits_keep_a_meeting_and_an_order_but_not_a_deadline()
    {
        const string Rules = "meet: F(r1.a & r2.b)\norder: !r2.b U r1.a\nsoon: F[0..9] c";
        TeamPlan plan = Referee.Check(
            GridTeam.Drawn("1...a.. ....... 2b....c", Rules).ToTeam().Plan(),
            delayedRuns: 20
        );
        Assert.Equal("soon", Assert.Single(plan.RulesAtRisk).Name);
        Assert.Contains(new Wait("r2", 3, "r1", 4, EveryLap: false), plan.Waits);
    }

    [Theory]
    [InlineData("F[0..4s] a", 4)]
    [InlineData("F[0..3s] a", null)]
    [InlineData("F[6..9s] a", 6)]
    [InlineData("F a & G[0..6s] !a", 7)]
    [InlineData("F(G[0..3s] a)", 7)]
    [InlineData("F[4.5..5.5s] a", 5)]
    [InlineData("F[9..9s] !a & F[0..5s] a", 9)]
    public void Seconds_count_from_the_start(string rules, int? seconds)
    {
        double? Seconds(string crowd) =>
            GridTeam.Drawn("1...a..@2" + crowd, rules, cost: MissionCost.Time).ToTeam().Plan().Plan?.Seconds;
        Assert.Equal((seconds, seconds), (Seconds(""), Seconds(Crowd)));
    }

    [Theory]
    [InlineData("GF a & GF !a", 2)]
    [InlineData("F r1.a & FG !a", 0)]
    [InlineData("GF G[0..3s] r1.a & GF r1.b", 4)]
    [InlineData("GF r1.a & GF r1.b & G[0..20s] !b", 4)]
    [InlineData("GF r1.a & G(r1.a -> r2.a | r2.b)", 0)]
    [InlineData("G F[0..9s] a & G F[0..9s] b", 0)]
    public void A_large_team_laps_as_cheaply_as_can_be_seen_by_eye(string rules, int lap) =>
        Assert.Equal(
            lap,
            Referee
                .Check(GridTeam.Drawn("1..a.b..2 ........." + Crowd, rules, QueryKind.Repeat).ToTeam().Plan())
                .CycleCost
        );

    [Fact]
    public void Eight_robots_gather_data_and_each_uploads_before_it_gathers_again()
    {
        IEnumerable<string> uploads =
            from robot in Enumerable.Range(1, 8)
            let gathers = $"(r{robot}.a | r{robot}.b | r{robot}.c)"
            select $"G({gathers} -> X(!{gathers} U r{robot}.d))";
        string rules = string.Join('\n', uploads.Append("GF a & GF b & GF c"));
        GridTeam team = GridTeam.Drawn("1...a...2 .@.....@. 3b..d..c4 .@.....@. 5.6...7.8", rules, QueryKind.Repeat);

        // Each gathering is followed by the way to the upload and back.
        Assert.InRange(Referee.Check(team.ToTeam().Plan()).CycleCost, 16, 22);
    }

    [Theory]
    [InlineData("")]
    [InlineData(Crowd)]
    public void A_door_that_is_shut_at_times_is_waited_for(string crowd)
    {
        Team team = GridTeam.Drawn("1..a..b@2" + crowd, "F b & G !a", cost: MissionCost.Time).ToTeam();
        Region door = team.Regions[0].Shape;
        TeamPlan plan = Referee.Check(
            (
                team with
                {
                    Regions =
                    [
                        team.Regions[0] with
                        {
                            Shape = Region.Union(door.During(0, 5), door.During(7, 9)),
                        },
                        team.Regions[1],
                    ],
                }
            ).Plan()
        );
        Assert.Equal((9, new MissionEvent(9, "b")), (plan.Cost, Assert.Single(plan.Robots[0].Events)));
        Assert.DoesNotContain(plan.Steps, step => step.Labels.Contains("a"));
    }

    [Fact]
    public void A_deadline_that_no_robot_can_meet_says_by_how_much()
    {
        TeamResult result = GridTeam.Drawn("1......a2" + Crowd, "F[0..4s] r1.a").ToTeam().Plan();
        Assert.Equal((true, 3), (result.Proven, result.Obstruction!.Lateness));
    }

    [Fact]
    public void Events_of_one_step_are_put_in_the_order_that_a_chain_of_rules_needs() =>
        Assert.Empty(
            Referee
                .Check(GridTeam.Drawn("1.c 2.b 3.a", "F c\n!c U b\n!b U a", cost: MissionCost.Time).ToTeam().Plan(), 10)
                .RulesAtRisk
        );

    [Fact]
    public void The_bound_of_a_plan_that_keeps_its_soft_goals_counts_them()
    {
        TeamPlan plan = GridTeam.Drawn("1.a...b@2" + Crowd, "F a\nlook (priority 1): F b").ToTeam().Plan().Plan!;
        Assert.Equal((6, 6, true), (plan.Cost, plan.LowerBound, plan.Optimal));
    }

    [Fact]
    public void Robots_that_turn_in_a_ring_are_told_to_step_together()
    {
        GridTeam ring = GridTeam.Drawn("12 43", "F r1.a") with { Places = [(1, 0)] };
        TeamResult result = ring.ToTeam().Plan();
        Assert.Equal(4, Referee.Check(result, delayedRuns: 0).Cost);
        Assert.Contains("ring", Assert.Single(result.Warnings));
    }

    [Fact]
    public void After_a_drop_out_the_others_go_round_it_and_redo_nothing()
    {
        var planner = new TeamPlanner(GridTeam.Drawn("1a.b..... ......... 2c.......", "F a & F b & F c").ToTeam());
        TeamPlan first = planner.Plan().Plan!;
        planner.Execute(first, 1);
        planner.Drop("r1");
        RobotPlan rest = Assert.Single(planner.Plan().Plan!.Robots);
        Assert.Equal((4, new MissionEvent(4, "b")), (rest.Length, Assert.Single(rest.Events)));
        Assert.DoesNotContain(rest.Trajectory, row => (row.X, row.Y) == (1, 0));
        Assert.Contains("plan again", Assert.Throws<InputException>(() => planner.Execute(first, 1)).Message);

        planner.Execute(planner.Plan().Plan!, 4);
        Assert.Equal(0, planner.Plan().Plan!.Seconds);
    }

    [Fact]
    public void A_task_for_a_robot_that_has_dropped_out_has_no_plan()
    {
        var planner = new TeamPlanner(GridTeam.Drawn("1a.2", "F r1.a").ToTeam());
        planner.Drop("r1");
        Assert.Matches(@"^no plan \(proven\): 'r1.a'.* dropped out", planner.Plan().ToString());
    }

    [Fact]
    public void A_plan_is_the_same_each_time_and_a_time_limit_of_nothing_still_gives_one()
    {
        Team team = GridTeam
            .Drawn("1.a.2.b.3 .@c@.@d@. 4.e.5.f.6 g@.@7@.@h", "F r1.h & F r6.g & F(a & F f) & F b & F c & F d & F e")
            .ToTeam();
        TeamPlan plan = Referee.Check(team.Plan());
        Assert.Equal(plan.Robots.SelectMany(r => r.Trajectory), team.Plan().Plan!.Robots.SelectMany(r => r.Trajectory));
        Assert.True(Referee.Check(team.Plan(new TeamSettings { TimeLimit = TimeSpan.Zero })).Cost >= plan.Cost);
    }

    [Theory]
    [InlineData("1.2", 0, false)]
    [InlineData("12.", 1, false)]
    [InlineData("12.", 0, true)]
    public void The_check_of_the_whole_refuses_robots_that_share_a_cell_or_swap(string row, int secondsRoad, bool apart)
    {
        Team team = GridTeam.Drawn(row, "true").ToTeam();
        var problem = new Problem(team, TeamRules.Begin(team, default), new Budget(null, default));
        Roads roads = problem.Terrains[0].Roads;
        Move Step(int robot, int choice) =>
            new(roads, problem.Starts[robot], roads.FirstOf(problem.Starts[robot]) + choice, 0);
        var table = new Timetable(
            problem.Starts,
            [
                [Step(0, 0)],
                [Step(1, secondsRoad)],
            ],
            1
        );
        Assert.Equal(apart, Separation.Holds(problem, new Solution(table, null)));
    }
}
