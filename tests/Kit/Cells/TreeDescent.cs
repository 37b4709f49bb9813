using LtlPlan.Workspace;

namespace LtlPlan.Testing;

/// <summary>The z-order index by the paper's Algorithm 1, with its slips corrected.</summary>
public static class TreeDescent
{
    /// <summary>
    /// Halves the axes in turn, each as often as it has bits, and notes on which side the point lies.
    /// </summary>
    public static int IndexOf(IReadOnlyList<Axis> axes, IReadOnlyList<double> point)
    {
        var ranges = axes.Select(axis => (Low: axis.Lower, High: axis.Upper, Left: axis.Bits)).ToArray();
        int index = 0;
        for (int a = 0; ranges.Any(range => range.Left > 0); a = (a + 1) % ranges.Length)
        {
            var (low, high, left) = ranges[a];
            if (left > 0)
            {
                double pivot = (low + high) / 2;
                index = (2 * index) + (point[a] >= pivot ? 1 : 0);
                ranges[a] = point[a] >= pivot ? (pivot, high, left - 1) : (low, pivot, left - 1);
            }
        }

        return index;
    }
}
