using System.Numerics;
using System.Runtime.InteropServices;

namespace LtlPlan.Workspace;

/// <summary>
/// Finds the cells of one layer of a grid that planar shapes meet, row by row. Coordinates are the grid's own, and
/// what lies beyond the grid, or beyond the part of it that the scan is limited to, is left out.
/// </summary>
internal sealed class PlaneScan
{
    /// <summary>Shapes are grown by this many metres, so that rounding never loses a cell.</summary>
    public const double Slack = 1e-6;

    private readonly Axis x,
        y;
    private readonly double perX,
        perY;
    private readonly int[] spreadX,
        spreadY;

    // A word holds wordWidth neighbours along x; prefix[n] is the mask of the first n.
    private readonly int wordWidth;
    private readonly ulong[] prefix;

    // The span of each row that the current convex shape covers.
    private readonly double[] left,
        right;
    private readonly List<long> crossings = [];
    private CellRange columns,
        rows;
    private Box bounds;

    public PlaneScan(Grid grid)
    {
        (x, y, spreadX, spreadY) = (grid.X, grid.Y, grid.Spread(0), grid.Spread(1));
        (perX, perY) = (1 / x.Step, 1 / y.Step);
        wordWidth = 1 << BitOperations.PopCount((uint)spreadX[^1] & 63);
        prefix = new ulong[wordWidth + 1];
        for (int i = 0; i < wordWidth; i++)
        {
            prefix[i + 1] = prefix[i] | (1UL << spreadX[i]);
        }

        (left, right) = (new double[y.Count], new double[y.Count]);
        Cells = new SparseCells(grid.CellCount);
        Limit(new CellRange(0, x.Count - 1), new CellRange(0, y.Count - 1));
    }

    /// <summary>The cells found so far, numbered as in the layer at height 0 and time 0.</summary>
    public SparseCells Cells { get; }

    /// <summary>From now on, finds only the cells in these columns and rows.</summary>
    public void Limit(CellRange columnRange, CellRange rowRange)
    {
        (columns, rows) = (columnRange, rowRange);
        bounds = new Box(x.Cells(columns), y.Cells(rows)).Grown(Slack);
    }

    /// <summary>Adds the cells within <paramref name="radius"/> of a convex polygon.</summary>
    public void AddConvex(ReadOnlySpan<Point2> polygon, double radius)
    {
        Box box = Box.Around(polygon).Grown(radius + Slack);
        if (!box.Meets(bounds) || !box.Meets(new Box(x.Range, y.Range)))
        {
            return;
        }

        int first = Row(box.Y.Min),
            last = Row(box.Y.Max);
        for (int row = first; row <= last; row++)
        {
            (left[row], right[row]) = (double.PositiveInfinity, double.NegativeInfinity);
        }

        // A square margin is quicker than a round one, and hardly wider while it is small.
        bool round = radius * Math.Max(perX, perY) > 0.5;
        for (int i = 0, h = polygon.Length - 1; i < polygon.Length; h = i++)
        {
            Point2 a = polygon[h],
                b = polygon[i];
            if (!round)
            {
                WidenBySegment(a, b, radius + Slack);
                continue;
            }

            WidenByDisc(b, radius + Slack);
            if (a != b)
            {
                Point2 outward = new Point2(b.Y - a.Y, a.X - b.X) * (radius / (b - a).Length);
                WidenBySegment(a + outward, b + outward, Slack);
            }
        }

        (first, last) = rows.Clip(new CellRange(first, last));
        for (int row = first; row <= last; row++)
        {
            if (left[row] <= x.Upper && right[row] >= x.Lower)
            {
                AddRun(row, Column(left[row]), Column(right[row]));
            }
        }
    }

