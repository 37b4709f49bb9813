using System.Numerics;

namespace LtlPlan.Abstraction;

/// <summary>Points that are sorted in place by halving them again and again.</summary>
internal sealed class PointList(float[] points, int dimensions)
{
    private const int PointsPerThread = 1 << 16;

    /// <summary>The number that each point had at first.</summary>
    public int[] Order { get; } = [.. Enumerable.Range(0, points.Length / dimensions)];

    public int Count => Order.Length;

    public int Dimensions => dimensions;

    public Span<float> this[int position] => points.AsSpan(position * dimensions, dimensions);

    /// <summary>Where a range is split. Its first part holds a power of two of points.</summary>
    public static int Middle(int first, int end) => first + (1 << BitOperations.Log2((uint)(end - first - 1)));

    /// <summary>
    /// Splits ranges down to a size that is a power of two, so that each aligned run of points is compact.
    /// </summary>
    /// <param name="leafSize">That size.</param>
    /// <param name="chooseAxis">The coordinate to split a range by. It is called from any thread.</param>
    /// <param name="onSplit">Is told the middle and the coordinate of each split.</param>
    public void Bisect(int leafSize, Func<int, int, int> chooseAxis, Action<int, int>? onSplit = null)
    {
        void Split(int first, int end)
        {
            if (end - first <= leafSize)
            {
                return;
            }

            int axis = chooseAxis(first, end),
                middle = Middle(first, end);
            Select(first, end - 1, middle, axis);
            onSplit?.Invoke(middle, axis);
            if (end - first > PointsPerThread)
            {
                Parallel.Invoke(() => Split(first, middle), () => Split(middle, end));
                return;
            }

            Split(first, middle);
            Split(middle, end);
        }

        Split(0, Count);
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
        Span<float> a = this[i],
            b = this[j];
        for (int d = 0; d < a.Length; d++)
        {
            (a[d], b[d]) = (b[d], a[d]);
        }
    }
}
