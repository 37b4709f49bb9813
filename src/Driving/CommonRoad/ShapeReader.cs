using System.Xml.Linq;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace LtlPlan.Driving;

/// <summary>
/// A convex piece of an obstacle. CommonRoad turns each shape about its own centroid, and never turns the offset of
/// that centroid from the obstacle's position.
/// </summary>
/// <param name="Shape">The piece, with the centroid at the origin.</param>
/// <param name="Offset">The centroid's offset.</param>
internal readonly record struct BodyPart(ConvexShape Shape, Point2 Offset)
{
    public ConvexShape At(Pose pose) => Shape.At(pose with { Position = pose.Position + Offset });
}

/// <summary>Reads the rectangles, circles, polygons, points and lanelets in a shape or a position.</summary>
internal sealed class ShapeReader(XmlSource xml, IReadOnlyDictionary<string, Lanelet> lanelets)
{
    /// <summary>Convex shapes that together cover all of the element.</summary>
    public ConvexShape[] Cover(XElement element) => [.. Parts(element).SelectMany(Cover)];

    /// <summary>The same for an obstacle's body, in which each piece turns about its whole shape's centroid.</summary>
    public BodyPart[] Body(XElement element) =>
        [
            .. from part in Parts(element)
            let pivot = part.Polygon is { } polygon ? Centroid(polygon) : Middle(part.Convex!)
            from piece in Cover(part)
            select new BodyPart(piece.At(new Pose(-pivot.X, -pivot.Y, 0)), pivot),
        ];

    /// <summary>A region that covers all of the element.</summary>
    public Region CoverRegion(XElement element) =>
        Region.Union(
            Parts(element)
                .Select(part =>
                    part.Polygon is { IsValid: true } polygon ? Region.Of(polygon)
                    : part.Polygon is { } broken ? Region.Union(CoverPolygon(broken).Select(Region.Of))
                    : Region.Of(part.Convex!)
                )
        );

    /// <summary>Polygons that lie wholly within the element.</summary>
    public Geometry Within(XElement element) =>
        NetTopologySuite.Operation.OverlayNG.OverlayNGRobust.Union(
            Parts(element).Select(part => part.Polygon?.Buffer(0) ?? Inscribed(part.Convex!)).Append(Polygon.Empty)
        );

    /// <summary>The middle of a shape's bounds, which for a rectangle or a circle is its centroid.</summary>
    public static Point2 Middle(ConvexShape shape) =>
        shape.Bounds is var box ? new Point2((box.X.Min + box.X.Max) / 2, (box.Y.Min + box.Y.Max) / 2) : default;

    private static Point2 Centroid(Geometry polygon) =>
        Polygons.Points((polygon.Buffer(0) is { IsEmpty: false } inside ? inside : polygon.Envelope).Centroid).Single();

    private static ConvexShape[] Cover((ConvexShape? Convex, Geometry? Polygon) part) =>
        part.Polygon is null ? [part.Convex!] : CoverPolygon(part.Polygon);

    private static Geometry Inscribed(ConvexShape shape) =>
        shape.Outline(64) is { Count: >= 3 } outline ? Polygons.FromOutline(outline).Buffer(0) : Polygon.Empty;

    /// <summary>A polygon that crosses itself has no agreed inside, so all that it winds around counts.</summary>
    private static ConvexShape[] CoverPolygon(Geometry polygon) =>
        (polygon.IsValid ? polygon : GeometryFixer.Fix(polygon)) is { Area: > 0 } mended
            ? Polygons.ConvexParts(mended)
            : [new ConvexShape(Polygons.Points(polygon))];

    private List<(ConvexShape? Convex, Geometry? Polygon)> Parts(XElement element)
    {
        List<(ConvexShape?, Geometry?)> parts = [];
        foreach (XElement child in element.Elements())
        {
            Point2 Centre() => child.Element("center") is { } centre ? xml.Point(centre) : default;
            switch (child.Name.LocalName)
            {
                case "rectangle":
                    double length = xml.Size(child, "length") / 2,
                        width = xml.Size(child, "width") / 2;
                    double heading = child.Element("orientation") is { } orientation ? xml.Number(orientation) : 0;
                    parts.Add(
                        (
                            ConvexShape
                                .Rectangle(-length, -width, length, width)
                                .At(new Pose(Centre(), Point2.Direction(heading))),
                            null
                        )
                    );
                    break;
                case "circle":
                    parts.Add((new ConvexShape([Centre()], xml.Size(child, "radius")), null));
                    break;
                case "point":
                    parts.Add((new ConvexShape([xml.Point(child)]), null));
                    break;
                case "polygon":
                    parts.Add((null, Polygons.FromOutline(xml.Points(child, 3))));
                    break;
                case "lanelet":
                    string id = xml.Attribute(child, "ref");
                    parts.Add(
                        (
                            null,
                            lanelets.GetValueOrDefault(id)?.Area ?? throw xml.Error(child, $"there is no lanelet {id}")
                        )
                    );
                    break;
                case "shapeGroup" or "shape":
                    parts.AddRange(Parts(child));
                    break;
            }
        }

        return parts.Count > 0
            ? parts
            : throw xml.Error(element, $"<{element.Name}> holds no rectangle, circle, polygon, point or lanelet");
    }
}
