namespace LtlPlan.Workspace;

/// <summary>
/// A workspace in the plane, optionally with height and time, cut into cells that are numbered in z-order.
/// </summary>
/// <remarks>
/// A cell's index interleaves the bits of its coordinates from the top, in the order x, y, z, time. That is a descent
/// of the tree that halves the axes in turn; an axis that has run out of bits is passed over.
/// </remarks>
public sealed class Grid
{
    /// <summary>A grid has at most 2^MaxBits cells.</summary>
    public const int MaxBits = 28;

    private readonly Axis[] axes;
    private readonly int[][] spreads;

    /// <summary>A grid of two to four dimensions.</summary>
    public Grid(Axis x, Axis y, Axis? z = null, Axis? time = null)
    {
        (X, Y, Z, Time) = (x, y, z, time);
        axes = [.. new[] { x, y, z, time }.OfType<Axis>()];
        if (!axes.All(a => a.Bits is >= 0 and <= MaxBits && a.Lower < a.Upper && double.IsFinite(a.Upper - a.Lower)))
        {
            throw new ArgumentException("Each axis needs a finite range, lower below upper, and 0 or more bits.");
        }

        int bits = axes.Sum(a => a.Bits);
        if (bits > MaxBits)
        {
            throw new ArgumentException($"The grid has 2^{bits} cells, past the limit of 2^{MaxBits}.");
        }

        CellCount = 1 << bits;
        spreads = [.. axes.Select(a => new int[a.Count])];
        for (int level = 1; bits > 0; level++)
        {
            for (int a = 0; a < axes.Length; a++)
            {
                if (level <= axes[a].Bits)
                {
                    bits--;
                    for (int c = 0; c < axes[a].Count; c++)
                    {
                        spreads[a][c] |= ((c >> (axes[a].Bits - level)) & 1) << bits;
                    }
                }
            }
        }
    }

    /// <summary>The first axis of the plane.</summary>
    public Axis X { get; }

    /// <summary>The second axis of the plane.</summary>
    public Axis Y { get; }

    /// <summary>Height, if the grid has it.</summary>
    public Axis? Z { get; }

    /// <summary>Time, if the grid has it.</summary>
    public Axis? Time { get; }

    /// <summary>The axes that the grid has, in the order x, y, z, time.</summary>
    public IReadOnlyList<Axis> Axes => axes;

    /// <summary>The number of cells.</summary>
    public int CellCount { get; }

    private Region Outside =>
        field ??= Region
            .Rectangle(X.Lower, Y.Lower, X.Upper, Y.Upper)
            .Between(Z?.Lower ?? double.NegativeInfinity, Z?.Upper ?? double.PositiveInfinity)
            .Complement();

    /// <summary>The index of the cell with these coordinates, one per axis.</summary>
    public int IndexOf(params ReadOnlySpan<int> cell)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cell.Length, axes.Length, nameof(cell));
        int index = 0;
        for (int a = 0; a < axes.Length; a++)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cell[a], (uint)axes[a].Count, nameof(cell));
            index |= spreads[a][cell[a]];
        }

        return index;
    }

    /// <summary>The index of the cell that holds a point, or -1 outside the grid.</summary>
    public int IndexAt(params ReadOnlySpan<double> point)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(point.Length, axes.Length, nameof(point));
        int index = 0;
        for (int a = 0; a < axes.Length; a++)
        {
            if (!axes[a].Range.Contains(point[a]))
            {
                return -1;
            }

            index |= spreads[a][axes[a].Nearest(point[a])];
        }

        return index;
    }

    /// <summary>The coordinates of a cell: the inverse of <see cref="IndexOf"/>.</summary>
    public int[] CellOf(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)CellCount, nameof(index));
        return [.. spreads.Select((_, axis) => Coordinate(axis, index))];
    }

    /// <summary>Whether a sweep stays within the grid, so that cells can stand for all of it.</summary>
    public bool Holds(Sweep sweep)
    {
        static bool Within(Axis? axis, Interval range, double slack = 0) =>
            axis is not { } a || (a.Lower - slack <= range.Min && range.Max <= a.Upper + slack);

        Extent extent = sweep.Extent;
        return Within(Time, extent.Time, PlaneScan.Slack / 10)
            && (
                (Within(X, extent.Plane.X) && Within(Y, extent.Plane.Y) && Within(Z, extent.Z))
                || !Outside.IsTouchedBy(sweep)
            );
    }

    /// <summary>The same answer, without a sweep for a motion that is far from the edges of a planar grid.</summary>
    internal bool Holds(Body body, Motion motion) =>
        (Z is null && Time is null && IsFarInside(body, motion)) || Holds(new Sweep(body, motion));

    /// <summary>For each coordinate along an axis, its share of the index.</summary>
    internal int[] Spread(int axis) => spreads[axis];

    /// <summary>One coordinate of a cell.</summary>
    internal int Coordinate(int axis, int index) => Array.BinarySearch(spreads[axis], index & spreads[axis][^1]);

    private bool IsFarInside(Body body, Motion motion)
    {
        Box box = Box.Around(motion.PoseAt(0).Position).Join(Box.Around(motion.PoseAt(motion.Duration).Position));
        IReadOnlyList<double> corners = motion.Corners;
        for (int i = 0; i < corners.Count; i++)
        {
            box = box.Join(Box.Around(motion.PoseAt(corners[i]).Position));
        }

        box = box.Grown(body.Reach + motion.Bounds.Deviation(body.Lever, motion.Duration) + (2 * Sweep.Tolerance));
        return X.Lower < box.X.Min && box.X.Max < X.Upper && Y.Lower < box.Y.Min && box.Y.Max < Y.Upper;
    }
}
