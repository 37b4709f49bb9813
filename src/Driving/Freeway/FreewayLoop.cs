using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// The paper's world: a circular freeway around the origin, driven anticlockwise, with random traffic that is slower
/// than the car wants to be and does not react to it. The inner lane is the left one, and the fastest.
/// </summary>
public sealed class FreewayLoop
{
    /// <summary>The radius of the road's inner edge, in metres.</summary>
    public const double InnerRadius = 400;

    /// <summary>In metres.</summary>
    public const double LaneWidth = 3.7;

    /// <summary>The number of lanes.</summary>
    public const int Lanes = 4;

    /// <summary>How far the car sees, in metres.</summary>
    internal const double Sight = 330;

    /// <summary>
    /// The margins of <c>moving_vehicle</c>, and the lengths of <c>too_close</c> and <c>cutting_in</c>, in metres.
    /// </summary>
    internal const double EndMargin = 0.5,
        SideMargin = 0.15,
        Wake = 10,
        Bow = 6;

    /// <summary>The width of <c>near_edge</c>, and half that of a line between lanes, in metres.</summary>
    internal const double Verge = 0.3,
        HalfLine = 0.01;

    private const double Horizon = 14,
        KeyframeSeconds = 0.5;

    // The chords of a polygon with this many sides stay within 4 mm of the circle.
    private const int Sides = 720;

    private readonly Scene road;

    /// <summary>The loop with the traffic of a seed.</summary>
    public FreewayLoop(int seed = 1)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + (random.NextDouble() * (high - low));
        List<Vehicle> all = [];
        for (int lane = 0; lane < Lanes; lane++)
        {
            // A lane's vehicles share a mean speed and drift about it by less than their gaps, so they never meet.
            double speed = 23 - (2.5 * lane) + Between(-0.7, 0.7),
                radius = Radius(lane);
            for (double s = Between(45, 80); s < (Math.Tau * radius) - 40; s += Between(35, 130))
            {
                bool truck = lane >= Lanes - 2 && random.NextDouble() < 0.2;
                double length = truck ? Between(9, 14) : Between(4, 5),
                    width = truck ? 2.5 : Between(1.7, 2);
                all.Add(
                    new Cruiser(
                        $"{all.Count}",
                        length,
                        width,
                        radius + Between(-0.35, 0.35),
                        s / radius,
                        speed / radius,
                        Between(0, 6) / radius,
                        Between(0, Math.Tau)
                    )
                );
            }
        }

