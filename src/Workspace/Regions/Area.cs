using NetTopologySuite.Geometries;

namespace LtlPlan.Workspace;

/// <summary>Polygons with holes, and a binary tree of boxes over the segments of their boundary.</summary>
internal sealed class Area
{
    private readonly (Point2 A, Point2 B)[] segments;

    // Node n has children 2n and 2n + 1; the second half of the array holds the segments' own boxes.
    private readonly Box[] boxes;

    public Area(Geometry polygons)
    {
        Geometry = polygons;
        Rings = Polygons.Rings(polygons);
        segments = [.. Rings.SelectMany(ring => ring.Zip(ring.Skip(1)))];
        int leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, segments.Length));
        boxes = new Box[2 * leaves];
        for (int node = boxes.Length - 1; node > 0; node--)
        {
            int i = node - leaves;
            boxes[node] =
                i < 0 ? boxes[2 * node].Join(boxes[(2 * node) + 1])
                : i < segments.Length ? Box.Around([segments[i].A, segments[i].B])
                : Box.None;
        }
    }

    public Geometry Geometry { get; }

    public Point2[][] Rings { get; }

    public Box Bounds => boxes[1];

    public bool Contains(Point2 point) => Crosses(1, point);

    public bool BoundaryNear(ReadOnlySpan<Point2> polygon, double distance) =>
        Near(1, Box.Around(polygon).Grown(distance), polygon, distance);

    /// <summary>Gives a scan the edges that it may need, as seen from the origin of its grid.</summary>
    public void AddEdges(PlaneScan scan, in Pose origin) => AddEdges(1, scan, origin);

    private void AddEdges(int node, PlaneScan scan, in Pose origin)
    {
        if (boxes[node].X.IsEmpty || !scan.MayNeed(boxes[node].SeenFrom(origin)))
        {
            return;
        }

        int i = node - (boxes.Length / 2);
        if (i >= 0)
        {
            scan.AddEdge(origin.Locate(segments[i].A), origin.Locate(segments[i].B));
            return;
        }

        AddEdges(2 * node, scan, origin);
        AddEdges((2 * node) + 1, scan, origin);
    }

    private bool Crosses(int node, Point2 point)
    {
        ref Box box = ref boxes[node];
        if (!box.Y.Contains(point.Y) || box.X.Max < point.X)
        {
            return false;
        }

        int i = node - (boxes.Length / 2);
        return i >= 0
            ? Convex.PassesRightOf(segments[i].A, segments[i].B, point)
            : Crosses(2 * node, point) ^ Crosses((2 * node) + 1, point);
    }

    private bool Near(int node, in Box around, ReadOnlySpan<Point2> polygon, double distance)
    {
        if (!boxes[node].Meets(around))
        {
            return false;
        }

        int i = node - (boxes.Length / 2);
        return i >= 0
            ? Convex.Near([segments[i].A, segments[i].B], polygon, distance)
            : Near(2 * node, around, polygon, distance) || Near((2 * node) + 1, around, polygon, distance);
    }
}
