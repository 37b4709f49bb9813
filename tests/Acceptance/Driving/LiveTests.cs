using System.Xml.Linq;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Driving;

/// <summary>Driving with no knowledge of the future.</summary>
public class LiveTests
{
    private static readonly ScenarioSettings Live = new() { Live = new() };

    [SharedTheory("shapely")]
    [InlineData("urban/ZAM_Tjunction-1_42_T-1", 40)]
    [InlineData("freeway/USA_US101-3_3_T-1", 15)]
    [InlineData("freeway/USA_US101-3_3_S-1", 5)]
    public void Cutting_off_the_futures_of_others_leaves_the_drive_as_it_was_up_to_the_cut(string name, int cut)
    {
        using var scratch = new Scratch();
        using var planner = new ScenarioPlanner(Street.Roadmap, Live);
        string file = SharedData.File($"commonroad/{name}.xml");
        var document = XDocument.Load(file);
        XElement[] later =
        [
            .. from state in document.Descendants("state").Concat(document.Descendants("occupancy"))
            where (int)state.Element("time")!.Elements().First() > cut
            select state,
        ];
        Assert.NotEmpty(later);
        later.Remove();
        document.Save(scratch["cut.xml"]);

        ScenarioResult whole = planner.Solve(Scenario.Load(file));
        Assert.True(whole.Found, whole.Reason);
        whole.Solution!.Save(scratch["solution.xml"]);
        Checker.Accepts(file, scratch["solution.xml"]);

        // Costs show a change in what a query knew even where the motion does not.
        (State, double)[] UpToCut(Drive drive) =>
            [.. drive.Queries.Take(cut + 1).Select(query => (drive.StateAt(query.StartTime + 0.05), query.Cost))];
        Assert.Equal(UpToCut(whole.Drive), UpToCut(planner.Solve(Scenario.Load(scratch["cut.xml"])).Drive));
    }

    [Fact]
    public void The_command_replans_every_period_and_refuses_a_bad_one()
    {
        _ = Street.Roadmap;
        using var scratch = new Scratch();
        string path = scratch.Write(
            "a.xml",
            new Street { Goals = Street.Goal(30, 30), Elements = Street.Car(40, 6) }.ToXml()
        );
        string spec = scratch.Write("own.ltl", "G[2s..3s] speed < 9");
        Outcome plan = Shell.Ltlplan(
            "plan",
            path,
            "--live",
            "--period",
            "0.5",
            "--spec",
            spec,
            "--json",
            "--report",
            scratch["r.html"]
        );
        Assert.Equal((0, 6), (plan.Status, plan.Json.GetProperty("queries").GetInt32()));
        Assert.InRange(plan.Json.GetProperty("steps")[1].GetProperty("speed").GetDouble(), 0, 9);
        Assert.Contains("--period needs --live", Shell.Ltlplan("plan", path, "--period", "1").Error);
        Assert.Contains("from 0.01 to 10 seconds", Shell.Ltlplan("demo", "--live", "--period", "0").Error);
    }

    [Fact]
    public void The_live_demo_gets_through_traffic_that_changes_lane_and_brakes_hard()
    {
        DemoResult demo = FreewayDemo.RunLive(Street.Roadmap, queries: 300);
        Assert.Equal((0, 0, 15), (demo.Collisions, demo.Violations, demo.Drive.Steps.Count));
        Assert.True(demo.Drive.Metres > 600 && demo.Overtakes > 3);
        Assert.Contains(demo.Loop.Vehicles, v =>
            Math.Abs(v.At(30).Pose.Position.Length - v.At(0).Pose.Position.Length) > 3
        );
        Assert.Contains(demo.Loop.Vehicles, v =>
            Enumerable.Range(0, 29).Any(t => v.At(t).Speed - v.At(t + 1).Speed > 6)
        );
    }

    [Fact]
    public void The_audit_sees_the_crash_of_a_car_that_is_told_that_others_flee()
    {
        var live = new LiveSettings { Period = 0.5, Predictor = new Fleeing() };
        DemoResult demo = FreewayDemo.RunLive(
            Street.Roadmap,
            live,
            queries: 60,
            rules: Specification.Parse("G !split_lane\nG[0..60s] !moving_vehicle")
        );
        Assert.True(demo.Collisions > demo.CollisionsFromBehind);
        Assert.Equal(1, demo.Violations);
    }

