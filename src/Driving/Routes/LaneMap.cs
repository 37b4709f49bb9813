using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>Finds the lane that a road user is in, and follows it on by the straightest way.</summary>
internal sealed class LaneMap(IReadOnlyList<Lanelet> lanelets)
{
    // A lane is followed for this many metres past its lanelet, and its kinks are rounded over this many.
    private const double Onward = 200,
        Smoothing = 3;

    // A radian off a lane's heading fits as badly as this many metres off its middle, and no lane fits worse than the
    // last.
    private const double AskewMetres = 5,
        WorstFit = 4;

    private readonly (Lanelet Lanelet, Box Bounds)[] all =
    [
        .. from lanelet in lanelets
        where lanelet.Length > 0
        select (lanelet, Box.Around([.. lanelet.Left.Points, .. lanelet.Right.Points])),
    ];
    private readonly Dictionary<Lanelet, ReferencePath> lanes = [];

    public (ReferencePath Lane, double S)? LaneOf(Pose pose)
    {
        (ReferencePath, double)? best = null;
        double least = WorstFit;
        foreach (var (lanelet, bounds) in all)
        {
            if (bounds.Meets(Box.Around(pose.Position)))
            {
                ReferencePath lane = lanes.GetValueOrDefault(lanelet) ?? (lanes[lanelet] = From(lanelet));
                double s = Math.Clamp(lane.Nearest(pose.Position, 0, lanelet.Length), 0, lanelet.Length);
                Pose on = lane.At(s);
                double misfit =
                    (on.Position - pose.Position).Length + (AskewMetres * (on.Direction - pose.Direction).Length);
                (best, least) = misfit < least ? ((lane, s), misfit) : (best, least);
            }
        }

        return best;
    }

    private static ReferencePath From(Lanelet first) =>
        new(
            [
                .. from lanelet in Router.Extended([first], Onward)
                from point in lanelet.Centre
                select new LanePoint(point, 0, lanelet.SpeedLimit),
            ],
            Smoothing
        );
}
