using FsCheck;
using FsCheck.Xunit;
using LtlPlan.Missions;

namespace LtlPlan.Properties.Missions;

/// <summary>Missions with deadlines, waits, doors and actions on small grids and graphs, held to brute force.</summary>
public class TimeProperties
{
    // A robot on a graph can leave a door a few milliseconds after a whole second.
    private const double Tolerance = 0.01;

    [Property(MaxTest = 400)]
    public void A_plan_costs_what_brute_force_over_time_finds(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var some = new TimedCase(random);
        string task = Task(random, some);
        MissionPlan? plan = Plan(some.MissionFor(task));
        var best = some.Best(task);
        Assert.True(
            plan is null
                ? best is null
                : best is var (seconds, length)
                    && Math.Abs(plan.Seconds - seconds) + Math.Abs(LengthOf(plan) - length) < Tolerance,
            $"{task} on {some}: brute force has {best}, and the planner {plan}"
        );
    }

    [Property(MaxTest = 100)]
    public void Replanning_on_the_way_changes_no_cost(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var some = new TimedCase(random);
        string task = Task(random, some);
        using var planner = new MissionPlanner(some.MissionFor(task), new() { Explain = false });
        if (planner.Plan().Plan is { } whole)
        {
            MissionStep[] done = [.. whole.Path.Take(random.Next(whole.Path.Count))];
            planner.Execute(done);
            MissionPlan? rest = planner.Plan().Plan;
            Assert.True(
                Math.Abs((rest?.Trajectory[^1].Time ?? -1) - whole.Seconds)
                    + Math.Abs(done.Sum(step => step.Length) + LengthOf(rest) - LengthOf(whole))
                    < Tolerance,
                $"{task} on {some}: after {done.Length} steps of {whole} there is {rest}"
            );
        }
    }

    [Property(MaxTest = 60)]
    public void A_deadline_is_missed_by_what_the_quickest_plan_needs_more(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var some = new TimedCase(random) { ByTime = true };
        int deadline = random.Next(1, 7);
        string task = $"F a & (!b U a) & F[0..{deadline}s] b";
        double? late = some.Best("!b U (a & F b)")?.Seconds - deadline;
        MissionResult hard = some.MissionFor(task).Plan(),
            soft = some.MissionFor($"!b U (a & F b)\nsoon (priority 1): F[0..{deadline}s] b").Plan();
        Assert.Equal(late <= 0, hard.Found);
        Assert.Equal(late > 0 ? late.Value : 0, hard.Obstruction?.Lateness ?? 0, Tolerance);
        Assert.Equal(late > 0 ? late.Value : 0, soft.Plan?.Broken.Sum(broken => broken.Duration) ?? 0, Tolerance);
    }

    private static double LengthOf(MissionPlan? plan) => plan?.Path.Sum(step => step.Length) ?? 0;

    private static MissionPlan? Plan(Mission mission)
    {
        using var planner = new MissionPlanner(mission, new() { Explain = false });
        return planner.Plan().Plan;
    }

    private static string Task(Random random, TimedCase some)
    {
        var (brief, early, late) = (random.Next(1, 4), random.Next(2, 8), random.Next(8, 15));
        string[] tasks =
        [
            $"F[0..{early}s] a",
            $"F[{early}..{late}s] a",
            $"F[0..{late}s] a & F[{early}..{late}s] b",
            $"F[0..{late}s](a & F[0..{early}s] b)",
            $"F(a & F[{early}..{late}s] b)",
            $"F(G[0..{brief}s] a & F b)",
            $"F[0..{early}s](G[0..{brief}s] a & F[0..{late}s] b)",
            $"F a & G(a -> F[0..{early}s] b)",
            $"F[{early}..{late}s] a & G(a -> F[0..{early}s] b)",
            $"!b U[0..{late}s] a",
            $"F[0..{late}s] drop",
            $"F[0..{late}s] pick & F drop & G(a -> F[0..{late}s] b)",
            "F drop",
            // Off a grid, the best time to keep out of a window is no whole second.
            some.OnGrid
                ? $"F a & F b & G[{brief}..{late}s] !a"
                : "F(a & F(b & F a))",
        ];
        return tasks[random.Next(tasks.Length)];
    }
}
