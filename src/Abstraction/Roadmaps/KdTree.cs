namespace LtlPlan.Abstraction;

/// <summary>A k-d tree that splits the widest coordinate.</summary>
internal sealed class KdTree
{
    private readonly PointList points;
    private readonly int leafSize;

    // Indexed by the split's position in the order, divided by the leaf size.
    private readonly (int Axis, float Value)[] splits;

    /// <summary>Takes over the coordinates, and rearranges them. The leaf size is a power of two.</summary>
    public KdTree(float[] coordinates, int dimensions, int leafSize)
    {
        (points, this.leafSize) = (new PointList(coordinates, dimensions), leafSize);
        splits = new (int, float)[(points.Count / leafSize) + 1];
        points.Bisect(leafSize, WidestAxis, (middle, axis) => splits[middle / leafSize] = (axis, points[middle][axis]));
    }

    /// <summary>The nearest points, nearest first, as many as fit.</summary>
    public Span<int> Nearest(ReadOnlySpan<float> query, Span<int> found)
    {
        found = found[..Math.Min(found.Length, points.Count)];
        Span<float> distances = stackalloc float[found.Length];
        distances.Fill(float.PositiveInfinity);
        if (!found.IsEmpty)
        {
            Search(0, points.Count, query, found, distances);
        }

        int missing = distances.IndexOf(float.PositiveInfinity);
        return missing < 0 ? found : found[..missing];
    }

    private void Search(int first, int end, ReadOnlySpan<float> query, Span<int> found, Span<float> distances)
    {
        if (end - first > leafSize)
        {
            int middle = PointList.Middle(first, end);
            var (axis, value) = splits[middle / leafSize];
            float gap = query[axis] - value;
            Search(gap < 0 ? first : middle, gap < 0 ? middle : end, query, found, distances);
            if (gap * gap < distances[^1])
            {
                Search(gap < 0 ? middle : first, gap < 0 ? end : middle, query, found, distances);
            }

            return;
        }

        for (int i = first; i < end; i++)
        {
            ReadOnlySpan<float> point = points[i][..query.Length];
            float distance = 0;
            for (int d = 0; d < point.Length; d++)
            {
                distance += (point[d] - query[d]) * (point[d] - query[d]);
            }

            if (distance < distances[^1])
            {
                int at = found.Length - 1;
                for (; at > 0 && distances[at - 1] > distance; at--)
                {
                    (distances[at], found[at]) = (distances[at - 1], found[at - 1]);
                }

                (distances[at], found[at]) = (distance, points.Order[i]);
            }
        }
    }

    /// <summary>The coordinate with the greatest variance, over at most about a thousand of the points.</summary>
    private int WidestAxis(int first, int end)
    {
        int stride = 1 + ((end - first) / 1000),
            widest = 0;
        double most = -1;
        for (int d = 0; d < points.Dimensions; d++)
        {
            double sum = 0,
                squares = 0,
                count = 0;
            for (int i = first; i < end; i += stride, count++)
            {
                double value = points[i][d] - points[first][d];
                (sum, squares) = (sum + value, squares + (value * value));
            }

            double spread = squares - (sum * sum / count);
            (widest, most) = spread > most ? (d, spread) : (widest, most);
        }

        return widest;
    }
}
