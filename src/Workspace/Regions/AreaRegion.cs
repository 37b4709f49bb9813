using NetTopologySuite.Geometries;

namespace LtlPlan.Workspace;

/// <summary>Polygons at rest, or all of the plane outside them.</summary>
internal sealed class AreaRegion(Area area, bool outside, Interval heights, Interval time)
    : Prism(new Extent(outside ? Box.All : area.Bounds, heights, time), default)
{
    public override bool Near(ReadOnlySpan<Point2> polygon, double distance) =>
        area.Contains(polygon[0]) != outside || area.BoundaryNear(polygon, distance);

    public override (Geometry Polygons, bool Outside) AsPolygons() => (area.Geometry, outside);

    internal override void Rasterise(Rasteriser rasteriser)
    {
        area.AddEdges(rasteriser.Scan, rasteriser.Frame.Origin);
        rasteriser.Scan.FillArea(outside);
        rasteriser.Extrude(Extent.Z, rasteriser.Slices(Extent.Time));
    }

    private protected override Region With(Interval heights, Interval time) =>
        new AreaRegion(area, outside, heights, time);

    private protected override IEnumerable<Outline> Outlines(double time) => [new Outline(area.Rings, outside)];
}
