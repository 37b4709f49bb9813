using System.Numerics;

namespace LtlPlan.Abstraction;

/// <summary>
/// A k-d tree that splits the widest coordinate. The left side of a split always holds a power of two of points, so
/// each aligned run of <see cref="Order"/> is one compact box.
/// </summary>
internal sealed class KdTree
{
    private readonly float[] points;
    private readonly int dimensions,
        leafSize;

    // Indexed by the split's position in the order, divided by the leaf size.
    private readonly (int Axis, float Value)[] splits;

    /// <summary>Takes over <paramref name="points"/>, and rearranges it. The leaf size is a power of two.</summary>
    public KdTree(float[] points, int dimensions, int leafSize)
    {
        (this.points, this.dimensions, this.leafSize) = (points, dimensions, leafSize);
        Order = [.. Enumerable.Range(0, points.Length / dimensions)];
        splits = new (int, float)[(Order.Length / leafSize) + 1];
        Split(0, Order.Length);
    }

    /// <summary>The points' numbers, leaf by leaf.</summary>
    public int[] Order { get; }

    /// <summary>The nearest points, nearest first, as many as fit.</summary>
    public Span<int> Nearest(ReadOnlySpan<float> query, Span<int> found)
    {
        found = found[..Math.Min(found.Length, Order.Length)];
        Span<float> distances = stackalloc float[found.Length];
        distances.Fill(float.PositiveInfinity);
        if (!found.IsEmpty)
        {
            Search(0, Order.Length, query, found, distances);
        }

        int missing = distances.IndexOf(float.PositiveInfinity);
        return missing < 0 ? found : found[..missing];
    }

    private static int Middle(int first, int end) => first + (1 << BitOperations.Log2((uint)(end - first - 1)));

    private void Search(int first, int end, ReadOnlySpan<float> query, Span<int> found, Span<float> distances)
    {
        if (end - first > leafSize)
        {
            int middle = Middle(first, end);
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
            ReadOnlySpan<float> point = points.AsSpan(i * dimensions, query.Length);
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

                (distances[at], found[at]) = (distance, Order[i]);
            }
        }
    }

    private void Split(int first, int end)
    {
        if (end - first <= leafSize)
        {
            return;
        }

        int axis = WidestAxis(first, end),
            middle = Middle(first, end);
        Select(first, end - 1, middle, axis);
        splits[middle / leafSize] = (axis, points[(middle * dimensions) + axis]);
        if (end - first > 1 << 16)
        {
            Parallel.Invoke(() => Split(first, middle), () => Split(middle, end));
            return;
        }

        Split(first, middle);
        Split(middle, end);
    }

    /// <summary>The coordinate with the greatest variance, over at most about a thousand of the points.</summary>
    private int WidestAxis(int first, int end)
    {
        int stride = 1 + ((end - first) / 1000),
            widest = 0;
        double most = -1;
        for (int d = 0; d < dimensions; d++)
        {
            double sum = 0,
                squares = 0,
                count = 0;
            for (int i = first; i < end; i += stride, count++)
            {
                double value = points[(i * dimensions) + d] - points[(first * dimensions) + d];
                (sum, squares) = (sum + value, squares + (value * value));
            }

            double spread = squares - (sum * sum / count);
            (widest, most) = spread > most ? (d, spread) : (widest, most);
        }

        return widest;
    }

    /// <summary>
    /// Hoare's selection: leaves no greater point before <paramref name="nth"/>, and no smaller one after it.
    /// </summary>
    private void Select(int low, int high, int nth, int axis)
    {
        while (low < high)
        {
            float pivot = points[(nth * dimensions) + axis];
            int i = low,
                j = high;
            while (i <= j)
            {
                for (; points[(i * dimensions) + axis] < pivot; i++) { }

                for (; points[(j * dimensions) + axis] > pivot; j--) { }

                if (i <= j)
                {
                    Swap(i++, j--);
                }
            }

            (low, high) = (j < nth ? i : low, nth < i ? j : high);
        }
    }

    private void Swap(int i, int j)
    {
        (Order[i], Order[j]) = (Order[j], Order[i]);
        Span<float> a = points.AsSpan(i * dimensions, dimensions),
            b = points.AsSpan(j * dimensions, dimensions);
        for (int d = 0; d < a.Length; d++)
        {
            (a[d], b[d]) = (b[d], a[d]);
        }
    }
}