    /// <summary>
    /// Adds the cells that meet the area within closed rings, by the even-odd rule, or the area outside.
    /// </summary>
    public void AddArea(Point2[][] rings, in Pose origin, bool outside)
    {
        // A cell meets the area when the boundary passes through it or its centre is inside.
        crossings.Clear();
        foreach (Point2[] ring in rings)
        {
            Point2 a = origin.Locate(ring[0]);
            foreach (Point2 next in ring.AsSpan(1))
            {
                Point2 b = origin.Locate(next);
                if (Interval.Between(a.Y, b.Y).Grown(Slack).Meets(bounds.Y))
                {
                    AddConvex([a, b], 0);
                    AddCrossings(a, b);
                }

                a = b;
            }
        }

        for (long row = rows.First; outside && row <= rows.Last; row++)
        {
            crossings.Add(row << 32);
            crossings.Add((row << 32) + x.Count);
        }

        Span<long> sorted = CollectionsMarshal.AsSpan(crossings);
        sorted.Sort();
        for (int i = 0; i < sorted.Length; i += 2)
        {
            AddRun((int)(sorted[i] >> 32), (int)sorted[i], (int)sorted[i + 1] - 1);
        }
    }

    /// <summary>
    /// Notes, for each row whose centre line the segment crosses, the first column to the right of it.
    /// </summary>
    private void AddCrossings(Point2 a, Point2 b)
    {
        var (first, last) = rows.Clip(new CellRange(Row(Math.Min(a.Y, b.Y)), Row(Math.Max(a.Y, b.Y))));
        for (int row = first; row <= last; row++)
        {
            double centre = y.Lower + ((row + 0.5) / perY);
            if ((a.Y > centre) != (b.Y > centre))
            {
                double at = a.X + ((centre - a.Y) / (b.Y - a.Y) * (b.X - a.X));
                crossings.Add(((long)row << 32) + (long)Math.Clamp(((at - x.Lower) * perX) + 0.5, 0, x.Count));
            }
        }
    }

    private void WidenBySegment(Point2 a, Point2 b, double pad)
    {
        if (a.Y > b.Y)
        {
            (a, b) = (b, a);
        }

        if (b.Y + pad < y.Lower || a.Y - pad > y.Upper)
        {
            return;
        }

        double slope = (b.X - a.X) / (b.Y - a.Y),
            step = y.Step;
        bool level = b.Y - a.Y < 1e-9;
        for (int row = Row(a.Y - pad), last = Row(b.Y + pad); row <= last; row++)
        {
            double low = y.Lower + (row * step) - pad,
                high = low + step + (2 * pad);
            double enter = level || low <= a.Y ? a.X : a.X + ((low - a.Y) * slope);
            double leave = level || high >= b.Y ? b.X : a.X + ((high - a.Y) * slope);
            Widen(row, double.MinNative(enter, leave) - pad, double.MaxNative(enter, leave) + pad);
        }
    }

    private void WidenByDisc(Point2 centre, double radius)
    {
        for (int row = Row(centre.Y - radius), last = Row(centre.Y + radius); row <= last; row++)
        {
            Interval strip = y.Cell(row);
            double gap = Math.Max(0, Math.Max(strip.Min - centre.Y, centre.Y - strip.Max));
            if (gap <= radius)
            {
                double half = Math.Sqrt((radius * radius) - (gap * gap));
                Widen(row, centre.X - half, centre.X + half);
            }
        }
    }

    private void Widen(int row, double from, double to)
    {
        left[row] = double.MinNative(left[row], from);
        right[row] = double.MaxNative(right[row], to);
    }

    private void AddRun(int row, int first, int last)
    {
        int rest = spreadY[row];
        (first, last) = columns.Clip(new CellRange(first, last));
        while (first <= last)
        {
            int start = first & -wordWidth,
                end = Math.Min(last + 1, start + wordWidth);
            Cells.Add((spreadX[start] | rest) >> 6, (prefix[end - start] ^ prefix[first - start]) << rest);
            first = end;
        }
    }

    private int Row(double value) => Clamp((value - y.Lower) * perY, y.Count);

    private int Column(double value) => Clamp((value - x.Lower) * perX, x.Count);

    private static int Clamp(double cells, int count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(cells, 0), count - 1));
}
