namespace LtlPlan.Workspace;

/// <summary>Finds the cells that a body meets at any instant of a motion. One serves one thread.</summary>
internal sealed class Sweeper(Grid grid, Body body)
{
    // Strides are so short that their hull is too wide by about this share of a cell at most.
    private const double Looseness = 0.1;

    private readonly PlaneScan scan = new(grid);
    private readonly Layers layers = new(grid);
    private readonly Point2[] buffer = new Point2[6 * body.Shapes.Max(part => part.Points.Length)];
    private readonly double tolerance = Looseness * Math.Min(grid.X.Step, grid.Y.Step);

    /// <summary>Adds the swept cells of a motion that <see cref="Grid.Holds(Workspace.Sweep)"/>.</summary>
    public void Sweep(Motion motion, SparseCells cells)
    {
        MotionBounds bounds = motion.Bounds;
        double longest = Math.Min(
            Math.Sqrt(tolerance / bounds.Deviation(body.Lever, 1)),
            5 * tolerance / (bounds.YawRate * body.Lever)
        );
        IReadOnlyList<double> corners = motion.Corners;
        Pose pose = motion.PoseAt(0);
        double from = 0;
        int corner = 0;
        do
        {
            while (corner < corners.Count && corners[corner] <= from)
            {
                corner++;
            }

            double until = Math.Min(corner < corners.Count ? corners[corner] : double.MaxValue, motion.Duration);
            int slice = 0;
            if (grid.Time is { } time)
            {
                const double Rounding = PlaneScan.Slack / 10;
                slice = time.Nearest(motion.StartTime + from + Rounding);
                double sliceEnd = time.Cell(slice).Max - motion.StartTime;
                until = until > sliceEnd + (2 * Rounding) ? sliceEnd : until;
            }

            SweepSmooth(motion, bounds, longest, from, until, ref pose, slice, cells);
            from = until;
        } while (from < motion.Duration);
    }

    private void SweepSmooth(
        Motion motion,
        in MotionBounds bounds,
        double longest,
        double from,
        double until,
        ref Pose pose,
        int slice,
        SparseCells cells
    )
    {
        int count = (int)Math.Clamp(Math.Ceiling((until - from) / longest), 1, 4096);
        if (grid.Z is { } height)
        {
            count = Math.Max(count, (int)Math.Min(4096, Math.Abs(motion.PoseAt(until).Z - pose.Z) / height.Step));
        }

        for (int i = 0; i < count; i++)
        {
            double to = double.Lerp(from, until, (i + 1.0) / count);
            var stride = new Stride(double.Lerp(from, until, (double)i / count), pose, to, motion.PoseAt(to));
            SweepStride(stride, bounds, slice, cells);
            pose = stride.End;
        }
    }

    private void SweepStride(in Stride stride, in MotionBounds bounds, int slice, SparseCells cells)
    {
        scan.Cells.Clear();
        foreach (ConvexShape part in body.Shapes)
        {
            scan.AddConvex(
                stride.Hull(part, default, buffer),
                part.Radius + bounds.Deviation(body.Lever, stride.Seconds)
            );
        }

        var (lowest, highest) = Layers.Meeting(grid.Z, stride.Heights(body, bounds));
        for (int level = lowest; level <= highest; level++)
        {
            int offset = layers.Offset(level, slice);
            foreach (int word in scan.Cells.UsedWords)
            {
                cells.Add(word | (offset >> 6), scan.Cells[word] << offset);
            }
        }
    }
}
