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

    private const double Cruise = 29,
        Horizon = 14,
        Sight = 330,
        KeyframeSeconds = 0.5;

    // The chords of a polygon with this many sides stay within 4 mm of the circle.
    private const int Sides = 720;

    private readonly Agent[] agents;
    private readonly Scene road;

    /// <summary>The loop with the traffic of a seed.</summary>
    public FreewayLoop(int seed = 1)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + (random.NextDouble() * (high - low));
        List<Agent> all = [];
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
                    new Agent(
                        ConvexShape.Rectangle(-length / 2, -width / 2, length / 2, width / 2),
                        radius + Between(-0.35, 0.35),
                        s / radius,
                        speed / radius,
                        Between(0, 6) / radius,
                        Between(0, Math.Tau)
                    )
                );
            }
        }

        agents = [.. all];
        Region Sectors(double inner, double outer, int count, double share) =>
            Region.Union(
                Enumerable
                    .Range(0, count)
                    .Select(i =>
                        Region.Polygon([
                            .. Arc(inner, (i + 0.5) / count, share / count),
                            .. Arc(outer, (i + 0.5) / count, share / count).Reverse(),
                        ])
                    )
            );
        road = new Scene
        {
            { "not_nominal_lane", Ring(Edge(0), Edge(Lanes)).Complement() },
            {
                "split_lane",
                Region.Union(Enumerable.Range(1, Lanes - 1).Select(lane => Ring(Edge(lane) - 0.01, Edge(lane) + 0.01)))
            },
            { "left_lane", Ring(Edge(0), Edge(1)) },
            { "not_right_lane", Ring(Edge(Lanes - 1), Edge(Lanes)).Complement() },
            { "near_edge", Ring(Edge(0) + 0.3, Edge(Lanes) - 0.3).Complement() },
            { "roadworks", Sectors(Edge(Lanes - 1) + 0.5, Edge(Lanes), 8, 0.25) },
            { "no_passing", Sectors(Edge(0), Edge(Lanes), 6, 0.2) },
        };
    }

    /// <summary>Where the car starts: in the second lane from the right.</summary>
    public static State Start => new(Radius(Lanes - 2), 0, Math.PI / 2, 20);

    /// <summary>The footprints of the other vehicles at a time, within a distance of a point.</summary>
    public IReadOnlyList<ConvexShape> VehiclesAt(
        double time,
        Point2 around = default,
        double within = double.MaxValue
    ) => [.. Near(time, around, within).Select(agent => agent.Shape.At(agent.PoseAt(time)))];

    /// <summary>
    /// What the car knows in a state. The paper's propositions are <c>moving_vehicle</c>, <c>not_nominal_lane</c> and
    /// <c>split_lane</c>; docs/driving.md lists the other seven.
    /// </summary>
    public Scene SceneAt(State state)
    {
        Agent[] near = [.. Near(state.Time, state.Position, Sight)];
        Region Following(Func<Box, ConvexShape> around) =>
            Region.Union(
                near.Select(agent =>
                {
                    ConvexShape shape = around(agent.Shape.Bounds);
                    return Region.Moving(
                        Enumerable
                            .Range(0, (int)(Horizon / KeyframeSeconds) + 1)
                            .Select(i => state.Time + (i * KeyframeSeconds))
                            .Select(time => new Keyframe(time, shape.At(agent.PoseAt(time))))
                    );
                })
            );

        // The margin covers the curve between keyframes, and keeps a little room.
        return new Scene(road)
        {
            {
                "moving_vehicle",
                Following(b => ConvexShape.Rectangle(b.X.Min - 0.5, b.Y.Min - 0.15, b.X.Max + 0.5, b.Y.Max + 0.15))
            },
            { "too_close", Following(b => ConvexShape.Rectangle(b.X.Min - 10, b.Y.Min, b.X.Min, b.Y.Max)) },
            { "cutting_in", Following(b => ConvexShape.Rectangle(b.X.Max, b.Y.Min, b.X.Max + 6, b.Y.Max)) },
        };
    }

    /// <summary>
    /// The goal of a query: to cruise in the middle of a lane, and further right where that costs no speed.
    /// </summary>
    public static Goal GoalAt(Bicycle car, State state, Scene scene)
    {
        const double Behind = 10;
        double radius = Radius(Lanes - 1),
            angle = Math.Atan2(state.Y, state.X);
        var path = new ReferencePath(
            [
                .. Enumerable
                    .Range(0, 1000)
                    .Select(i => new LanePoint(
                        Point2.Direction(angle + (((i * ReferencePath.Spacing) - Behind) / radius)) * radius,
                        LaneWidth,
                        Cruise
                    )),
            ],
            smoothing: 0
        );
        double s = path.Project(car.Centre(state.Pose), Behind).S;
        var profile = new SpeedProfile(state.Time, s, state.Speed, Horizon, (_, _, speed) =>
            Math.Clamp((Cruise - speed) / 2, -1.5, 1.5)
        );
        Region hazards = Region.Union(scene["moving_vehicle"].Regions.Concat(scene["not_nominal_lane"].Regions));
        return new LaneGoal(car, path, state, s, profile, hazards)
        {
            OffsetCost = 0.2,
            Offsets = (-LaneWidth / 2, (Lanes - 0.5) * LaneWidth),
        };
    }

    /// <summary>
    /// How often the car passed another vehicle between two states that are a few seconds apart at most.
    /// </summary>
    internal int Overtaken(State from, State to) =>
        agents.Count(agent =>
        {
            double Lead(State state) =>
                Math.IEEERemainder(Math.Atan2(state.Y, state.X) - agent.AngleAt(state.Time), Math.Tau);
            return Lead(from) is < 0 and > -1 && Lead(to) >= 0;
        });

    private IEnumerable<Agent> Near(double time, Point2 around, double within) =>
        agents.Where(agent => (agent.PoseAt(time).Position - around).Length < within);

    private static double Edge(int lane) => InnerRadius + (lane * LaneWidth);

    private static double Radius(int lane) => Edge(lane) + (LaneWidth / 2);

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

    private sealed record Agent(ConvexShape Shape, double Radius, double Angle, double Rate, double Drift, double Phase)
    {
        public double AngleAt(double time) => Angle + (Rate * time) + (Drift * Math.Sin((0.2 * time) + Phase));

        public Pose PoseAt(double time)
        {
            Point2 outward = Point2.Direction(AngleAt(time));
            return new Pose(outward * Radius, new Point2(-outward.Y, outward.X));
        }
    }
}
