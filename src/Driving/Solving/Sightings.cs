using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>What a car sees of a scenario's moving obstacles. No state owes anything to a later one.</summary>
internal sealed class Sightings(Scenario scenario)
{
    private readonly (Obstacle Obstacle, Dictionary<int, RoadUser> States)[] obstacles =
    [
        .. from obstacle in scenario.Obstacles
        where !obstacle.IsStatic
        select (obstacle, TrackOf(obstacle).ToDictionary(state => (int)Math.Round(state.Time / scenario.TimeStep))),
    ];

    /// <summary>An obstacle's recorded states. A speed that the file lacks is taken from the state before.</summary>
    public static RoadUser[] TrackOf(Obstacle obstacle)
    {
        var states = new RoadUser[obstacle.Track.Count];
        foreach (var (i, (time, pose, speed, body)) in obstacle.Track.Index())
        {
            RoadUser state = Boxed(obstacle.Id, time, pose, body);
            states[i] = state with
            {
                Speed = speed ?? (i == 0 ? 0 : Velocity(states[i - 1], state).Dot(pose.Direction)),
            };
        }

        return states;
    }

    /// <summary>
    /// The states up to now, from the last that is not after a time on, of the obstacles that are still there.
    /// </summary>
    public List<RoadUser> Between(double since, double now)
    {
        int StepAt(double time) => (int)Math.Floor((time / scenario.TimeStep) + 1e-6);
        List<RoadUser> seen = [];
        foreach (var (obstacle, states) in obstacles)
        {
            RoadUser?[] recent =
            [
                .. Enumerable
                    .Range(StepAt(since), StepAt(now) - StepAt(since) + 1)
                    .Select(step => At(obstacle, states, step)),
            ];
            seen.AddRange(recent[^1] is null ? [] : recent.OfType<RoadUser>());
        }

        return seen;
    }

    private static Point2 Velocity(in RoadUser from, in RoadUser to) =>
        (to.Pose.Position - from.Pose.Position) * (1 / (to.Time - from.Time));

    private static RoadUser Boxed(string id, double time, Pose pose, Box box) =>
        new(
            id,
            time,
            pose with
            {
                Position = pose.Place(new Point2(box.X.Min + box.X.Max, box.Y.Min + box.Y.Max) * 0.5),
            },
            0,
            box.X.Max - box.X.Min,
            box.Y.Max - box.Y.Min
        );

    /// <summary>
    /// A recorded state, or else the box around what the obstacle occupies at that step, which faces as it last did and
    /// moves as its middle does.
    /// </summary>
    private RoadUser? At(Obstacle obstacle, Dictionary<int, RoadUser> states, int step)
    {
        if (states.TryGetValue(step, out RoadUser known))
        {
            return known;
        }

        double time = step * scenario.TimeStep;
        RoadUser? before = states.TryGetValue(step - 1, out RoadUser last) ? last : null;
        var axes = new Pose(default, before?.Pose.Direction ?? new Point2(1, 0));
        Point2[] covered =
        [
            .. from outline in obstacle.Region.OutlinesAt(time)
            from ring in outline.Rings
            from point in ring
            select axes.Locate(point),
        ];
        if (covered is [])
        {
            return null;
        }

        RoadUser state = Boxed(obstacle.Id, time, axes, Box.Around(covered));
        return states[step] = state with { Speed = before is { } from ? Velocity(from, state).Dot(axes.Direction) : 0 };
    }
}
