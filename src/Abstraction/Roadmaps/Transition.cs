using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>An edge of a roadmap. <see cref="Roadmap.TrajectoryOf"/> gives its states and controls.</summary>
/// <param name="Source">The vertex that it leaves.</param>
/// <param name="Target">The vertex that it reaches.</param>
/// <param name="Cost">Its cost.</param>
/// <param name="Duration">In seconds.</param>
/// <param name="Summary">Its extremes of speed and acceleration.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct Transition(int Source, int Target, double Cost, double Duration, MotionSummary Summary);

/// <summary>Makes the transitions of one robot within one grid.</summary>
internal sealed class TransitionMaker(Robot robot, Grid grid)
{
    private readonly Body body = robot.Footprint.Body;

    /// <summary>The trajectory between two states, or null if there is none that stays within the grid.</summary>
    public Trajectory? Steer(in State from, in State to) =>
        robot.Steering.Connect(from, to) is { } trajectory && grid.Holds(body, trajectory) ? trajectory : null;

    public Transition Describe(int source, int target, Trajectory trajectory)
    {
        double cost = robot.Cost.Cost(trajectory);
        return cost >= 0 && double.IsFinite(cost)
            ? new Transition(source, target, cost, trajectory.Duration, trajectory.Summary)
            : throw new InvalidOperationException(
                $"A transition costs {cost}; costs must be finite, and zero or more."
            );
    }
}
