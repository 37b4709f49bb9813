namespace LtlPlan.Workspace;

/// <summary>A rigid footprint around a reference point at the origin, facing along the x axis.</summary>
public sealed class Body
{
    /// <summary>The union of convex parts, from a height below the reference point to one above it.</summary>
    public Body(IEnumerable<ConvexShape> parts, double below = 0, double above = 0)
    {
        Shapes = [.. parts];
        ArgumentOutOfRangeException.ThrowIfZero(Shapes.Length, nameof(parts));
        ArgumentOutOfRangeException.ThrowIfNegative(below);
        ArgumentOutOfRangeException.ThrowIfNegative(above);
        Height = new Interval(-below, above);
        Lever = Shapes.Max(part => part.Points.Max(p => p.Length));
        Reach = Shapes.Max(part => part.Points.Max(p => p.Length) + part.Radius);
    }

    /// <summary>The convex parts.</summary>
    public IReadOnlyList<ConvexShape> Parts => Shapes;

    /// <summary>The greatest distance from the reference point to a point of the footprint.</summary>
    public double Reach { get; }

    internal ConvexShape[] Shapes { get; }

    internal Interval Height { get; }

    /// <summary>The greatest distance to a vertex: how far a turn of one radian can move a part.</summary>
    internal double Lever { get; }

    /// <summary>A disc around the reference point, or with a height, a cylinder centred on it.</summary>
    public static Body Round(double radius, double height = 0) =>
        new([ConvexShape.Circle(0, 0, radius)], height / 2, height / 2);

    /// <summary>A polygon, which need not be convex.</summary>
    public static Body Polygon(IEnumerable<Point2> outline) => new(Polygons.ConvexParts(Polygons.Simple(outline)));

    /// <summary>The box around the footprint at a pose.</summary>
    internal Box BoundsAt(in Pose pose)
    {
        Box box = Box.None;
        foreach (ConvexShape part in Shapes)
        {
            foreach (Point2 point in part.Points)
            {
                box = box.Join(Box.Around(pose.Place(point)).Grown(part.Radius));
            }
        }

        return box;
    }
}
