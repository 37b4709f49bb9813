using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A motion in the map's frame. On a graph its ends are nodes, and unless it stands, it has an edge.</summary>
internal readonly record struct Passage(Drive Drive, int Source, int Transition, int Target)
{
    public bool Stands => Drive.Length + Drive.Turning == 0;
}

/// <summary>
/// Tells when a region holds on a passage: on all of it as the region is read, or at one of its moments.
/// </summary>
internal sealed class Observer(Mission mission, Contacts contacts)
{
    // What must happen is looked for at most this many metres deep in its region, so that no sample misses it.
    private const double MaxDepth = 0.02;

    private static readonly Body Point = Body.Round(0);

    private readonly Body body = mission.Robot.Body;
    private readonly Frame frame = mission.Map.Origin;
    private readonly Dictionary<Region, Prism[]?> timed = [];

    /// <summary>Whether the reference point is a point of the footprint.</summary>
    private readonly bool isCentred = mission.Robot.Body.Parts.Any(part => part.Meets(Point.Parts[0]));

    /// <summary>When the region's name holds on the passage.</summary>
    public Presence Letter(MissionRegion region, in Passage passage) =>
        region.NodeSet is null && region.When != Reading.Arriving
            ? Throughout(region, passage.Drive)
            : At(region, passage, Moment.Last);

    public Presence Of(MissionRegion region, in Passage passage, Fact fact) =>
        fact.Moment == Moment.Between ? Between(region, passage, fact.Surely)
        : fact is { Moment: Moment.Last, Surely: true } ? Deep(region, passage)
        : At(region, passage, fact.Moment);

    /// <summary>When the robot must keep to the region's speed.</summary>
    public Period[] Slowed(MissionRegion region, in Passage passage) =>
        (mission.Robot is WheeledRobot ? Between(region, passage, surely: false) : Letter(region, passage)).Maybe;

    private Presence At(MissionRegion region, in Passage passage, Moment moment)
    {
        double elapsed = moment == Moment.Last ? passage.Drive.Duration : 0;
        return region.NodeSet is { } nodes
            ? Presence.Of(
                moment == Moment.Last
                    ? nodes.Contains(passage.Target) || IsOnEdge(region, passage)
                    : nodes.Contains(passage.Source)
            )
            : Standing(region, passage.Drive.StateAt(elapsed)).After(elapsed);
    }

    private bool IsOnEdge(MissionRegion region, in Passage passage) =>
        passage.Transition >= 0 && mission.Map.Graph!.Edges[passage.Transition].Labels.Contains(region.Name);

    /// <summary>When the name holds at the end, and still would a little way off in any direction.</summary>
    private Presence Deep(MissionRegion region, in Passage passage)
    {
        Presence deep = At(region, passage, Moment.Last);
        if (deep.Sure is [] || mission.Robot is not WheeledRobot robot || region.Heading is not null)
        {
            return deep;
        }

        var ((x0, x1), (y0, y1)) = region.Shape.Extent.Plane;
        double depth = Math.Min(
            Math.Min(MaxDepth, robot.Speed * MissionRules.SamplePeriod),
            Math.Min(x1 - x0, y1 - y0) / 4
        );
        State end = passage.Drive.End;
        foreach (var (dx, dy) in (ReadOnlySpan<Point2>)[new(depth, 0), new(-depth, 0), new(0, depth), new(0, -depth)])
        {
            deep &= Standing(region, end with { X = end.X + dx, Y = end.Y + dy }).After(passage.Drive.Duration);
        }

        return deep;
    }

    /// <summary>
    /// When the name holds at all instants between the ends, or may at some. Cells and nodes are places and not areas,
    /// so between two of them it holds only if it does at both.
    /// </summary>
    private Presence Between(MissionRegion region, in Passage passage, bool surely)
    {
        var (drive, shape) = (passage.Drive, region.Shape);
        if (region.NodeSet is not null)
        {
            return IsOnEdge(region, passage)
                ? Presence.Yes
                : At(region, passage, Moment.First) & At(region, passage, Moment.Last);
        }

        if (passage.Stands)
        {
            return Standing(region, drive.Start).Over(drive.Duration);
        }

        if (mission.Robot is GridRobot || (mission.Robot is GraphRobot && region.When == Reading.Arriving))
        {
            return At(region, passage, Moment.First) & At(region, passage, Moment.Last);
        }

        bool byFootprint =
            region.When == (surely ? Reading.Inside : Reading.Touching)
            || (!isCentred && region.When == Reading.Inside);
        if (!surely)
        {
            return Meets(shape, byFootprint ? body : Point, drive);
        }

        return byFootprint ? Throughout(region, drive)
            : region.Heading is null
            && (isCentred || region.When == Reading.Arriving)
            && PrismsOf(shape)?.All(p => p.Velocity == default) != false
                ? Within(shape, Point, drive)
            : Presence.No;
    }

    private Presence Standing(MissionRegion region, in State pose)
    {
        if (region.When != Reading.Arriving)
        {
            return Throughout(region, new Manoeuvre(pose));
        }

        var (x, y) = frame.Origin.Place(pose.Position);
        return !region.IsFacedBy(mission.Robot, pose.Heading + frame.Heading) ? Presence.No
            : PrismsOf(region.Shape) is null ? Presence.Of(region.Shape.Contains(x, y))
            : Meets(region.Shape, Point, new Manoeuvre(pose));
    }

    private Presence Throughout(MissionRegion region, Drive drive) =>
        region.When == Reading.Touching ? Meets(region.Shape, body, drive) : Within(region.Shape, body, drive);

    private Presence Within(Region shape, Body moved, Drive drive) =>
        Meets(shape, moved, drive).Maybe is [] ? Presence.No : !Meets(shape.Complement(), moved, drive);

    private Presence Meets(Region shape, Body moved, Drive drive) =>
        PrismsOf(shape) is { } prisms
            ? Encounters.Of(prisms, moved, drive.ToWorld(frame))
            : Presence.Of(contacts.Touches(shape, drive, moved));

    /// <summary>The parts of a shape that moves, comes or goes; null for one at rest.</summary>
    private Prism[]? PrismsOf(Region shape) =>
        timed.TryGetValue(shape, out Prism[]? known)
            ? known
            : timed[shape] = MissionRegion.IsAtRest(shape) ? null : [.. shape.Prisms()];
}
