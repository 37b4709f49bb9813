using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Triangulate.Polygon;

namespace LtlPlan.Workspace;

/// <summary>Conversions between lists of points and NetTopologySuite's polygons.</summary>
internal static class Polygons
{
    /// <summary>The polygon with this outline, which may be invalid.</summary>
    public static Polygon FromOutline(IEnumerable<Point2> outline)
    {
        List<Coordinate> ring = [.. outline.Select(p => new Coordinate(p.X, p.Y))];
        if (ring.Count < 3 || !ring.All(c => c.IsValid))
        {
            throw new ArgumentException("A polygon needs at least three points with finite coordinates.");
        }

        ring.Add(ring[0]);
        return new Polygon(new LinearRing([.. ring]));
    }

    public static Polygon Simple(IEnumerable<Point2> outline)
    {
        Polygon polygon = FromOutline(outline);
        return polygon.IsValid ? polygon : throw new ArgumentException("The polygon crosses itself or has no area.");
    }

    public static LineString Line(IEnumerable<Point2> points) => new([.. points.Select(p => new Coordinate(p.X, p.Y))]);

    /// <summary>The point of a line that is nearest to another.</summary>
    public static Point2 Nearest(IEnumerable<Point2> line, Point2 point) =>
        NetTopologySuite.Operation.Distance.DistanceOp.NearestPoints(Line(line), new Point(point.X, point.Y))[0]
            is var c
            ? new Point2(c.X, c.Y)
            : default;

    public static IEnumerable<Point2> Points(Geometry geometry) =>
        geometry.Coordinates.Select(c => new Point2(c.X, c.Y));

    /// <summary>The outer and inner rings, each ending with its first point.</summary>
    public static Point2[][] Rings(Geometry geometry) =>
        [
            .. from Polygon polygon in PolygonExtracter.GetPolygons(geometry)
            where !polygon.IsEmpty
            from ring in polygon.Holes.Prepend(polygon.Shell)
            select Points(ring).ToArray(),
        ];

    /// <summary>Convex shapes whose union is a valid polygonal geometry.</summary>
    public static ConvexShape[] ConvexParts(Geometry geometry) =>
        geometry.NumPoints <= ConvexShape.MaxVertices && geometry.ConvexHull().Area <= geometry.Area * (1 + 1e-9)
            ? [new ConvexShape(Points(geometry))]
            :
            [
                .. PolygonExtracter
                    .GetPolygons(PolygonTriangulator.Triangulate(geometry))
                    .Select(t => new ConvexShape(Points(t))),
            ];
}
