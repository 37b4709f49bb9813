using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// Predicts that a road user follows its lane, or goes straight on where it is in none. Its acceleration and its drift
/// across the lane die away, and its rectangle grows with time.
/// </summary>
internal sealed class LanePredictor(Course course) : IPredictor
{
    // The seconds between predicted states, and up to the first, which is soon so that the present stays sharp.
    private const double Step = 0.5,
        FirstStep = 0.15;

    // Acceleration is measured over this many seconds, and taken as no more than this, in m/s².
    private const double Memory = 0.4,
        MaxPickup = 3;

    // A measured velocity is uncertain by this many m/s. One that points aside by more than this sine follows no lane.
    private const double Noise = 1,
        MaxSlip = 0.5;

    // The seconds in which acceleration and drift fall to 1/e.
    private const double AccelerationLife = 2,
        DriftLife = 1.2;

    // How fast each end and each side moves outward, in m/s, and for how many seconds.
    private const double Lengthening = 0.4,
        Widening = 0.08,
        Doubt = 3;

    public IEnumerable<RoadUser> Predict(IReadOnlyList<RoadUser> seen, double seconds)
    {
        RoadUser now = seen[^1],
            before = seen.LastOrDefault(state => state.Time <= now.Time - Memory + 1e-6, seen[0]);
        double acceleration =
            before.Time < now.Time ? Math.Min(MaxPickup, (now.Speed - before.Speed) / (now.Time - before.Time)) : 0;
        Point2 velocity = Velocity(seen);
        bool slides = Math.Abs(now.Pose.Direction.Cross(velocity)) > MaxSlip * velocity.Length;
        now = now with { Speed = slides ? velocity.Length : now.Pose.Direction.Dot(velocity) };
        Func<double, Pose> along = slides ? Straight(now.Pose, velocity * (1 / velocity.Length)) : Way(now);
        double metres = 0,
            speed = now.Speed;
        for (double from = 0, to = FirstStep; from < seconds; (from, to) = (to, Step * (Math.Floor(to / Step) + 1)))
        {
            double gained = acceleration * AccelerationLife * (1 - Math.Exp(-to / AccelerationLife)),
                next = Math.Max(Math.Min(0, now.Speed), now.Speed + gained),
                doubt = 2 * Math.Min(to, Doubt);
            (metres, speed) = (metres + ((speed + next) * (to - from) / 2), next);
            yield return now with
            {
                Time = now.Time + to,
                Pose = along(metres),
                Speed = speed,
                Length = now.Length + (Lengthening * doubt),
                Width = now.Width + (Widening * doubt),
            };
        }
    }

    /// <summary>The velocity that a road user states, unless its last move belies that.</summary>
    private static Point2 Velocity(IReadOnlyList<RoadUser> seen)
    {
        Point2 stated = seen[^1].Pose.Direction * seen[^1].Speed,
            moved = seen is [.., var a, var b] ? (b.Pose.Position - a.Pose.Position) * (1 / (b.Time - a.Time)) : stated;
        double span = seen.Count > 1 ? seen[^1].Time - seen[^2].Time : 0;
        return (moved - stated).Length > Noise + (MaxPickup * span) ? moved : stated;
    }

    private static Func<double, Pose> Straight(Pose start, Point2 direction) =>
        metres => start with { Position = start.Position + (direction * metres) };

    /// <summary>A road user's pose after some metres.</summary>
    private Func<double, Pose> Way(RoadUser now)
    {
        if (now.Speed < 0 || course.LaneOf(now) is not var (lane, near))
        {
            return Straight(now.Pose, now.Pose.Direction);
        }

        var (s, offset) = lane.Project(now.Pose.Position, near);
        Point2 facing = lane.At(s).Direction;
        double slant = Math.Atan2(facing.Cross(now.Pose.Direction), facing.Dot(now.Pose.Direction)),
            settling = Math.Max(now.Length, DriftLife * now.Speed) + 1e-3,
            stretch = ReferencePath.Stretch(lane.Curvature(s), offset);
        return metres =>
        {
            double left = Math.Exp(-metres / settling);
            Pose on = lane.At(s + (metres / stretch));
            return new Pose(
                on.Place(new Point2(0, offset + (Math.Sin(slant) * settling * (1 - left)))),
                on.Turn(Point2.Direction(slant * left))
            );
        };
    }
}
