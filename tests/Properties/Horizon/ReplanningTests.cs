using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Properties.Cells;
using LtlPlan.Properties.Roadmaps;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Horizon;

/// <summary>
/// Replanning at any period. The car would rather keep 14 m/s, and drives are judged from their samples.
/// </summary>
public class ReplanningTests
{
    private const double Sampling = 0.01;

    private static readonly Goal Onward = Goal.Minimising(state =>
        Math.Abs(state.Y) + (3 * Math.Abs(state.Speed - 14))
    );
    private static readonly State Start = new(0, 0, 0, 12);
    private static readonly PlannerSettings Quick = new() { Joins = 24 };
    private static readonly Scene Road = new()
    {
        { "slow", Proposition.Motion(motion => motion.MinSpeed < 6) },
        { "school", Region.Rectangle(45, -99, 60, 99) },
    };

    /// <summary>Each rule, with what it says of the samples of a drive that lasts 7 s.</summary>
    private static readonly Dictionary<string, Func<State[], bool>> Rules = new()
    {
        ["F[0..2] slow"] = drive => drive.Any(s => s is { Time: <= 6, Speed: < 6 }),
        ["G(school -> X !school)"] = drive =>
            drive.Where(IsAtSchool).Select(s => (int)(s.Time / 2)).Distinct().Count() <= 1,
        ["F[0..3.5s] speed < 6"] = drive => drive.Any(s => s is { Time: <= 3.5, Speed: < 6 }),
        ["F[3s..5s] slow"] = drive => drive.Any(s => s is { Time: >= 3 and <= 5, Speed: < 6 }),
        ["G[0..5.5s] !school"] = drive => !drive.Any(s => s.Time <= 5.5 && IsAtSchool(s)),
        ["G(school -> speed <= 8)"] = drive => drive.Where(IsAtSchool).All(s => s.Speed <= 8),
        ["G(speed > 11 -> F[0..2s] speed < 10)"] = drive =>
            drive
                .Where(s => s is { Time: <= 5, Speed: > 11 })
                .All(fast => drive.Any(s => s.Time >= fast.Time && s.Time <= fast.Time + 2 && s.Speed < 10)),
    };

    public static TheoryData<string> Texts => [.. Rules.Keys];

    [Theory]
    [MemberData(nameof(Texts))]
    public void A_rule_is_kept_at_five_queries_a_second_and_matters(string rule)
    {
        Assert.True(Rules[rule](Drive(rule, 0.2) ?? throw new InvalidOperationException("A query had no plan.")));
        Assert.False(Rules[rule](Drive("true", 2)!));
    }

    [Property(MaxTest = 14)]
    public void At_any_period_the_drive_obeys_a_hard_rule_or_a_query_says_that_it_cannot(DoNotSize<int> seed)
    {
        var (rule, obeys) = Rules.ElementAt((int)((uint)seed.Item % Rules.Count));
        Assert.True(Drive(rule, new Draw(seed.Item).Between(0.25, 3)) is not { } drive || obeys(drive), rule);
    }

    [Theory]
    [InlineData("G !puddle")]
    [InlineData("G[0..60s] !puddle")]
    public void The_rules_see_the_scene_as_it_really_was(string rule)
    {
        Scene dry = new() { { "puddle", Region.Empty } },
            wet = new() { { "puddle", Region.Circle(3, 0, 0.5) } };
        using var planner = new Planner(Cars.Small, Specification.Parse($"dry: {rule}"), Quick);
        HorizonResult plan = planner.Plan(Start, dry, Onward);
        Assert.Contains("'dry'", planner.Plan(planner.Execute(plan, 0.5, wet), dry, Onward).Reason);

        Trajectory rest = plan.Steps[0].Trajectory.Slice(0.5, 2);
        Assert.Equal(["dry"], Assert.Single(planner.Record(rest, dry)).Broken);
        Assert.Contains("has broken the rule 'dry'", planner.Plan(rest.End, dry, Onward).Reason);
    }

    [Theory]
    [InlineData("G(speed > 3 -> X slow)", "counts letters")]
    [InlineData("F[2s..2s] slow", "too narrow")]
    [InlineData("F(G[0..10s] slow)", "without a bad prefix")]
    [InlineData("G(gap > 3)", "'gap > 3'")]
    public void A_form_that_is_not_served_is_refused_by_name(string rule, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => new Planner(Cars.Small, Specification.Parse(rule))).Message
        );

    /// <summary>The bumper is 1.098 m ahead of the front axle, and the tail 3.41 m behind it.</summary>
    private static bool IsAtSchool(State state) => state.X is > 45 - 1.09 and < 60 + 3.3;

    /// <summary>The samples of a drive, or null if a query has no plan.</summary>
    private static State[]? Drive(string rule, double period)
    {
        using var planner = new Planner(Cars.Small, Specification.Parse(rule), Quick);
        List<State> samples = [];
        for (State state = Start; state.Time < 7;)
        {
            HorizonResult plan = planner.Plan(state, Road, Onward);
            if (!plan.Found)
            {
                return null;
            }

            state = planner.Execute(plan, Math.Min(period, plan.Steps.Sum(step => step.Trajectory.Duration)), Road);
            for (double time; (time = (samples.Count + 0.5) * Sampling) < state.Time;)
            {
                Trajectory on = plan.Steps.Last(step => step.Trajectory.StartTime <= time + 1e-9).Trajectory;
                samples.Add(on.StateAt(time - on.StartTime));
            }
        }

        return [.. samples];
    }
}
