using System.Collections.Concurrent;
using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>The loop as a course: the middle of the outer lane, at a cruising speed and with no goal.</summary>
/// <param name="car">The car.</param>
/// <param name="road">Any scene of the loop.</param>
/// <param name="sceneAmong">Makes the scenes of a live drive.</param>
internal sealed class FreewayCourse(
    Bicycle car,
    Scene road,
    Func<IReadOnlyList<RoadUser[]>, double, Scene>? sceneAmong = null
) : Course(car, Lap, Pacers.GetOrAdd(car, own => new Pacer(own, Lap, Cruise, false, [], null)), LaneKeeping.ControlStep)
{
    // In m/s.
    private const double Cruise = 29;

    // The path begins this many metres before the angle 0, and goes on as far after a whole lap.
    private const double Overlap = 800;

    private static readonly double Radius = FreewayLoop.Radius(FreewayLoop.Lanes - 1);

    private static readonly ReferencePath Lap = new(
        [
            .. Enumerable
                .Range(0, (int)(((Math.Tau * Radius) + (2 * Overlap)) / ReferencePath.Spacing))
                .Select(i => Point2.Direction(((i * ReferencePath.Spacing) - Overlap) / Radius) * Radius)
                .Select(point => new LanePoint(point, FreewayLoop.LaneWidth, Cruise)),
        ],
        smoothing: 0
    );

    // A pacer with no line to stop at never changes.
    private static readonly ConcurrentDictionary<Bicycle, Pacer> Pacers = [];

    public override double LaneCost => 0.1;

    public override Region OffRoad { get; } = Region.Union(road["not_nominal_lane"].Regions);

    public override double Locate(in State state) => Along(Car.Centre(state.Pose));

    public override Scene SceneAmong(IReadOnlyList<RoadUser[]> tracks, double from) =>
        sceneAmong?.Invoke(tracks, from) ?? road;

    public override Region ObstaclesIn(Scene scene) => Region.Union(scene["moving_vehicle"].Regions);

    public override (ReferencePath Lane, double S)? LaneOf(in RoadUser user) => (Lap, Along(user.Pose.Position));

    private static double Along(Point2 point) =>
        Lap.Project(point, Overlap + (Radius * (Math.Atan2(-point.Y, -point.X) + Math.PI))).S;
}
