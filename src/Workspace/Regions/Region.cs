using NetTopologySuite.Geometries;

namespace LtlPlan.Workspace;

/// <summary>A shape in the plane at one instant of a moving region.</summary>
public readonly record struct Keyframe(double Time, ConvexShape Shape);

/// <summary>
/// Closed rings that bound a part of a region by the even-odd rule, or with <c>Outside</c>, all but that.
/// </summary>
public sealed record Outline(IReadOnlyList<IReadOnlyList<Point2>> Rings, bool Outside = false);

/// <summary>
/// A closed set in space and time. Unless it is limited, it covers all heights and all times. It never changes, and may
/// be shared between threads.
/// </summary>
public abstract class Region
{
    private Region? complement;

    private protected Region(Extent extent) => Extent = extent;

    /// <summary>No point at all.</summary>
    public static Region Empty { get; } = new UnionRegion([]);

    internal Extent Extent { get; }

    /// <summary>An axis-aligned rectangle between two corners.</summary>
    public static Region Rectangle(double x0, double y0, double x1, double y1) =>
        Of(ConvexShape.Rectangle(x0, y0, x1, y1));

    /// <summary>A disc.</summary>
    public static Region Circle(double x, double y, double radius) => Of(ConvexShape.Circle(x, y, radius));

    /// <summary>A polygon, which need not be convex but must not cross itself.</summary>
    public static Region Polygon(IEnumerable<Point2> outline) => Of(Polygons.Simple(outline));

    /// <summary>A convex shape.</summary>
    public static Region Of(ConvexShape shape) => new ConvexRegion(shape, default, Interval.All, Interval.All);

    /// <summary>The polygons of a valid NetTopologySuite geometry, with their holes.</summary>
    public static Region Of(Geometry polygons) => new AreaRegion(new Area(polygons), false, Interval.All, Interval.All);

    /// <summary>The points of any of the regions.</summary>
    public static Region Union(params IEnumerable<Region> regions) => UnionRegion.Balanced([.. regions]);

    /// <summary>
    /// A shape that moves from keyframe to keyframe in straight lines, and is absent before the first and after the
    /// last. Between two keyframes it covers the convex hull of both, carried along at constant speed.
    /// </summary>
    public static Region Moving(IEnumerable<Keyframe> keyframes)
    {
        Keyframe[] keys = [.. keyframes];
        return keys is [var only]
            ? Of(only.Shape).During(only.Time, only.Time)
            : Union(keys.Zip(keys.Skip(1), ConvexRegion.Joining));
    }

    /// <summary>The part of this region between two times, in seconds.</summary>
    public Region During(double from, double until) => Limit(Interval.All, Ordered(from, until));

    /// <summary>The part of this region between two heights, in metres.</summary>
    public Region Between(double bottom, double top) => Limit(Ordered(bottom, top), Interval.All);

    /// <summary>All other points, and the boundary.</summary>
    /// <exception cref="NotSupportedException">The region moves.</exception>
    public Region Complement() => complement ??= NewComplement();

    /// <summary>Whether a point belongs to the region.</summary>
    public bool Contains(double x, double y, double z = 0, double time = 0) =>
        Nears([new(x, y)], 0, new Extent(Box.Around([new(x, y)]), new(z, z), new(time, time)));

    /// <summary>
    /// Whether a sweep meets the region at any instant, by geometry and not by cells. A contact is never missed; a miss
    /// by less than <see cref="Sweep.Tolerance"/> may count as one.
    /// </summary>
    public bool IsTouchedBy(Sweep sweep) => Extent.Meets(sweep.Extent) && Meets(sweep);

    /// <summary>The region's parts at one time, seen from above, for drawing.</summary>
    public IEnumerable<Outline> OutlinesAt(double time) => Extent.Time.Contains(time) ? Outlines(time) : [];

    /// <summary>Adds the cells that the region meets. The caller has checked that its extent is in view.</summary>
    internal abstract void Rasterise(Rasteriser rasteriser);

    /// <summary>
    /// Whether the region comes within a distance of a point or a segment at one instant. <paramref name="at"/> is the
    /// extent of all points that are so near it.
    /// </summary>
    internal abstract bool Nears(ReadOnlySpan<Point2> ends, double distance, in Extent at);

    internal abstract Region Limit(Interval heights, Interval time);

    /// <summary>The regions that are no unions.</summary>
    internal abstract IEnumerable<Prism> Prisms();

    private protected abstract bool Meets(Sweep sweep);

    private protected abstract IEnumerable<Outline> Outlines(double time);

    private protected virtual Region NewComplement() => Complements.Of(this);

    private static Interval Ordered(double min, double max) =>
        min <= max ? new Interval(min, max) : throw new ArgumentException($"The range from {min} to {max} is empty.");
}
