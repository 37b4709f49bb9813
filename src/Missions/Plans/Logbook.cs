using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A pose in the world at a time in seconds, with its heading in radians from -π to π.</summary>
public readonly record struct TimedPose(double Time, double X, double Y, double Heading);

/// <summary>An action that is begun, or a region that is entered, at a time in seconds.</summary>
public readonly record struct MissionEvent(double Time, string Name);

/// <summary>Writes down where a robot is at which time, and what happens on the way.</summary>
internal static class Logbook
{
    // The most metres and radians between two rows.
    private const double MaxGap = 0.1,
        MaxTurn = 0.1;

    // The time at which a region is first touched is found to this many seconds.
    private const double Precision = 1e-3;

    /// <summary>
    /// A row for the start, and more along each step: on a grid, only its end. Of rows with one time, as a turn that
    /// takes none gives, the last is kept.
    /// </summary>
    public static List<TimedPose> Rows(Mission mission, State first, IEnumerable<MissionStep> steps, double time)
    {
        static TimedPose Row(double time, State at) => new(time, at.X, at.Y, Math.IEEERemainder(at.Heading, Math.Tau));

        List<TimedPose> rows = [Row(time, first)];
        foreach (Trajectory trajectory in steps.Select(step => step.Trajectory))
        {
            rows.RemoveRange(rows.Count - 1, trajectory.Duration == 0 ? 1 : 0);
            rows.AddRange(
                Instants(mission, trajectory, Math.Min(MaxGap, mission.Map.Resolution))
                    .Select(at => Row(time + at, trajectory.StateAt(at)))
            );
            time += trajectory.Duration;
        }

        return rows;
    }

    /// <summary>Elapsed times after 0, with the corners and the end, that lie at most some metres apart.</summary>
    public static IEnumerable<double> Instants(Mission mission, Trajectory trajectory, double gap)
    {
        foreach (var (from, until) in trajectory.Corners.Prepend(0).Zip(trajectory.Corners.Append(trajectory.Duration)))
        {
            double metres = Math.Abs(trajectory.StateAt((from + until) / 2).Speed) * (until - from),
                turn = mission.Robot.TurnsAtOnce
                    ? 0
                    : Math.Abs(trajectory.StateAt(until).Heading - trajectory.StateAt(from).Heading);
            int count = mission.Robot is GridRobot ? 1 : 1 + (int)Math.Max(1.001 * metres / gap, turn / MaxTurn);
            for (int i = 1; i <= count; i++)
            {
                yield return i == count ? until : double.Lerp(from, until, (double)i / count);
            }
        }
    }

    /// <summary>The actions, and each time that a region holds on a step and did not before it.</summary>
    public static List<MissionEvent> Events(Mission mission, State first, IEnumerable<MissionStep> steps, double time)
    {
        MissionRegion[] regions = [.. mission.AllRegions()];
        bool Holds(MissionRegion region, Trajectory driven, string? node, RouteEdge? edge) =>
            region.NodeSet is { } nodes
                ? nodes.Contains(mission.Map.Graph!.NumberOf(node!)) || edge?.Labels.Contains(region.Name) == true
                : region.HoldsOn(mission.Robot, region.When == Reading.Inside ? AtEnd(driven) : driven);

        Trajectory standing = new Manoeuvre(first).ToWorld(new Frame(0, 0, 0, time));
        bool[] held = Array.ConvertAll(regions, region => Holds(region, standing, mission.StartNode, null));
        List<MissionEvent> events = [];
        foreach (MissionStep step in steps)
        {
            Trajectory driven = step.Trajectory.ToWorld(new Frame(0, 0, 0, time));
            Box reach = Box.Around(driven.PoseAt(0).Position)
                .Grown(step.Length + mission.Robot.Body.Reach + Sweep.Tolerance);
            events.AddRange(step.Action is null ? [] : [new(time, step.Action)]);
            for (int i = 0; i < regions.Length; i++)
            {
                bool holds =
                    (step.Edge is not null || regions[i].Shape.Extent.Plane.Meets(reach))
                    && Holds(regions[i], driven, step.Node, step.Edge);
                events.AddRange(
                    holds && !held[i]
                        ? [new(time + Entering(mission, regions[i], driven, step.Edge), regions[i].Name)]
                        : []
                );
                held[i] = holds;
            }

            time += driven.Duration;
        }

        return [.. events.OrderBy(one => one.Time)];
    }

    /// <summary>A footprint may be inside a region at the end of a step, and on no step throughout.</summary>
    private static Trajectory AtEnd(Trajectory driven) =>
        new Manoeuvre(driven.End with { Time = 0 }).ToWorld(new Frame(0, 0, 0, driven.End.Time));

    private static double Entering(Mission mission, MissionRegion region, Trajectory driven, RouteEdge? edge)
    {
        if (edge?.Labels.Contains(region.Name) == true)
        {
            return 0;
        }

        var (before, after) = (0.0, driven.Duration);
        while (region.When == Reading.Touching && after - before > Precision)
        {
            double middle = (before + after) / 2;
            (before, after) = region.HoldsOn(mission.Robot, driven.Slice(before, middle))
                ? (before, middle)
                : (middle, after);
        }

        return after;
    }
}
