using System.Xml.Linq;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace LtlPlan.Driving;

/// <summary>Reads the rectangles, circles, polygons, points and lanelets in a shape or a position.</summary>
internal sealed class ShapeReader(XmlSource xml, IReadOnlyDictionary<string, Lanelet> lanelets)
{
    /// <summary>Convex shapes that together cover all of the element.</summary>
    public ConvexShape[] Cover(XElement element) =>
        [.. Parts(element).SelectMany(part => part.Polygon is null ? [part.Convex!] : CoverPolygon(part.Polygon))];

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
