using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>One robot's motion in a timetable, by time.</summary>
internal sealed class Course
{
    private readonly Move[] moves;
    private readonly Trajectory[] paths;
    private readonly double[] starts;
    private readonly Roads roads;
    private readonly int firstPlace;
    private readonly State first;
    private readonly double topSpeed;

    public Course(Problem problem, Timetable table, int robot)
    {
        (roads, firstPlace) = (problem.Terrains[robot].Roads, table.Starts[robot]);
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

    public State StateAt(double time)
    {
        int i = LastBegun(time);
        State at = i >= 0 ? paths[i].StateAt(Math.Min(time - starts[i], paths[i].Duration)) : first;
        bool stands = i >= 0 ? time >= moves[i].End : time > 0;
        return stands && roads.FacingAt(i >= 0 ? moves[i].Target : firstPlace) is { } heading
            ? at with
            {
                Heading = heading,
            }
            : at;
    }

    public Pose PoseAt(double time) =>
        LastBegun(time) is >= 0 and int i ? paths[i].PoseAt(Math.Min(time - starts[i], paths[i].Duration)) : first.Pose;

    /// <summary>A speed that no point of the robot is above in a span of time.</summary>
    public double TopSpeed(double from, double until) =>
        LastBegun(until) is >= 0 and int i && moves[i].End > from ? topSpeed : 0;

    /// <summary>The last move that begins before a time, or -1.</summary>
    private int LastBegun(double time) => Array.BinarySearch(starts, time) is var i && i >= 0 ? i - 1 : ~i - 1;
}