        Vehicles = [.. all];
        Region Covering(Sectors sectors) =>
            Region.Union(
                Enumerable
                    .Range(0, sectors.Count)
                    .Select(i =>
                        Region.Polygon([
                            .. Arc(sectors.Inner, (i + 0.5) / sectors.Count, sectors.Share / sectors.Count),
                            .. Arc(sectors.Outer, (i + 0.5) / sectors.Count, sectors.Share / sectors.Count).Reverse(),
                        ])
                    )
            );
        road = new Scene
        {
            { "not_nominal_lane", Ring(Edge(0), Edge(Lanes)).Complement() },
            {
                "split_lane",
                Region.Union(
                    Enumerable.Range(1, Lanes - 1).Select(lane => Ring(Edge(lane) - HalfLine, Edge(lane) + HalfLine))
                )
            },
            { "left_lane", Ring(Edge(0), Edge(1)) },
            { "not_right_lane", Ring(Edge(Lanes - 1), Edge(Lanes)).Complement() },
            { "near_edge", Ring(Edge(0) + Verge, Edge(Lanes) - Verge).Complement() },
            { "roadworks", Covering(Roadworks) },
            { "no_passing", Covering(NoPassing) },
        };
    }

    /// <summary>The same road, with other traffic.</summary>
    internal FreewayLoop(FreewayLoop loop, Vehicle[] vehicles) => (road, Vehicles) = (loop.road, vehicles);

    /// <summary>Where the car starts: in the second lane from the right.</summary>
    public static State Start => new(Radius(Lanes - 2), 0, Math.PI / 2, 20);

    internal static Sectors Roadworks { get; } = new(Edge(Lanes - 1) + 0.5, Edge(Lanes), 8, 0.25);

    internal static Sectors NoPassing { get; } = new(Edge(0), Edge(Lanes), 6, 0.2);

    internal Vehicle[] Vehicles { get; }

    /// <summary>The footprints of the other vehicles at a time, within a distance of a point.</summary>
    public IReadOnlyList<ConvexShape> VehiclesAt(
        double time,
        Point2 around = default,
        double within = double.MaxValue
    ) => [.. Near(time, around, within).Select(vehicle => vehicle.At(time).Footprint)];

    /// <summary>
    /// What the car knows in a state. The paper's propositions are <c>moving_vehicle</c>, <c>not_nominal_lane</c> and
    /// <c>split_lane</c>; docs/driving.md lists the other seven.
    /// </summary>
    public Scene SceneAt(State state)
    {
        double[] times =
        [
            .. Enumerable
                .Range(0, (int)(Horizon / KeyframeSeconds) + 1)
                .Select(i => state.Time + (i * KeyframeSeconds)),
        ];
        RoadUser[][] tracks =
        [
            .. Near(state.Time, state.Position, Sight).Select(vehicle => Array.ConvertAll(times, vehicle.At)),
        ];
        return SceneAmong(tracks, state.Time, _ => true);
    }

    /// <summary>
    /// The goal of a query: to cruise in the middle of a lane, and further right where that costs no speed.
    /// </summary>
    public static Goal GoalAt(Bicycle car, State state, Scene scene) =>
        new LaneGoal(new FreewayCourse(car, scene), state, scene);

    internal static double Edge(int lane) => InnerRadius + (lane * LaneWidth);

    internal static double Radius(int lane) => Edge(lane) + (LaneWidth / 2);

    /// <summary>
    /// The propositions among road users from a time on. Those of traffic are empty unless they are wanted.
    /// </summary>
    internal Scene SceneAmong(IReadOnlyList<RoadUser[]> tracks, double from, Func<string, bool> isWanted)
    {
        var scene = new Scene(road);
        void Add(string name, Func<RoadUser, ConvexShape> zone) =>
            scene.Add(
                name,
                Region.Union(tracks.Where(_ => isWanted(name)).Select(track => RoadUser.Moving(track, from, zone)))
            );

        // The margin covers the curve between keyframes, and keeps a little room.
        Add("moving_vehicle", u =>
            u.Zone((-u.Length / 2) - EndMargin, (u.Length / 2) + EndMargin, (u.Width / 2) + SideMargin)
        );
        Add("too_close", u => u.Zone((-u.Length / 2) - Wake, -u.Length / 2, u.Width / 2));
        Add("cutting_in", u => u.Zone(u.Length / 2, (u.Length / 2) + Bow, u.Width / 2));
        return scene;
    }

    /// <summary>
    /// How often the car passed another vehicle between two states that are a few seconds apart at most.
    /// </summary>
    internal int Overtaken(State from, State to) =>
        Vehicles.Count(vehicle =>
        {
            double Lead(State state) =>
                Math.IEEERemainder(Math.Atan2(state.Y, state.X) - vehicle.AngleAt(state.Time), Math.Tau);
            return Lead(from) is < 0 and > -1 && Lead(to) >= 0;
        });

    internal IEnumerable<Vehicle> Near(double time, Point2 around, double within) =>
        Vehicles.Where(vehicle => (vehicle.At(time).Pose.Position - around).Length < within);

    /// <summary>Points of a circle, from a share of the whole turn on, over another share.</summary>
    private static IEnumerable<Point2> Arc(double radius, double from, double share)
    {
        int sides = (int)Math.Ceiling(share * Sides);
        return Enumerable
            .Range(0, sides + 1)
            .Select(i => Point2.Direction(Math.Tau * (from + (share * i / sides))) * radius);
    }

    private static Region Ring(double inner, double outer) =>
        Region.Of(
            Polygons
                .FromOutline(Arc(outer, 0, 1).SkipLast(1))
                .Difference(Polygons.FromOutline(Arc(inner, 0, 1).SkipLast(1)))
        );
}

/// <summary>
/// Stretches between two radii, evenly spaced from half a spacing on, that cover a share of the loop.
/// </summary>
internal sealed record Sectors(double Inner, double Outer, int Count, double Share);
