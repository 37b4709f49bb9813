using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>The stop and give-way signs on a route. A lanelet that has a working light goes by that instead.</summary>
internal sealed class RightOfWay
{
    // The car must keep out of what one with the right of way will cover within this many seconds.
    private const double Precedence = 1.5;

    private readonly Region junctions;
    private readonly Region[] waiting;

    public RightOfWay(Scenario scenario, Route route)
    {
        Lanelet[] own = [.. route.Lanelets];
        StopSigns =
        [
            .. from lanelet in own
            where lanelet is { Sign: RightOfWaySign.Stop, Lights: [] }
            where route.StopLineS(lanelet) > route.StartS + (KsModel.Car.Length / 2)
            select lanelet,
        ];
        Lanelet[] entered =
        [
            .. from pair in own.Zip(own.Skip(1))
            where
                pair.First is { Sign: not RightOfWaySign.None, Lights: [] }
                && pair.First.Successors.Contains(pair.Second)
            select pair.Second,
        ];
        junctions = Region.Union(Route.Beside(entered).Keys.Select(lanelet => Region.Of(lanelet.Area)));
        waiting = entered is []
            ? []
            :
            [
                .. entered
                    .Concat(scenario.Lanelets.Where(l => l.Sign != RightOfWaySign.None))
                    .Select(l => Region.Of(l.Area)),
            ];
        StopLines = Region.Union(StopSigns.SelectMany(route.StopLines).Select(Region.Of));
        StopZones = Region.Union(
            StopSigns.SelectMany(route.StopLines).Select(line => Region.Of(line.Grown(TrafficScene.StopZone)))
        );
    }

    /// <summary>The route's lanelets that end at a stop sign which the car has yet to reach.</summary>
    public Lanelet[] StopSigns { get; }

    public Region StopLines { get; }

    /// <summary>Where a stop counts as one at the line.</summary>
    public Region StopZones { get; }

    /// <summary>
    /// Whether the car stands at some instant of a motion with its nose in a stop zone, and not over the line.
    /// </summary>
    public bool IsStoodAt(Trajectory motion)
    {
        const int Samples = 20;
        Bicycle car = KsModel.Car;
        return Enumerable
            .Range(0, Samples + 1)
            .Select(i => motion.Duration * i / Samples)
            .Any(elapsed =>
                motion.StateAt(elapsed) is { Speed: < TrafficScene.StoppedSpeed } state
                && state.Pose.Place(new Point2(car.RearToCentre - car.Wheelbase + (car.Length / 2), 0)) is var nose
                && StopZones.Contains(nose.X, nose.Y)
                && !StopLines.IsTouchedBy(new Sweep(((IFootprint)car).Body, motion.Slice(elapsed, elapsed)))
            );
    }

    /// <summary>
    /// Holds when the car, in a junction that it entered past a sign, is in the way of a road user who was first seen
    /// neither before such a sign nor in the car's own way through the junction.
    /// </summary>
    public Proposition Obstructing(IEnumerable<RoadUser[]> tracks, double from)
    {
        bool HasPrecedence(RoadUser[] track) =>
            waiting is not []
            && track is [{ Pose.Position: var p }, ..]
            && !waiting.Any(area => area.Contains(p.X, p.Y));
        static ConvexShape Ahead(RoadUser user) =>
            user.Zone(-user.Length / 2, (user.Length / 2) + (Precedence * Math.Max(0, user.Speed)), user.Width / 2);
        return Proposition.All(
            Proposition.Touching(junctions),
            Proposition.Touching(
                Region.Union(tracks.Where(HasPrecedence).Select(track => RoadUser.Moving(track, from, Ahead)))
            )
        );
    }
}
