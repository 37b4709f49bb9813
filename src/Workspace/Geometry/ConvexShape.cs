namespace LtlPlan.Workspace;

/// <summary>The points within a radius of a convex polygon: a polygon, a disc, a capsule or a point.</summary>
public sealed class ConvexShape
{
    /// <summary>The most vertices that a convex shape may have.</summary>
    public const int MaxVertices = 1024;

    /// <summary>The convex hull of some points, grown by a radius.</summary>
    public ConvexShape(IEnumerable<Point2> points, double radius = 0)
    {
        Point2[] all = [.. points];
        if (all.Length == 0 || !all.All(p => double.IsFinite(p.X + p.Y)) || !double.IsFinite(radius) || radius < 0)
        {
            throw new ArgumentException(
                "A shape needs at least one point, finite coordinates and a radius of 0 or more."
            );
        }

        Points = Convex.Hull(all, new Point2[2 * all.Length]).ToArray();
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Points.Length, MaxVertices, nameof(points));
        Radius = radius;
    }

    /// <summary>The polygon's vertices, anticlockwise.</summary>
    public IReadOnlyList<Point2> Vertices => Points;

    /// <summary>How far the shape reaches beyond the polygon.</summary>
    public double Radius { get; }

    internal Point2[] Points { get; }

    internal Box Bounds => Box.Around(Points).Grown(Radius);

    /// <summary>An axis-aligned rectangle between two corners.</summary>
    public static ConvexShape Rectangle(double x0, double y0, double x1, double y1) =>
        new([new(x0, y0), new(x1, y0), new(x1, y1), new(x0, y1)]);

    /// <summary>A disc.</summary>
    public static ConvexShape Circle(double x, double y, double radius) => new([new(x, y)], radius);

    /// <summary>This shape, turned and moved to a pose.</summary>
    public ConvexShape At(Pose pose) => new(Points.Select(pose.Place), Radius);

    /// <summary>This shape with a margin all round.</summary>
    public ConvexShape Grown(double margin) => new(Points, Radius + margin);

    /// <summary>Whether the two shapes share a point.</summary>
    public bool Meets(ConvexShape other) => Convex.Near(Points, other.Points, Radius + other.Radius);

    /// <summary>A polygon inscribed in the shape, with <paramref name="sides"/> sides to a full circle.</summary>
    public IReadOnlyList<Point2> Outline(int sides = 48)
    {
        if (Radius == 0)
        {
            return Points;
        }

        Point2[] rim =
        [
            .. from p in Points
            from i in Enumerable.Range(0, sides)
            select p + (Point2.Direction(Math.Tau * i / sides) * Radius),
        ];
        return Convex.Hull(rim, new Point2[2 * rim.Length]).ToArray();
    }
}
