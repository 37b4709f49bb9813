namespace LtlPlan.Workspace;

/// <summary>Turns regions into the cells that they meet, and never misses one. One serves one thread.</summary>
public sealed class Rasteriser(Grid grid)
{
    private readonly Layers layers = new(grid);
    private CellSet target = new(0);
    private Window window = new(grid);

    internal Grid Grid { get; } = grid;

    internal PlaneScan Scan { get; } = new(grid);

    internal Frame Frame { get; private set; } = Frame.World;

    /// <summary>A box around the wanted cells, in the world.</summary>
    internal Extent View { get; private set; }

    private Window Whole => field ??= Window.Whole(Grid);

    /// <summary>Makes <paramref name="cells"/> the cells that a region meets, when the grid lies at a frame.</summary>
    public void Fill(Region region, Frame frame, CellSet cells) => Fill(region, frame, cells, Whole);

    /// <summary>
    /// The same within the blocks of a window. Other blocks keep their cells, and may gain some that the region meets.
    /// </summary>
    internal void Fill(Region region, Frame frame, CellSet cells, Window part)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Capacity, Grid.CellCount, nameof(cells));
        (target, Frame, window) = (cells, frame, part);
        Scan.Limit(part.Columns, part.Rows);
        var (x, y) = (Grid.X.Cells(part.Columns), Grid.Y.Cells(part.Rows));
        Pose origin = frame.Origin;
        Box plane = Box.Around([
            origin.Place(new(x.Min, y.Min)),
            origin.Place(new(x.Min, y.Max)),
            origin.Place(new(x.Max, y.Min)),
            origin.Place(new(x.Max, y.Max)),
        ]);
        View = new Extent(
            plane.Grown(2 * PlaneScan.Slack),
            Grid.Z?.Range ?? Interval.All,
            TimeOf(part.Slices.First).Join(TimeOf(part.Slices.Last))
        );
        foreach (int block in part.Blocks)
        {
            cells.Block(block).Clear();
        }

        if (region.Extent.Meets(View))
        {
            region.Rasterise(this);
        }
    }

    /// <summary>The wanted slices of time that meet an interval of the world's time.</summary>
    internal CellRange Slices(Interval time) =>
        Layers.Meeting(Grid.Time, time.Shifted(-Frame.Time)).Clip(window.Slices);

    /// <summary>Whether a box, in the grid's coordinates, may meet a wanted cell of a slice.</summary>
    internal bool Wants(int slice, in Box box) => window.Around(slice).Meets(box);

    /// <summary>The world's time in a slice.</summary>
    internal Interval TimeOf(int slice) =>
        Grid.Time?.Cell(slice).Shifted(Frame.Time).Grown(2 * PlaneScan.Slack) ?? Interval.All;

    /// <summary>Moves the scanned cells into every layer at these heights and slices.</summary>
    internal void Extrude(Interval heights, CellRange slices)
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
