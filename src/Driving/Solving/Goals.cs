using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>A problem's alternative goals, tested at the scenario's time steps.</summary>
internal sealed class Goals(IReadOnlyList<GoalState> all, double timeStep)
{
    private readonly GoalState[] goals = [.. all];

    public double TimeStep => timeStep;

    /// <summary>The last time at which any goal counts, in seconds.</summary>
    public double Deadline { get; } = all.Max(goal => goal.LastStep) * timeStep;

    /// <summary>False only if no trajectory of the car between these ends can meet a goal.</summary>
    public bool MayBeMet(in State source, in State target)
    {
        foreach (GoalState goal in goals)
        {
            if (
                goal.FirstStep * timeStep <= target.Time + 1e-6
                && source.Time < goal.LastStep * timeStep
                && (
                    goal.Position is null
                    || Box.Around([source.Position, target.Position])
                        .Grown(2 + (0.3 * (target.Position - source.Position).Length))
                        .Meets(goal.Position.Extent.Plane)
                )
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The first time step after a trajectory's start at which it meets a goal.</summary>
    public int? FirstMet(Trajectory trajectory)
    {
        double start = trajectory.StartTime;
        int first = (int)Math.Floor((start / timeStep) + 1e-6) + 1,
            last = (int)Math.Floor(((start + trajectory.Duration) / timeStep) + 1e-6);
        for (int step = first; step <= last; step++)
        {
            foreach (GoalState goal in goals)
            {
                if (
                    goal.FirstStep <= step
                    && step <= goal.LastStep
                    && goal.IsMetBy(
                        KsState.Of(
                            KsModel.Car,
                            trajectory.StateAt(Math.Min(trajectory.Duration, (step * timeStep) - start)),
                            step
                        )
                    )
                )
                {
                    return step;
                }
            }
        }

        return null;
    }
}
