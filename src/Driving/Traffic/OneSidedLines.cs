using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// Lines that are solid on one side and dashed on the other, and may be crossed only from the dashed side.
/// </summary>
internal static class OneSidedLines
{
    // A motion is taken as straight for this many seconds at a time.
    private const double Sampling = 0.1;

    /// <summary>Holds when the car's middle crosses such a line from its solid side.</summary>
    /// <remarks>A marking names its sides from left to right, as seen along its lanelet.</remarks>
    public static Proposition Crossing(IEnumerable<Lanelet> lanelets)
    {
        // Each segment has the solid side to its left.
        (Point2 From, Point2 To)[] segments =
        [
            .. from lanelet in lanelets
            from bound in new[] { lanelet.Left, lanelet.Right }
            where bound.Marking is "solid_dashed" or "dashed_solid"
            from pair in bound.Points.Zip(bound.Points.Skip(1))
            select bound.Marking == "solid_dashed" ? pair : (pair.Second, pair.First),
        ];
        return Proposition.All(
            Proposition.Touching(
                Region.Union(segments.Select(each => Region.Of(new ConvexShape([each.From, each.To]))))
            ),
            Proposition.Test(motion => Crosses(motion, segments))
        );
    }

    private static bool Crosses(Trajectory motion, (Point2 From, Point2 To)[] segments)
    {
        int count = Math.Max(1, (int)Math.Ceiling(motion.Duration / Sampling));
        Point2[] way =
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(i => KsModel.Car.Centre(motion.PoseAt(motion.Duration * i / count))),
        ];
        static double Side(Point2 from, Point2 to, Point2 point) => (to - from).Cross(point - from);
        return way.Zip(way.Skip(1), (a, b) =>
                segments.Any(line =>
                    Side(line.From, line.To, a) >= 0
                    && Side(line.From, line.To, b) < 0
                    && Side(a, b, line.From) * Side(a, b, line.To) <= 0
                )
            )
            .Contains(true);
    }
}
