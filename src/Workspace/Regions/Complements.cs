using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace LtlPlan.Workspace;

/// <summary>
/// The complement of a region at rest, built for each range of height and time in which it does not change.
/// </summary>
internal static class Complements
{
    public static Region Of(Region region)
    {
        Prism[] prisms = [.. region.Prisms()];
        if (prisms.Any(prism => prism.Velocity != default))
        {
            throw new NotSupportedException("A moving region has no complement, so it cannot be read as 'inside'.");
        }

        return Region.Union(
            from time in Ranges(prisms.Select(prism => prism.Extent.Time))
            from heights in Ranges(prisms.Select(prism => prism.Extent.Z))
            let slab = new Extent(Box.All, heights, time)
            select Outside(
                [.. prisms.Where(prism => prism.Extent.Meets(slab)).Select(prism => prism.AsPolygons())],
                slab
            )
        );
    }

    /// <summary>The ranges between the intervals' ends, without those ends, which belong to the region.</summary>
    private static IEnumerable<Interval> Ranges(IEnumerable<Interval> intervals)
    {
        double[] ends = [.. intervals.Append(Interval.All).SelectMany(i => new[] { i.Min, i.Max }).Distinct().Order()];
        return ends.Zip(ends.Skip(1), (min, max) => new Interval(min, max).Grown(-1e-9)).Where(range => !range.IsEmpty);
    }

    private static AreaRegion Outside((Geometry Polygons, bool Outside)[] parts, Extent slab)
    {
        Geometry covered = OverlayNGRobust.Union(
            parts.Where(p => !p.Outside).Select(p => p.Polygons).Append(Polygon.Empty)
        );
        Geometry[] holes = [.. parts.Where(p => p.Outside).Select(p => p.Polygons)];
        if (holes.Length == 0)
        {
            return new AreaRegion(new Area(covered), true, slab.Z, slab.Time);
        }

        Geometry common = holes.Aggregate((a, b) => OverlayNGRobust.Overlay(a, b, OverlayNG.INTERSECTION).Buffer(0));
        return new AreaRegion(
            new Area(OverlayNGRobust.Overlay(common, covered, OverlayNG.DIFFERENCE)),
            false,
            slab.Z,
            slab.Time
        );
    }
}
