using NetTopologySuite.Geometries;

namespace LtlPlan.Workspace;

/// <summary>
/// A planar set between two heights and two times, which moves at a constant velocity from the first time on.
/// </summary>
internal abstract class Prism(Extent extent, Point2 velocity) : Region(extent)
{
    public Point2 Velocity { get; } = velocity;

    /// <summary>For a set that does not move, the same set at all times.</summary>
    public Region Lasting => With(Extent.Z, Interval.All);

    /// <summary>Whether the set, where it starts, comes within a distance of a convex polygon.</summary>
    public abstract bool Near(ReadOnlySpan<Point2> polygon, double distance);

    /// <summary>Polygons within the set, or with <c>Outside</c>, the polygons that it lacks.</summary>
    public abstract (Geometry Polygons, bool Outside) AsPolygons();

    /// <summary>How far the set has moved by a time.</summary>
    public Point2 DriftAt(double time) => Velocity == default ? default : Velocity * (time - Extent.Time.Min);

    internal override bool Nears(ReadOnlySpan<Point2> ends, double distance, in Extent at)
    {
        Point2 drift = DriftAt(at.Time.Min);
        Span<Point2> moved = [ends[0] - drift, ends[^1] - drift];
        return Extent.Meets(at) && Near(moved[..ends.Length], distance);
    }

    internal sealed override Region Limit(Interval heights, Interval time)
    {
        (heights, time) = (heights.Clip(Extent.Z), time.Clip(Extent.Time));
        return heights.IsEmpty || time.IsEmpty ? Empty : With(heights, time);
    }

    internal sealed override IEnumerable<Prism> Prisms() => [this];

    /// <summary>The same set over smaller ranges of height and time.</summary>
    private protected abstract Region With(Interval heights, Interval time);

    private protected sealed override bool Meets(Sweep sweep) => sweep.Meets(this);
}
