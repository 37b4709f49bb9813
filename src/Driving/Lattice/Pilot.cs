using LtlPlan.Abstraction;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>
/// Answers the queries of one drive. It searches the lattice of manoeuvres, and the roadmap where the lattice has no
/// plan, or none to a goal that is due.
/// </summary>
internal sealed class Pilot(Planner planner, Outlook outlook)
{
    /// <summary>The manoeuvres of the last plan; none if that came from the roadmap.</summary>
    public Intent Intent { get; private set; } = Intent.None;

    /// <summary>
    /// Since when no plan has kept the goal within reach, and what then stopped the cheapest way to it.
    /// </summary>
    public (double Time, BlockedTransition? Setback)? Missing { get; private set; }

    public HorizonResult Plan(State start, Scene scene, LaneGoal goal, CancellationToken cancellation)
    {
        goal.Course.Pacer.Notice(goal.StartS, start.Speed);
        return planner.Answer(start, scene, goal, asked => Search(asked, goal), cancellation);
    }

    private HorizonResult Search(Situation asked, LaneGoal goal)
    {
        LanePlan plan = new LaneSearch(asked, goal, outlook, Intent).Run();
        (Intent, Missing) = (plan.Intent, plan.MissesGoal ? Missing ?? (asked.Start.Time, plan.Setback) : null);
        if (plan.Result.Found && (outlook.IsHurried || !plan.MissesGoal || !goal.Targets.Any()))
        {
            return plan.Result;
        }

        HorizonResult other = planner.OnRoadmap(asked with { IsHurried = outlook.IsHurried });
        if (
            (plan.Result.Found ? other.ReachesGoal : other.Found)
            && other.Steps.All(step => goal.LeavesWayToStop(step.Trajectory))
        )
        {
            (Intent, Missing) = (Intent.None, other.ReachesGoal ? null : Missing);
            return other;
        }

        return plan.Result with
        {
            Times = other.Times,
        };
    }
}
