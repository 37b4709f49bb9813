using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Driving;

/// <summary>Safe distance, signs, one-sided lines, and rules in seconds. The stop line is at x = 80.</summary>
public class FormalRuleTests
{
    public static TheoryData<bool> Modes => [false, true];

    [Theory]
    [MemberData(nameof(Modes))]
    public void The_car_stands_at_a_stop_sign_and_goes_on(bool live)
    {
        var (states, broken) = Signed("206").Drive(In(live));
        Assert.Contains(states, state => state is { Velocity: < 0.1, X: > 80 - 2.25 - 3 and < 80 - 2.25 });
        Assert.True(states[^1].X > 90);
        Assert.Empty(broken);
    }

    [Fact]
    public void A_stop_sign_that_is_run_on_the_first_transition_is_reported() =>
        Assert.Contains(
            "stop_at_sign",
            (Signed("206") with { Speed = 42, Goals = Street.Goal(30, 30) }).Drive().Broken
        );

    [Fact]
    public void It_gives_way_to_crossing_traffic_only_past_a_sign()
    {
        // The other car meets the car's lane at x = 90 after 7.3 s. Undisturbed, the car leaves it 0.4 s before.
        string crossing = Street
            .Moving(step => (90, step - 76.0), 120)
            .Replace("<orientation><exact>0<", "<orientation><exact>1.5708<");
        bool CutsIn(string code)
        {
            Street street = Signed(code);
            var (states, broken) = (
                street with
                {
                    Elements = street.Elements + crossing,
                    Goals = Street.Goal(100, 100),
                }
            ).Drive();
            Assert.Empty(broken);
            return states.Any(state => state is { Step: >= 59 and <= 79, X: > 87 and < 93 });
        }

        Assert.True(CutsIn("306"));
        Assert.False(CutsIn("205"));
    }

    [Theory]
    [InlineData("solid_dashed", true)]
    [InlineData("dashed_solid", false)]
    public void It_crosses_a_one_sided_line_only_from_the_dashed_side(string line, bool leavesLane)
    {
        var (states, broken) = new Street { Elements = Street.Car(45, 4), Line = line }.Drive();
        Assert.Equal(leavesLane, states.Any(state => state.Y > 1.75));
        Assert.Equal(leavesLane, states[^1].Y > 1.75);
        Assert.Empty(broken);
    }

    [Theory]
    [InlineData(20, 20, 12, true)]
    [InlineData(20, 20, 14, false)]
    [InlineData(20, 10, 27, true)]
    [InlineData(20, 10, 29, false)]
    public void Too_close_goes_by_braking_distances(double speed, double leader, double gap, bool isTooClose)
    {
        ScenarioResult result = new Street
        {
            Speed = speed,
            Elements = Street.Car(10 + 4.504 + gap, leader),
            Goals = Street.Goal(0, 0),
        }.Solve();
        Assert.Equal(isTooClose, result.Drive.Steps[0].Labels.Contains("too_close"));
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void Rules_with_seconds_and_comparisons_hold_of_the_solutions_states(bool live)
    {
        ScenarioResult result = new Street { Goals = Street.Goal(130, 130) }.Solve(
            In(live) with
            {
                Regions = new Scene { { "school", Region.Rectangle(50, -2, 60, 6) } },
                Rules = Specification.Parse(
                    "G(school -> speed <= 6)\nG(acceleration >= -2.5)\nF[10s..12s] speed > 11\nlater: F[0..60s] stopped"
                ),
            }
        );
        IReadOnlyList<KsState> states = result.Solution!.States;
        Assert.All(states.Where(state => Math.Abs(state.X - 55) < 7.25), state => Assert.InRange(state.Velocity, 0, 6));
        Assert.All(states.Zip(states.Skip(1)), pair => Assert.True(pair.Second.Velocity > pair.First.Velocity - 0.25));
        Assert.Contains(states, state => state is { Step: >= 100 and <= 120, Velocity: > 11, X: > 63 });
        Assert.Equal(["later"], result.Drive.Pending);
    }

    private static ScenarioSettings In(bool live) => new() { Live = live ? new() { Period = 0.3 } : null };

    private static Street Signed(string code) =>
        new()
        {
            Controls = "<trafficSignRef ref='7'/>",
            Elements =
                $"<trafficSign id='7'><trafficSignElement><trafficSignID>{code}</trafficSignID>"
                + "</trafficSignElement></trafficSign>",
            Goals = Street.Goal(200, 200),
        };
}
