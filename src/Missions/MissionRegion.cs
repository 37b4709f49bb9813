using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>When a region's name holds on a transition.</summary>
public enum Reading
{
    /// <summary>When any part of the footprint meets the region at any time.</summary>
    Touching,

    /// <summary>When the whole footprint stays in the region throughout.</summary>
    Inside,

    /// <summary>When the reference point is in the region at the end.</summary>
    Arriving,
}

/// <summary>A name that rules may use.</summary>
/// <param name="Name">The name.</param>
/// <param name="Shape">A region in the world. It may move, or exist only at some times of the mission's clock.</param>
/// <param name="When">When the name holds.</param>
public sealed record MissionRegion(string Name, Region Shape, Reading When = Reading.Touching)
{
    // The radius in metres of the dot that a node is drawn as.
    private const double NodeRadius = 0.15;

    /// <summary>The speed in m/s that the robot keeps to in the region, or null for its own.</summary>
    public double? MaxSpeed { get; init; }

    /// <summary>For a pose, the heading to arrive with.</summary>
    internal double? Heading { get; private init; }

    internal double HeadingTolerance { get; private init; }

    /// <summary>
    /// For a region of a graph, the numbers of its nodes. Edges that have its name as a label belong to it.
    /// </summary>
    internal IReadOnlySet<int>? NodeSet { get; private init; }

    internal bool IsTimed => !IsAtRest(Shape);

    internal bool Moves => Shape.Prisms().Any(prism => prism.Velocity != default);

    /// <summary>The middle of the shape, which is a pose's position.</summary>
    internal Point2 Middle =>
        new Point2(
            Shape.Extent.Plane.X.Min + Shape.Extent.Plane.X.Max,
            Shape.Extent.Plane.Y.Min + Shape.Extent.Plane.Y.Max
        ) * 0.5;

    /// <summary>A cell for a <see cref="GridRobot"/> to arrive at.</summary>
    public static MissionRegion Cell(string name, int x, int y) => new(name, RegionFile.Cell(x, y), Reading.Arriving);

    /// <summary>A pose to arrive at, to within some metres and radians.</summary>
    public static MissionRegion Pose(
        string name,
        double x,
        double y,
        double heading,
        double metres = 0.05,
        double radians = 0.02
    ) =>
        double.IsFinite(x + y + heading + metres + radians) && metres >= 0 && radians >= 0
            ? new(name, Region.Circle(x, y, Math.Max(metres, 1e-6)), Reading.Arriving)
            {
                Heading = heading,
                HeadingTolerance = Math.Max(radians, 1e-6),
            }
            : throw new InputException($"the pose of region '{name}' must be finite, and its tolerances 0 or more");

    /// <summary>Some nodes of a graph, by their ids, for a <see cref="GraphRobot"/> to arrive at.</summary>
    public static MissionRegion Nodes(string name, RouteGraph graph, params IEnumerable<string> ids)
    {
        HashSet<int> nodes = [.. ids.Select(graph.NumberOf)];
        Region dots = Region.Union(
            nodes.Select(n => graph.Nodes[n].Position).Select(at => Region.Circle(at.X, at.Y, NodeRadius))
        );
        return new(name, dots, Reading.Arriving) { NodeSet = nodes };
    }

    internal static bool IsAtRest(Region region) => region.Prisms().All(prism => prism.Extent.Time == Interval.All);

    /// <summary>Whether a robot with a heading faces as a pose asks. One that turns in no time always can.</summary>
    internal bool IsFacedBy(MobileRobot robot, double heading) =>
        Heading is not { } asked || robot.TurnsAtOnce || Math.Abs(Lattice.Turn(heading, asked)) <= HeadingTolerance;

    /// <summary>Whether the name holds on a trajectory in the world, at that trajectory's own times.</summary>
    internal bool HoldsOn(MobileRobot robot, Trajectory trajectory)
    {
        if (When == Reading.Arriving)
        {
            State end = trajectory.End;
            return Shape.Contains(end.X, end.Y, 0, end.Time) && IsFacedBy(robot, end.Heading);
        }

        var sweep = new Sweep(robot.Body, trajectory);
        return Shape.IsTouchedBy(sweep) && (When == Reading.Touching || !Shape.Complement().IsTouchedBy(sweep));
    }

    /// <summary>A region at rest that covers this one at all times.</summary>
    internal MissionRegion Frozen()
    {
        var ((x0, x1), (y0, y1)) = Shape.Extent.Plane;
        return !IsTimed
            ? this
            : this with
            {
                Shape = double.IsFinite(x1 - x0 + y1 - y0)
                    ? Region.Rectangle(x0, y0, x1, y1)
                    : Region.Empty.Complement(),
            };
    }

    internal Proposition ToProposition() =>
        When switch
        {
            Reading.Touching => Proposition.Touching(Shape),
            Reading.Inside => Proposition.Inside(Shape),
            _ => Proposition.Arriving(Shape),
        };
}