    [Fact]
    public void A_driver_keeps_a_way_to_stop_behind_a_leader_who_brakes_at_once()
    {
        using var driver = new Driver(Street.Roadmap, new Street { Speed = 20 }.Load(), Under("G !split_lane"));
        var (state, leader) = (
            new Bicycle().FromCentre(10, 0, 0, 20),
            new RoadUser("a", 0, new Pose(22, 0, 0), 18, 4.5, 1.8)
        );
        for (int query = 0; query < 70; query++)
        {
            Trajectory way = driver.Next(state, [leader]).Trajectory;
            Assert.Equal(0, way.End.Speed);

            // The simulator's car does not follow its trajectory exactly.
            state = way.StateAt(driver.Period) is var planned ? planned with { Y = planned.Y + 0.002 } : state;
            double speed = Math.Max(0, leader.Speed - (query < 40 ? 0 : 1));
            leader = leader with
            {
                Time = state.Time,
                Speed = speed,
                Pose = new Pose(leader.Pose.Position.X + ((leader.Speed + speed) / 20), 0, 0),
            };
            Assert.True(state.X + 1.098 < leader.Pose.Position.X - 2.25);
        }

        Assert.InRange(leader.Pose.Position.X - state.X, 0, 15);
    }

    [Fact]
    public void Without_a_plan_a_driver_brakes_and_says_so_and_it_refuses_bad_states()
    {
        using var driver = new Driver(Street.Roadmap, new Street().Load());
        State state = new Bicycle().FromCentre(10, 0, 0, 12);
        var wall = new RoadUser("wall", 0, new Pose(17, 1.75, 0), 0, 1, 8);
        var (way, query) = driver.Next(state, [wall]);
        Assert.Contains("'no_collision'", query.Reason);
        Assert.InRange(way.StateAt(0.5).Speed, 0, 7.5);

        Assert.Contains("no later", Assert.Throws<InputException>(() => driver.Next(state, [])).Message);
        Assert.Contains(
            "'wall' lies in the future",
            Assert.Throws<InputException>(() => driver.Next(way.StateAt(0.1), [wall with { Time = 1 }])).Message
        );
    }

    [Fact]
    public void Every_manoeuvre_obeys_the_cars_equations_and_limits()
    {
        Bicycle car = new();
        Scene scene = new FreewayLoop().SceneAt(FreewayLoop.Start);
        var course = new FreewayCourse(car, scene);
        var random = new Random(1);
        Span<double> controls = stackalloc double[2];
        for (int i = 0; i < 200; i++)
        {
            State start = FreewayLoop.Start with
            {
                Speed = 50 * Math.Pow(random.NextDouble(), 2),
                Time = random.NextDouble(),
            };
            var manoeuvre = new Manoeuvre(random.Next(-4, 12), random.Next(-11, 8), IsRash: true);
            Rollout way = course.Keeping.Follow(start, course.Locate(start), manoeuvre, 3);
            for (double elapsed = 0.0137; elapsed < way.Duration - 0.01; elapsed += 0.05)
            {
                var (now, next) = (way.StateAt(elapsed), way.StateAt(elapsed + 1e-5));
                way.ControlsAt(elapsed, controls);
                State rate = car.Derivative(now, controls);
                Assert.True(car.Allows(now, controls), $"{manoeuvre} at {now}");
                Assert.InRange((((next.Position - now.Position) * 1e5) - rate.Position).Length, 0, 0.01);
                Assert.Equal(rate.Heading, (next.Heading - now.Heading) * 1e5, 0.01);
            }
        }
    }

    private static ScenarioSettings Under(string rule) =>
        new() { Rules = Specification.Parse(rule), DefaultRules = false };

    private sealed class Fleeing : IPredictor
    {
        public IEnumerable<RoadUser> Predict(IReadOnlyList<RoadUser> seen, double seconds) =>
            [seen[^1] with { Time = seen[^1].Time + 0.001, Pose = new Pose(0, 0, 0) }];
    }
}
