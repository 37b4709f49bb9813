namespace LtlPlan.Workspace;

/// <summary>Turns regions into the cells that they meet, and never misses one. One serves one thread.</summary>
public sealed class Rasteriser(Grid grid)
{
    private readonly Layers layers = new(grid);
    private CellSet target = new(0);

    internal Grid Grid { get; } = grid;

    internal PlaneScan Scan { get; } = new(grid);

    internal Frame Frame { get; private set; } = Frame.World;

    /// <summary>A box around the grid, in the world.</summary>
    internal Extent View { get; private set; }

    internal CellSet Target => target;

    /// <summary>Makes <paramref name="cells"/> the cells that a region meets, when the grid lies at a frame.</summary>
    public void Fill(Region region, Frame frame, CellSet cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Capacity, Grid.CellCount, nameof(cells));
        (target, Frame) = (cells, frame);
        View = new Extent(
            ConvexShape
                .Rectangle(Grid.X.Lower, Grid.Y.Lower, Grid.X.Upper, Grid.Y.Upper)
                .At(frame.Origin)
                .Bounds.Grown(PlaneScan.Slack),
            Grid.Z?.Range ?? Interval.All,
            Grid.Time?.Range.Shifted(frame.Time).Grown(PlaneScan.Slack) ?? Interval.All
        );
        cells.Clear();
        if (region.Extent.Meets(View))
        {
            region.Rasterise(this);
        }
    }

    /// <summary>The slices of time that meet an interval of the world's time.</summary>
    internal (int First, int Last) Slices(Interval time) => Layers.Meeting(Grid.Time, time.Shifted(-Frame.Time));

    /// <summary>The world's time in a slice.</summary>
    internal Interval TimeOf(int slice) =>
        Grid.Time?.Cell(slice).Shifted(Frame.Time).Grown(2 * PlaneScan.Slack) ?? Interval.All;

    /// <summary>Moves the scanned cells into every layer at these heights and slices.</summary>
    internal void Extrude(Interval heights, (int First, int Last) slices)
    {
        var (lowest, highest) = Layers.Meeting(Grid.Z, heights);
        SparseCells cells = Scan.Cells;
        ulong[] bits = target.Bits;
        for (int slice = slices.First; slice <= slices.Last; slice++)
        {
            for (int level = lowest; level <= highest; level++)
            {
                int offset = layers.Offset(level, slice);
                foreach (int word in cells.UsedWords)
                {
                    bits[word | (offset >> 6)] |= cells[word] << offset;
                }
            }
        }

        cells.Clear();
    }
}
