namespace LtlPlan.Workspace;

/// <summary>Geometry of convex polygons, listed anticlockwise. One or two vertices are a point or a segment.</summary>
internal static class Convex
{
    /// <summary>
    /// Andrew's monotone chain. Sorts <paramref name="points"/>; the buffer needs twice their number.
    /// </summary>
    public static Span<Point2> Hull(Span<Point2> points, Span<Point2> buffer)
    {
        Sort(points);
        if (points[0] == points[^1])
        {
            buffer[0] = points[0];
            return buffer[..1];
        }

        int count = 0;
        foreach (Point2 p in points)
        {
            count = Extend(buffer, count, 1, p);
        }

        for (int i = points.Length - 2, lower = count; i >= 0; i--)
        {
            count = Extend(buffer, count, lower, points[i]);
        }

        return buffer[..(count - 1)];
    }

    /// <summary>Whether two convex polygons come within <paramref name="distance"/> of each other.</summary>
    public static bool Near(ReadOnlySpan<Point2> a, ReadOnlySpan<Point2> b, double distance)
    {
        if (Separates(a, b, distance) || Separates(b, a, distance))
        {
            return false;
        }

        if (Contains(a, b[0]) || Contains(b, a[0]))
        {
            return true;
        }

        for (int i = 0, h = a.Length - 1; i < a.Length; h = i++)
        {
            for (int k = 0, j = b.Length - 1; k < b.Length; j = k++)
            {
                if (
                    Cross(a[h], a[i], b[j], b[k])
                    || SquaredDistance(a[i], b[j], b[k]) <= distance * distance
                    || SquaredDistance(b[k], a[h], a[i]) <= distance * distance
                )
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static int Extend(Span<Point2> chain, int count, int keep, Point2 p)
    {
        while (count > keep && (chain[count - 1] - chain[count - 2]).Cross(p - chain[count - 2]) <= 0)
        {
            count--;
        }

        chain[count] = p;
        return count + 1;
    }

    private static void Sort(Span<Point2> points)
    {
        if (points.Length > 32)
        {
            points.Sort(static (a, b) => (a.X, a.Y).CompareTo((b.X, b.Y)));
            return;
        }

        for (int i = 1; i < points.Length; i++)
        {
            Point2 p = points[i];
            int j = i;
            for (; j > 0 && (points[j - 1].X > p.X || (points[j - 1].X == p.X && points[j - 1].Y > p.Y)); j--)
            {
                points[j] = points[j - 1];
            }

            points[j] = p;
        }
    }

    /// <summary>
    /// Whether all of <paramref name="b"/> is more than the distance outside one edge of <paramref name="a"/>.
    /// </summary>
    private static bool Separates(ReadOnlySpan<Point2> a, ReadOnlySpan<Point2> b, double distance)
    {
        for (int i = 0, h = a.Length - 1; i < a.Length; h = i++)
        {
            Point2 edge = a[i] - a[h];
            double squared = edge.Dot(edge);

            // Rounding gives a very short edge any direction.
            bool outside = squared > 1e-8;
            for (int k = 0; outside && k < b.Length; k++)
            {
                double side = edge.Cross(b[k] - a[h]);
                outside = side < 0 && side * side > distance * distance * squared;
            }

            if (outside)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>By the parity of crossings, which stays right for a sliver whose sides have no reliable sign.</summary>
    private static bool Contains(ReadOnlySpan<Point2> polygon, Point2 p)
    {
        bool inside = false;
        for (int i = 0, h = polygon.Length - 1; i < polygon.Length; h = i++)
        {
            inside ^= PassesRightOf(polygon[h], polygon[i], p);
        }

        return inside;
    }

    /// <summary>Whether the segment crosses the ray from <paramref name="p"/> along the x axis.</summary>
    public static bool PassesRightOf(Point2 a, Point2 b, Point2 p) =>
        (a.Y > p.Y) != (b.Y > p.Y) && a.X + ((p.Y - a.Y) / (b.Y - a.Y) * (b.X - a.X)) > p.X;

    private static bool Cross(Point2 a, Point2 b, Point2 c, Point2 d) =>
        (b - a).Cross(c - a) * (b - a).Cross(d - a) < 0
        && (d - c).Cross(a - c) * (d - c).Cross(b - c) < 0
        && Box.Around([a, b]).Meets(Box.Around([c, d]));

    private static double SquaredDistance(Point2 p, Point2 a, Point2 b)
    {
        Point2 edge = b - a,
            offset = p - a;
        double along = edge.Dot(offset),
            squared = edge.Dot(edge);
        Point2 gap =
            along <= 0 ? offset
            : along >= squared ? p - b
            : offset - (edge * (along / squared));
        return gap.Dot(gap);
    }
}
