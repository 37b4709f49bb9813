using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>What one query expects of the other road users.</summary>
/// <param name="Tracks">Each one's states: those that were seen, and then those that are predicted.</param>
/// <param name="Stopped">Where those ahead would come to stand if they braked as hard as they can, now.</param>
internal sealed record Forecast(List<RoadUser[]> Tracks, Region Stopped);

/// <summary>Remembers what the car has seen of other road users, and has their futures predicted.</summary>
internal sealed class Lookout(Course course, IPredictor predictor)
{
    // Predictions reach this many seconds ahead.
    private const double Foresight = 8;

    // One who follows in the car's lane is expected to have reacted to it after this many seconds.
    private const double FollowerReaction = 2.5;

    // Road users go the car's way if the cosine of the angle between them is above this.
    private const double SameWay = 0.5;

    // Road users further off than this (m), plus what both can cover, are of no concern.
    private const double Vicinity = 60;

    private readonly OrderedDictionary<string, List<RoadUser>> seen = [];
    private readonly HashSet<string> present = [];

    /// <summary>The states that are remembered, of each road user.</summary>
    public List<RoadUser[]> Past => [.. seen.Values.Select(states => states.ToArray())];

    /// <summary>Notes who is in sight now, and forgets all that is not needed from a time on.</summary>
    public void See(IEnumerable<RoadUser> states, double now, double keepFrom)
    {
        RoadUser[] ordered = [.. states.OrderBy(state => state.Time)];
        Array.ForEach(ordered, state =>
            Check(state, "state", state.Time > now + DrivenWord.Instant ? "lies in the future" : null)
        );
        present.Clear();
        foreach (RoadUser state in ordered)
        {
            present.Add(state.Id);
            seen.TryAdd(state.Id, []);
            if (seen[state.Id] is not [.., var last] || last.Time < state.Time)
            {
                seen[state.Id].Add(state);
            }
        }

        foreach (var (id, track) in seen.ToArray())
        {
            track.RemoveRange(0, Math.Max(0, track.FindLastIndex(state => state.Time <= keepFrom)));
            if (!present.Contains(id) && track[^1].Time < keepFrom)
            {
                seen.Remove(id);
            }
        }
    }

    public Forecast Predict(in State state, double s)
    {
        var own = new Pose(course.Car.Centre(state.Pose), state.Pose.Direction);
        double offset = course.Path.Project(own.Position, s).Offset;
        List<RoadUser[]> tracks = [];
        List<Region> stopped = [];
        foreach (var (id, past) in seen)
        {
            RoadUser now = past[^1];
            Point2 at = own.Locate(now.Pose.Position);
            double sameWay = own.Direction.Dot(now.Pose.Direction),
                closing = at.X > 0 ? state.Speed - Math.Min(0, sameWay * now.Speed) : Math.Abs(now.Speed);
            if (!present.Contains(id) || at.Length > Vicinity + (Foresight * closing))
            {
                tracks.Add([.. past]);
                continue;
            }

            double apart = (course.Car.Length + now.Length) / 2;
            bool follows = at.X < -apart && sameWay > SameWay && IsInLane(now, s - at.Length, offset);
            RoadUser[] future = [.. predictor.Predict(past, follows ? FollowerReaction : Foresight)];
            tracks.Add([.. past, .. future]);
            foreach (var (before, next) in future.Prepend(now).Zip(future))
            {
                Check(next, "predicted state", next.Time > before.Time ? null : "is no later than the one before");
            }

            if (at.X > apart && sameWay > SameWay)
            {
                stopped.Add(Region.Of(Braked(now, future).Footprint));
            }
        }

        return new Forecast(tracks, Region.Union(stopped));
    }

    private static void Check(RoadUser state, string kind, string? faultOfTime)
    {
        var (place, facing, _) = state.Pose;
        string? fault =
            !double.IsFinite(state.Time + place.X + place.Y + state.Speed + state.Length + state.Width)
                ? "is not finite"
            : !(Math.Abs(facing.Length - 1) < 1e-6) ? "has a direction that is no unit vector"
            : state.Length < 0 || state.Width < 0 ? "has a negative size"
            : state.Id is null ? "has no id"
            : faultOfTime;
        if (fault is not null)
        {
            throw new InputException($"the {kind} of road user '{state.Id}' {fault}");
        }
    }

    /// <summary>Where on its predicted way a road user stands after braking as hard as it can.</summary>
    private static RoadUser Braked(RoadUser now, RoadUser[] future)
    {
        double left = SafeDistance.OthersStop(now.Speed);
        Pose pose = now.Pose;
        foreach (RoadUser next in future.TakeWhile(_ => left > 0))
        {
            Point2 step = next.Pose.Position - pose.Position;
            pose = next.Pose with { Position = pose.Position + (step * Math.Min(1, left / step.Length)) };
            left -= step.Length;
        }

        return now with
        {
            Pose = pose,
        };
    }

    private bool IsInLane(in RoadUser user, double near, double offset) =>
        Math.Abs(course.Path.Project(user.Pose.Position, near).Offset - offset) < (course.Car.Width + user.Width) / 2;
}
