using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Driving;

/// <summary>
/// Rules change what the car does. Positions are those of its middle; it is 4.5 m long and 1.6 m wide.
/// </summary>
public class TrafficRuleTests
{
    private const string Light = """
        <trafficLight id='30'><cycle><cycleElement><duration>140</duration><color>red</color></cycleElement>
        <cycleElement><duration>300</duration><color>green</color></cycleElement></cycle></trafficLight>
        """;

    private static readonly Street AtLight = new()
    {
        Controls = "<trafficLightRef ref='30'/>",
        Elements = Light,
        Goals = Street.Goal(220, 220),
    };

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(33)]
    public void On_an_empty_straight_road_the_car_does_not_weave(double speed)
    {
        var (states, broken) = new Street { Speed = speed, Goals = Street.Goal(50, 50) }.Drive();
        Assert.All(states, state => Assert.InRange(state.Y, -0.02, 0.02));
        Assert.All(states, state => Assert.InRange(state.SteeringAngle, -0.002, 0.002));
        Assert.True(states[^1].X > 20);
        Assert.Empty(broken);
    }

    [Fact]
    public void The_car_stops_at_a_red_light_and_goes_at_green()
    {
        var (states, broken) = AtLight.Drive();
        Assert.All(states.Take(140), state => Assert.InRange(state.X, 0, 80 - 2.25));
        Assert.Contains(states.Take(141), state => state is { Velocity: < 0.1, X: > 70 });
        Assert.True(states[^1].X > 100);
        Assert.Empty(broken);
    }

    [Fact]
    public void It_does_not_drive_around_a_red_light_through_the_oncoming_lane()
    {
        Street street = AtLight with
        {
            TwoWay = true,
            Elements = Light + Street.Parked(Street.Box(4, 2), 72, 0),
            Goals = Street.Goal(120, 120),
        };
        Assert.All(street.Drive().States, state => Assert.InRange(state.X, 0, 80 - 2.25));
    }

    [Fact]
    public void An_arrow_light_counts_where_the_lane_leads_only_one_way()
    {
        Street street = AtLight with
        {
            Elements = Light.Replace("</cycle>", "</cycle><direction>left</direction>"),
            Goals = Street.Goal(100, 100),
        };
        Assert.All(street.Drive().States, state => Assert.InRange(state.X, 0, 80 - 2.25));
    }

    [Fact]
    public void A_hard_rule_holds_on_the_states_that_are_written()
    {
        var regions = new Scene { { "ahead", Region.Rectangle(25, -2, 28, 6) }, { "here", Region.Circle(10, 0, 1) } };
        ScenarioSettings Under(string rule) => new() { Regions = regions, Rules = Specification.Parse(rule) };
        Assert.True(
            new Street { Goals = Street.Goal(5, 5) }
                .Drive(Under("ahead"))
                .States[^1]
                .X + 2.25
                > 25
        );
        var met = new Street { Goals = Street.Goal(0, 0) };
        Assert.False(met.Solve(Under("G !here")).Found);
        Assert.Equal(["away"], met.Drive(Under("away (priority 1): G !here")).Broken);
    }

    [Fact]
    public void Deadlines_that_are_still_open_at_the_goal_are_listed()
    {
        string[] names = [.. Enumerable.Range(1, 8).Select(k => $"r{k}")];
        var rules = Specification.Parse(
            string.Join('\n', names.Select((name, k) => $"{name} (priority 1): F[0..{10 + k}] stopped"))
        );
        Assert.Equal(
            names,
            new Street { Goals = Street.Goal(40, 40) }
                .Solve(new() { Rules = rules })
                .Drive.Pending
        );
    }

    [Fact]
    public void Arriving_is_judged_at_the_cars_middle()
    {
        var settings = new ScenarioSettings
        {
            Regions = new Scene { { "spot", Proposition.Arriving(Region.Circle(10, 0, 0.5)) } },
        };
        Assert.Contains(
            "spot",
            new Street { Goals = Street.Goal(0, 0) }
                .Solve(settings)
                .Drive.Steps[0]
                .Labels
        );
    }

    [Fact]
    public void Without_the_default_rules_it_runs_the_red_light_and_the_labels_say_so()
    {
        ScenarioResult result = AtLight.Solve(new() { DefaultRules = false });
        Assert.True(result.Solution!.States[100].X > 90);
        Assert.Contains(result.Drive.Steps, step => step.Labels.Contains("red_light"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_stays_behind_a_slow_car_at_a_solid_line_but_overtakes_at_a_dashed_one(bool twoWay)
    {
        var street = new Street { Elements = Street.Car(45, 4), TwoWay = twoWay };
        var (behind, broken) = (street with { Line = "solid" }).Drive();
        Assert.All(behind, state => Assert.True(state.Y < 0.95 && state.X < 45 + (0.4 * state.Step) - 4.5));
        Assert.Empty(broken);
        (var past, broken) = street.Drive();
        Assert.True(past[^1].X > 45 + (4 * 14) + 10);
        Assert.InRange(past[^1].Y, -0.5, 0.5);
        Assert.Empty(broken);
    }

    [Fact]
    public void It_crosses_a_solid_line_when_nothing_else_avoids_a_crash_and_reports_it()
    {
        // Stopping from 26 m/s takes 32 m at the limit of friction, and the obstacle is 30 m from the bumper.
        var street = new Street
        {
            Line = "solid",
            Speed = 26,
            Elements = Street.Parked(Street.Box(4, 2), 44.3, -0.4),
            Goals = Street.Goal(50, 50),
        };
        ScenarioResult result = street.Solve();
        Assert.Contains(result.Solution!.States, state => state.Y > 1.4);
        Assert.Contains(result.Drive.Broken, broken =>
            broken is { Rule: "keep_to_lines", Priority: 2, Start.Time: 0, Seconds: >= 2 }
        );
        Assert.Empty((street with { Speed = 10 }).Drive().Broken);
    }

    [Fact]
    public void It_slows_to_a_speed_limit()
    {
        var (states, broken) = new Street
        {
            Controls = "<trafficSignRef ref='31'/>",
            Elements =
                "<trafficSign id='31'><trafficSignElement><trafficSignID>274</trafficSignID><additionalValue>6</additionalValue></trafficSignElement></trafficSign>",
            Goals = Street.Goal(80, 80),
        }.Drive();
        Assert.All(states.Skip(20), state => Assert.InRange(state.Velocity, 4, 6.1));
        Assert.Contains("speed_limit", broken);
    }

    [Fact]
    public void A_users_rule_over_a_users_region_is_kept()
    {
        var (states, _) = new Street().Drive(
            new()
            {
                Regions = new Scene { { "pothole", Region.Circle(70, 0, 1) } },
                Rules = Specification.Parse("G !pothole"),
            }
        );
        Assert.True(states[^1].X > 100);
        Assert.All(states.Where(state => Math.Abs(state.X - 70) < 2), state => Assert.True(state.Y > 1.7));
    }

    [Fact]
    public void A_rule_of_the_same_name_replaces_a_soft_default_but_never_a_hard_one()
    {
        Specification rules = ScenarioPlanner.RulesOf(
            new() { Rules = Specification.Parse("no_collision: true\nstop_at_red (priority 9): G !stopped") }
        );
        Assert.Equal("G !collision", rules.Rules.Single(rule => rule.Name == "no_collision").Text);
        Assert.Equal(9, rules.Rules.Single(rule => rule.Name == "stop_at_red").Priority);
        Assert.Equal(
            TrafficRules.Default.Rules.Count,
            ScenarioPlanner.RulesOf(new() { Rules = Specification.Parse(TrafficRules.DefaultText) }).Rules.Count
        );
    }

    [Fact]
    public void It_does_not_reach_its_goal_too_fast_to_stop_for_a_wall_beyond()
    {
        var (states, _) = new Street
        {
            Speed = 20,
            Elements = Street.Parked(Street.Box(2, 12), 95, 1),
            Goals = Street.Goal(40, 40),
        }.Drive();
        Assert.True(states[^1].X + 2.25 + (states[^1].Velocity * states[^1].Velocity / (2 * 10.5)) < 94);
    }
}
