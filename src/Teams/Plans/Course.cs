using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>One robot's motion in a timetable, by time.</summary>
internal sealed class Course
{
    private readonly Move[] moves;
    private readonly Trajectory[] paths;
    private readonly double[] starts;
    private readonly State first;
    private readonly double topSpeed;

    public Course(Problem problem, Timetable table, int robot)
    {
        Roads roads = problem.Grounds[robot].Roads;
        (Body, moves) = (roads.Mission.Robot.Body, [.. table.Moves[robot]]);
        (paths, starts) = (Array.ConvertAll(moves, move => move.Path), Array.ConvertAll(moves, move => move.Start));
        topSpeed = roads.Speed + (Body.Lever * paths.Select(path => path.Bounds.YawRate).DefaultIfEmpty().Max());
        first = roads.StateOf(table.Starts[robot]) with
        {
            Heading = problem.Team.Robots[robot].Heading ?? paths.FirstOrDefault()?.Start.Heading ?? 0,
        };
    }

    public Body Body { get; }

    public IReadOnlyList<Move> Moves => moves;

    public State StateAt(double time) =>
        LastBegun(time) is >= 0 and int i ? paths[i].StateAt(Math.Min(time - starts[i], paths[i].Duration)) : first;

    public Pose PoseAt(double time) =>
        LastBegun(time) is >= 0 and int i ? paths[i].PoseAt(Math.Min(time - starts[i], paths[i].Duration)) : first.Pose;

    /// <summary>A speed that no point of the robot is above in a span of time.</summary>
    public double TopSpeed(double from, double until) =>
        LastBegun(until) is >= 0 and int i && moves[i].End > from ? topSpeed : 0;

    /// <summary>The last move that begins before a time, or -1.</summary>
    private int LastBegun(double time) => Array.BinarySearch(starts, time) is var i && i >= 0 ? i - 1 : ~i - 1;
}
