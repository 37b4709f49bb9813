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
        perY,
        rowHeight;
    private readonly WordShape shape;
    private readonly ParityFill parity;

    // The span of each row that the current convex shape covers.
    private readonly double[] left,
        right;
    private CellRange columns,
        rows;
    private Box bounds;

    public PlaneScan(Grid grid)
    {
        (x, y, shape) = (grid.X, grid.Y, new WordShape(grid));
        (perX, perY, rowHeight, parity) = (1 / x.Step, 1 / y.Step, y.Step, new ParityFill(grid, shape));
        (left, right) = (new double[y.Count], new double[y.Count]);
        Cells = new SparseCells(grid.CellCount);
        Limit(new CellRange(0, x.Count - 1), new CellRange(0, y.Count - 1));
    }

    /// <summary>The cells found so far, numbered as in the layer at height 0 and time 0.</summary>
    public SparseCells Cells { get; }

    /// <summary>From now on, finds only the cells in these columns and rows, which make up whole words.</summary>
    public void Limit(CellRange columnRange, CellRange rowRange)
    {
        (columns, rows) = (columnRange, rowRange);
        bounds = new Box(x.Cells(columns), y.Cells(rows)).Grown(2 * Slack);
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
            AddSpan(row, new Interval(left[row], right[row]));
        }
    }

    /// <summary>
    /// Whether a part of an area's boundary within a box can matter: by passing through the cells that are looked for,
    /// or by crossing their rows to the left of them.
    /// </summary>
    public bool MayNeed(in Box box) => box.Y.Meets(bounds.Y) && box.X.Min <= bounds.X.Max;

    /// <summary>
    /// Ends an area whose edges have been added. A cell meets it when an edge passes through the cell, or when the
    /// cell's centre is inside by the even-odd rule, or for an area that lies outside its edges, is not.
    /// </summary>
    public void FillArea(bool outside) => parity.Fill(columns, rows, outside, Cells);

    /// <summary>Adds the cells of an area's edge, and notes where it crosses the centre lines of rows.</summary>
    public void AddEdge(Point2 a, Point2 b)
    {
        var edge = Edge.Joining(a, b);
        var (first, last) = rows.Clip(RowsOf(edge, Slack));
        bool isInSight = Interval.Between(edge.Low.X, edge.High.X).Grown(Slack).Meets(bounds.X);
        for (int row = first; row <= last; row++)
        {
            double bottom = y.Lower + (row * rowHeight),
                centre = bottom + (rowHeight / 2);
            if (isInSight)
            {
                AddSpan(row, edge.Between(bottom - Slack, bottom + rowHeight + Slack).Grown(Slack));
            }

            if (edge.Low.Y <= centre && centre < edge.High.Y)
            {
                parity.Cross(row, Clamp(((edge.At(centre) - x.Lower) * perX) + 0.5, x.Count + 1), columns);
            }
        }
    }

    private void WidenBySegment(Point2 a, Point2 b, double pad)
    {
        var edge = Edge.Joining(a, b);
        var (first, last) = RowsOf(edge, pad);
        for (int row = first; row <= last; row++)
        {
            double low = y.Lower + (row * rowHeight) - pad;
            var (from, to) = edge.Between(low, low + rowHeight + (2 * pad));
            Widen(row, from - pad, to + pad);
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

    private void AddSpan(int row, Interval span)
    {
        if (span.Min > x.Upper || span.Max < x.Lower)
        {
            return;
        }

        var (first, last) = columns.Clip(new CellRange(Column(span.Min), Column(span.Max)));
        for (int width = shape.Width; first <= last;)
        {
            int start = first & -width,
                end = Math.Min(last + 1, start + width);
            Cells.Add(shape.WordAt(start, row), shape.Run(row, first - start, end - start));
            first = end;
        }
    }

    private CellRange RowsOf(in Edge edge, double pad) =>
        edge.High.Y + pad < y.Lower || edge.Low.Y - pad > y.Upper
            ? CellRange.None
            : new CellRange(Row(edge.Low.Y - pad), Row(edge.High.Y + pad));

    private int Row(double value) => Clamp((value - y.Lower) * perY, y.Count);

    private int Column(double value) => Clamp((value - x.Lower) * perX, x.Count);

    private static int Clamp(double cells, int count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(cells, 0), count - 1));

    /// <summary>A segment, from its lower end to its higher.</summary>
    private readonly record struct Edge(Point2 Low, Point2 High)
    {
        private readonly double slope = (High.X - Low.X) / (High.Y - Low.Y);

        public static Edge Joining(Point2 a, Point2 b) => a.Y <= b.Y ? new(a, b) : new(b, a);

        /// <summary>Its x at a y from the lower end's up to before the higher end's.</summary>
        public double At(double y) => y > Low.Y ? Low.X + ((y - Low.Y) * slope) : Low.X;

        /// <summary>The x that it covers within a strip of y. If it is all but level, that is all of it.</summary>
        public Interval Between(double bottom, double top)
        {
            bool level = High.Y - Low.Y < 1e-9;
            double enter = level ? Low.X : At(bottom),
                leave = level || top >= High.Y ? High.X : At(top);
            return new Interval(double.MinNative(enter, leave), double.MaxNative(enter, leave));
        }
    }
}
