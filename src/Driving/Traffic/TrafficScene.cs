using LtlPlan.Planning;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;

namespace LtlPlan.Driving;

/// <summary>The traffic propositions of a scenario, for a car on one route. docs/driving.md defines each.</summary>
internal sealed class TrafficScene
{
    public const double StoppedSpeed = 0.1,
        HardBraking = 4,
        StopZone = 3,
        SpeedTolerance = 0.1;

    /// <summary>Lanes are drawn back by this much where their edges would otherwise count as being in them.</summary>
    private const double Inset = 0.05;

    private readonly ReferencePath path;
    private readonly RightOfWay signs;

    // The propositions that traffic changes are empty here.
    private readonly Scene road;

    public TrafficScene(Scenario scenario, Route route, RightOfWay signs, Interval during)
    {
        (path, this.signs) = (route.Path, signs);
        Fixtures = Region.Union(
            scenario.Obstacles.Where(obstacle => obstacle.IsStatic).Select(obstacle => obstacle.Region)
        );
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

        Proposition stopped = Proposition.Motion(motion => motion.MinSpeed < StoppedSpeed);
        road = new Scene
        {
            { "collision", Region.Empty },
            { "off_road", scenario.OffRoad },
            { "split_lane", Lines(lanelet => lanelet.Neighbours.Select(neighbour => neighbour.Across)) },
            {
                "solid_line",
                Proposition.Any(
                    Proposition.Touching(Lines(lanelet => new[] { lanelet.Left, lanelet.Right }.Where(IsSolid))),
                    OneSidedLines.Crossing(route.Corridor.Keys)
                )
            },
            { "oncoming_lane", oncoming },
            { "too_close", Region.Empty },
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
            { "stopped", stopped },
            { "hard_braking", Proposition.Motion(motion => motion.MinAcceleration < -HardBraking) },
            { "moving_vehicle", Region.Empty },
            { "not_nominal_lane", Region.Union(scenario.OffRoad, oncoming) },
            { "on_sign_line", signs.StopLines },
            {
                "stopped_at_sign",
                Proposition.All(stopped, Proposition.Touching(signs.StopZones), Proposition.Test(signs.IsStoodAt))
            },
            { "obstructing_others", Region.Empty },
        };
    }

    /// <summary>The obstacles that never move.</summary>
    public Region Fixtures { get; }

    /// <summary>
    /// The propositions among moving obstacles: all that they cover, and the states of those that have some.
    /// </summary>
    public Scene Among(Region moving, IReadOnlyList<RoadUser[]> tracks, double from) =>
        new(road)
        {
            ["collision"] = Proposition.Touching(Region.Union(Fixtures, moving)),
            ["moving_vehicle"] = Proposition.Touching(moving),
            ["too_close"] = Proposition.Test(new SafeDistance(KsModel.Car, path, tracks).IsBrokenBy),
            ["obstructing_others"] = signs.Obstructing(tracks, from),
        };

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
}
