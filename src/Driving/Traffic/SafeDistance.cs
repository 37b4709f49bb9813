using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// The safe distance of Maierhofer et al.: the car can stop, after a time to react, behind where the vehicle ahead in
/// its lane would stop. Both are measured along the car's path.
/// </summary>
internal sealed class SafeDistance
{
    // The car's time to react in seconds, its braking and that of others in m/s², and the least gap in metres.
    private const double Reaction = 0.4,
        OwnBraking = 8,
        OthersBraking = 10,
        StandingGap = 1.5;

    // A motion is judged at instants this many seconds apart at most.
    private const double Sampling = 0.25;

    // A vehicle is on the road within this many metres of the path, and goes its way above this cosine.
    private const double Roadside = 15,
        SameWay = 0.7;

    private readonly Bicycle car;
    private readonly ReferencePath path;
    private readonly Lazy<Leader[][]> leaders;

    public SafeDistance(Bicycle car, ReferencePath path, IEnumerable<RoadUser[]> tracks) =>
        (this.car, this.path, leaders) = (
            car,
            path,
            new(() => [.. tracks.Select(Along).Where(track => track.Any(at => at.Counts))])
        );

    /// <summary>The metres in which another vehicle can stop.</summary>
    public static double OthersStop(double speed) => Math.Max(0, speed) * speed / (2 * OthersBraking);

    public bool IsBrokenBy(Trajectory motion)
    {
        int samples = Math.Max(1, (int)Math.Ceiling((motion.Duration / Sampling) - 1e-6));
        double s = 0;
        for (int i = 0; i <= samples && leaders.Value.Length > 0; i++)
        {
            State state = motion.StateAt(motion.Duration * i / samples);
            Point2 centre = car.Centre(state.Pose);
            (s, double offset) = path.Project(
                centre,
                i == 0 ? path.Nearest(centre) : s + (state.Speed * motion.Duration / samples)
            );
            double front = s + (car.Length / 2),
                stop = front + (state.Speed * (Reaction + (state.Speed / (2 * OwnBraking))));
            foreach (Leader[] track in leaders.Value)
            {
                if (
                    At(track, state.Time) is { Counts: true } other
                    && other.Rear > s
                    && Math.Abs(other.Offset - offset) < (car.Width + other.Width) / 2
                    && (front + StandingGap > other.Rear || stop > other.Rear + other.Stopping)
                )
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static Leader At(Leader[] track, double time)
    {
        if (track.Length < 2 || time < track[0].Time || time > track[^1].Time)
        {
            return default;
        }

        int low = 0;
        for (int high = track.Length - 1; high - low > 1;)
        {
            int middle = (low + high) / 2;
            (low, high) = track[middle].Time <= time ? (middle, high) : (low, middle);
        }

        var (a, b) = (track[low], track[low + 1]);
        double share = (time - a.Time) / (b.Time - a.Time);
        return a with
        {
            Counts = a.Counts && b.Counts,
            Rear = double.Lerp(a.Rear, b.Rear, share),
            Offset = double.Lerp(a.Offset, b.Offset, share),
            Stopping = double.Lerp(a.Stopping, b.Stopping, share),
        };
    }

    private Leader[] Along(RoadUser[] track)
    {
        var along = new Leader[track.Length];
        double s = 0;
        for (int i = 0; i < track.Length; i++)
        {
            var (place, facing, _) = track[i].Pose;
            (s, double offset) = path.Project(place, i == 0 ? path.Nearest(place) : s);
            bool counts = Math.Abs(offset) < Roadside && path.At(s).Direction.Dot(facing) > SameWay;
            along[i] = new Leader(
                track[i].Time,
                counts,
                s - (track[i].Length / 2),
                offset,
                track[i].Width,
                OthersStop(track[i].Speed)
            );
        }

        return along;
    }

    private readonly record struct Leader(
        double Time,
        bool Counts,
        double Rear,
        double Offset,
        double Width,
        double Stopping
    );
}
