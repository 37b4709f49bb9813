using System.Runtime.InteropServices;

namespace LtlPlan.Workspace;

/// <summary>Some blocks of a grid's cells, with boxes around them. In z-order, each block is itself a box.</summary>
internal sealed class Window(Grid grid)
{
    private readonly List<int> blocks = [];
    private readonly Box[] bySlice = [.. Enumerable.Repeat(Box.None, grid.Time?.Count ?? 1)];
    private readonly Place?[] places = new Place?[CellSet.BlockCount(grid.CellCount)];

    public ReadOnlySpan<int> Blocks => CollectionsMarshal.AsSpan(blocks);

    public CellRange Columns { get; private set; } = CellRange.None;

    public CellRange Rows { get; private set; } = CellRange.None;

    public CellRange Slices { get; private set; } = CellRange.None;

    public static Window Whole(Grid grid)
    {
        var whole = new Window(grid);
        whole.blocks.AddRange(Enumerable.Range(0, whole.places.Length));
        whole.Cover(whole.PlaceOf(0, grid.CellCount - 1));
        return whole;
    }

    /// <summary>A box around the blocks' cells in one slice of time, with room for the slack of shapes.</summary>
    public ref readonly Box Around(int slice) => ref bySlice[slice];

    public void Add(int block)
    {
        int first = block * CellSet.BlockCells;
        blocks.Add(block);
        Cover(places[block] ??= PlaceOf(first, Math.Min(first + CellSet.BlockCells, grid.CellCount) - 1));
    }

    public void Clear()
    {
        blocks.Clear();
        Array.Fill(bySlice, Box.None);
        Columns = Rows = Slices = CellRange.None;
    }

    private void Cover(Place place)
    {
        (Columns, Rows, Slices) = (Columns.Join(place.Columns), Rows.Join(place.Rows), Slices.Join(place.Slices));
        Box box = new Box(grid.X.Cells(place.Columns), grid.Y.Cells(place.Rows)).Grown(2 * PlaneScan.Slack);
        for (int slice = place.Slices.First; slice <= place.Slices.Last; slice++)
        {
            bySlice[slice] = bySlice[slice].Join(box);
        }
    }

    private Place PlaceOf(int firstCell, int lastCell)
    {
        CellRange Along(int axis) => new(grid.Coordinate(axis, firstCell), grid.Coordinate(axis, lastCell));
        return new Place(Along(0), Along(1), grid.Time is null ? new CellRange(0, 0) : Along(grid.Axes.Count - 1));
    }

    private readonly record struct Place(CellRange Columns, CellRange Rows, CellRange Slices);
}
