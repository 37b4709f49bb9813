using LtlPlan.Planning;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;

namespace LtlPlan.Driving;

/// <summary>The traffic propositions of a scenario, for a car on one route. docs/driving.md defines each.</summary>
internal static class TrafficScene
{
    public const double StoppedSpeed = 0.1,
        HardBraking = 4,
        Headway = 0.8,
        StandingGap = 1.5,
        SpeedTolerance = 0.1;

    /// <summary>Lanes are drawn back by this much where their edges would otherwise count as being in them.</summary>
    private const double Inset = 0.05;

    public static Scene Of(Scenario scenario, Route route, Interval during)
    {
        Geometry own = Merged(route.Corridor.Where(pair => pair.Value).Select(pair => pair.Key));
        Region oncoming = Region.Of(
            Merged(route.Corridor.Where(pair => !pair.Value).Select(pair => pair.Key)).Difference(own).Buffer(-Inset)
        );
        var driven = PreparedGeometryFactory.Prepare(Merged(route.Lanelets).Buffer(-0.2));

        // In a junction the lines of other lanes run across the route, and are not the car's to heed there.
        Region Lines(Func<Lanelet, IEnumerable<LaneBound>> bounds) =>
            Region.Union(
                from lanelet in scenario.Lanelets
                from bound in bounds(lanelet)
                let whole = DouglasPeuckerSimplifier.Simplify(Polygons.Line(bound.Points), 0.005)
                let kept = route.Corridor.ContainsKey(lanelet) || !driven.Intersects(whole)
                    ? whole
                    : whole.Difference(driven.Geometry.Buffer(1))
                from Geometry line in LineStringExtracter.GetLines(kept)
                select Region.Union(
                    Polygons
                        .Points(line)
                        .Zip(Polygons.Points(line).Skip(1), (a, b) => Region.Of(new ConvexShape([a, b])))
                )
            );

        return new Scene
        {
            { "collision", Region.Union(scenario.Obstacles.Select(obstacle => obstacle.Region)) },
            { "off_road", scenario.OffRoad },
            { "split_lane", Lines(lanelet => lanelet.Neighbours.Select(neighbour => neighbour.Across)) },
            { "solid_line", Lines(lanelet => new[] { lanelet.Left, lanelet.Right }.Where(IsSolid)) },
            { "oncoming_lane", oncoming },
            { "too_close", Region.Union(scenario.Obstacles.Select(Wake)) },
            {
                "over_speed_limit",
                Proposition.Any(
                    route
                        .Corridor.Keys.Where(l => double.IsFinite(l.SpeedLimit))
                        .GroupBy(l => l.SpeedLimit)
                        .Select(Speeding)
                )
            },
            {
                "red_light",
                Region.Union(
                    from signal in route.Signals
                    let line = Region.Union(route.StopLines(signal.Lanelet).Select(Region.Of))
                    from red in signal.Light.Reds(during)
                    select line.During(red.Min, red.Max)
                )
            },
            { "stopped", Proposition.Motion(motion => motion.MinSpeed < StoppedSpeed) },
            { "hard_braking", Proposition.Motion(motion => motion.MinAcceleration < -HardBraking) },
            {
                "moving_vehicle",
                Region.Union(
                    scenario.Obstacles.Where(obstacle => !obstacle.IsStatic).Select(obstacle => obstacle.Region)
                )
            },
            { "not_nominal_lane", Region.Union(scenario.OffRoad, oncoming) },
        };
    }

    private static bool IsSolid(LaneBound bound) =>
        bound.Marking is "solid" or "broad_solid" or "solid_solid" or "curb";

    private static Geometry Merged(IEnumerable<Lanelet> lanelets) =>
        OverlayNGRobust.Union(lanelets.Select(lanelet => lanelet.Area.Buffer(0.01, 1)).Append(Polygon.Empty));

    private static Proposition Speeding(IGrouping<double, Lanelet> lanelets)
    {
        double limit = lanelets.Key + SpeedTolerance;
        return Proposition.All(
            Proposition.Motion(motion => motion.MaxSpeed > limit),
            Proposition.Touching(Region.Of(Merged(lanelets).Buffer(-Inset)))
        );
    }

    /// <summary>
    /// The road that a vehicle's rear has covered in the last <see cref="Headway"/> seconds, and a gap behind it.
    /// </summary>
    private static Region Wake(Obstacle obstacle)
    {
        var rear = obstacle.Track.Select(state => state.Rear).ToList();
        if (rear.Count < 2)
        {
            return Region.Empty;
        }

        List<Keyframe> keyframes = [];
        for (int k = 0, earlier = 0; k < rear.Count; k++)
        {
            var (time, left, right) = rear[k];
            for (; rear[earlier + 1].Time <= time - Headway + 1e-9; earlier++) { }

            // Before its first state a vehicle is taken to have moved as it does just after.
            var (a, b) = (rear[earlier], rear[earlier + 1]);
            Point2 shift =
                (b.Left + b.Right - a.Left - a.Right) * (0.5 * (time - Headway - a.Time) / (b.Time - a.Time));
            Point2 back =
                new Point2(right.Y - left.Y, left.X - right.X) * (StandingGap / Math.Max(1e-6, (left - right).Length));
            keyframes.Add(
                new Keyframe(
                    time,
                    new ConvexShape([left, right, left + back, right + back, a.Left + shift, a.Right + shift])
                )
            );
        }

        return Region.Moving(keyframes);
    }
}
