using NetTopologySuite.Geometries;

namespace LtlPlan.Workspace;

/// <summary>A convex shape, at rest or in straight motion.</summary>
internal sealed class ConvexRegion(ConvexShape shape, Point2 velocity, Interval heights, Interval time)
    : Prism(new Extent(Covered(shape.Bounds, velocity, time), heights, time), velocity)
{
    // An inscribed polygon of this many sides is within 0.002% of a circle's radius.
    private const int CircleSides = 512;

    public static Region Joining(Keyframe from, Keyframe to)
    {
        if (!(from.Time < to.Time) || !double.IsFinite(to.Time - from.Time))
        {
            throw new ArgumentException("Keyframes need finite times in rising order.");
        }

        Point2 moved = Centre(to.Shape) - Centre(from.Shape);
        var hull = new ConvexShape(
            from.Shape.Points.Concat(to.Shape.Points.Select(p => p - moved)),
            Math.Max(from.Shape.Radius, to.Shape.Radius)
        );
        return new ConvexRegion(
            hull,
            moved * (1 / (to.Time - from.Time)),
            Interval.All,
            new Interval(from.Time, to.Time)
        );
    }

    public override bool Near(ReadOnlySpan<Point2> polygon, double distance) =>
        Convex.Near(shape.Points, polygon, distance + shape.Radius);

    public override (Geometry Polygons, bool Outside) AsPolygons() =>
        (
            shape.Outline(CircleSides) is { Count: >= 3 } outline
                ? Polygons.FromOutline(outline)
                : NetTopologySuite.Geometries.Polygon.Empty,
            false
        );

    internal override void Rasterise(Rasteriser rasteriser)
    {
        Pose origin = rasteriser.Frame.Origin;
        int n = shape.Points.Length;
        Span<Point2> start = stackalloc Point2[n],
            points = stackalloc Point2[6 * n];
        for (int i = 0; i < n; i++)
        {
            start[i] = origin.Locate(shape.Points[i]);
        }

        CellRange slices = rasteriser.Slices(Extent.Time);
        if (Velocity == default)
        {
            rasteriser.Scan.AddConvex(start, shape.Radius);
            rasteriser.Extrude(Extent.Z, slices);
            return;
        }

        Box box = Box.Around(start).Grown(shape.Radius);
        Point2 velocity = (origin with { Position = default }).Locate(Velocity);
        for (int slice = slices.First; slice <= slices.Last; slice++)
        {
            Interval during = rasteriser.TimeOf(slice).Clip(Extent.Time).Shifted(-Extent.Time.Min);
            Point2 first = velocity * during.Min,
                last = velocity * during.Max;
            if (!rasteriser.Wants(slice, box.Shifted(first).Join(box.Shifted(last))))
            {
                continue;
            }

            for (int i = 0; i < n; i++)
            {
                (points[i], points[n + i]) = (start[i] + first, start[i] + last);
            }

            rasteriser.Scan.AddConvex(Convex.Hull(points[..(2 * n)], points[(2 * n)..]), shape.Radius);
            rasteriser.Extrude(Extent.Z, new CellRange(slice, slice));
        }
    }

    private protected override Region With(Interval heights, Interval time) =>
        new ConvexRegion(At(time.Min), Velocity, heights, time);

    private protected override IEnumerable<Outline> Outlines(double time) => [new Outline([At(time).Outline()])];

    private static Box Covered(Box start, Point2 velocity, Interval time) =>
        velocity == default ? start : start.Join(start.Shifted(velocity * (time.Max - time.Min)));

    private static Point2 Centre(ConvexShape shape)
    {
        Box box = shape.Bounds;
        return new Point2((box.X.Min + box.X.Max) / 2, (box.Y.Min + box.Y.Max) / 2);
    }

    private ConvexShape At(double time) => shape.At(new Pose(DriftAt(time), new Point2(1, 0)));
}
