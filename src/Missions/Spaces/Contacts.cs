using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Tells by exact geometry what a robot's motion in the map's frame touches, stays in and arrives in.
/// </summary>
/// <param name="mission">The robot, the map and the added obstacles.</param>
/// <param name="regions">The regions in the order of the alphabet's propositions.</param>
/// <param name="alphabet">Numbers the letters.</param>
internal sealed class Contacts(Mission mission, MissionRegion[] regions, Alphabet alphabet)
{
    // As in a sweep, this much is added to a distance so that rounding misses no contact.
    private const double Rounding = 1e-8;

    private readonly Body body = mission.Robot.Body;
    private readonly Frame frame = mission.Map.Origin;
    private readonly ulong[] letter = new ulong[alphabet.Words];
    private (Drive Drive, Body Body, Sweep Sweep)? swept;

    /// <summary>Whether a motion meets one of the map's own obstacles.</summary>
    public bool HitsMap(Drive drive) => Touches(mission.Map.Obstacles, drive);

    /// <summary>
    /// The letter of a motion to a point, among some of the regions. Null if it meets an added obstacle.
    /// </summary>
    public int? LetterOf(Drive drive, Point2 end, ReadOnlySpan<int> among)
    {
        if (Touches(mission.Obstacles, drive))
        {
            return null;
        }

        Array.Clear(letter);
        var (x, y) = frame.Origin.Place(end);
        foreach (int i in among)
        {
            var (_, shape, when) = regions[i];
            bool holds =
                when == Reading.Arriving
                    ? shape.Contains(x, y)
                        && (
                            regions[i].Heading is null
                            || regions[i].IsFacedBy(mission.Robot, drive.End.Heading + frame.Heading)
                        )
                    : Touches(shape, drive) && (when == Reading.Touching || !Touches(shape.Complement(), drive));
            letter[i >> 6] |= (holds ? 1UL : 0) << i;
        }

        return alphabet.Number(letter);
    }

    /// <summary>
    /// The letter of all motions that stay within a distance of a point, if no border of some regions or of an added
    /// obstacle comes so near. This spares most transitions a test of their own.
    /// </summary>
    public int? LetterAround(Point2 point, double distance, ReadOnlySpan<int> among)
    {
        if (Nears(mission.Obstacles, point, point, distance))
        {
            return null;
        }

        Array.Clear(letter);
        foreach (int i in among)
        {
            Region shape = regions[i].Shape;
            if (Nears(shape, point, point, distance))
            {
                Box box = shape.Extent.Plane;
                bool mayCover = Math.Min(box.X.Max - box.X.Min, box.Y.Max - box.Y.Min) > 2 * distance;
                if (
                    !mayCover
                    || regions[i].Heading is not null
                    || shape.Prisms().Any(prism => prism is CellRegion)
                    || Nears(shape.Complement(), point, point, distance)
                )
                {
                    return null;
                }

                letter[i >> 6] |= 1UL << i;
            }
        }

        return alphabet.Number(letter);
    }

    /// <summary>Whether the box round a region comes within a distance of a point.</summary>
    public bool MayReach(Region region, Point2 point, double distance) =>
        region.Extent.Plane.Meets(Around(point, point, distance + Sweep.Tolerance).Plane);

    /// <summary>
    /// Whether a body meets a region at rest. A disc's sweep along a line is all that is near that line. Any other is
    /// halved until it is decided.
    /// </summary>
    public bool Touches(Region region, Drive drive, Body moved)
    {
        if (drive is Straight line)
        {
            return Nears(region, line.From, line.To, moved.Reach);
        }

        Point2 start = drive.PoseAt(0).Position;
        if (!region.Extent.Meets(Around(start, start, drive.Length + moved.Reach)))
        {
            return false;
        }

        if (moved.Lever == 0 && drive.Length == 0)
        {
            return Nears(region, start, start, moved.Reach);
        }

        swept =
            swept?.Drive == drive && swept?.Body == moved
                ? swept
                : (drive, moved, new Sweep(moved, drive.ToWorld(frame)));
        return region.IsTouchedBy(swept!.Value.Sweep);
    }

    private bool Touches(Region region, Drive drive) => Touches(region, drive, body);

    private bool Nears(Region region, Point2 from, Point2 to, double distance) =>
        Around(from, to, distance) is var extent
        && region.Extent.Meets(extent)
        && region.Nears(
            from == to ? [frame.Origin.Place(from)] : [frame.Origin.Place(from), frame.Origin.Place(to)],
            distance + Rounding,
            extent
        );

    private Extent Around(Point2 from, Point2 to, double distance) =>
        new(
            Box.Around([frame.Origin.Place(from), frame.Origin.Place(to)]).Grown(distance + Rounding),
            body.Height,
            default
        );
}
