using System.Numerics;

namespace LtlPlan.Workspace;

/// <summary>
/// Fills an area by the even-odd rule, a word at a time. Each crossing of a row flips the rest of that row in its word,
/// and a sweep to the right carries the flips on, so crossings need no sorting.
/// </summary>
internal sealed class ParityFill(Grid grid, WordShape shape)
{
    private readonly ulong[] flips = new ulong[grid.X.Count / shape.Width * (grid.Y.Count / shape.Height)];
    private readonly int wordsPerBand = grid.X.Count / shape.Width,
        widthBits = BitOperations.Log2((uint)shape.Width),
        heightBits = BitOperations.Log2((uint)shape.Height);
    private CellRange crossedColumns = CellRange.None,
        crossedRows = CellRange.None;

    /// <summary>Notes that a boundary crosses a row just before a column.</summary>
    /// <param name="row">A row that is to be filled.</param>
    /// <param name="column">Any column.</param>
    /// <param name="columns">The columns that are to be filled, in whole words.</param>
    public void Cross(int row, int column, CellRange columns)
    {
        int nearest = Math.Min(Math.Max(column, columns.First), columns.Last);
        crossedColumns = crossedColumns.Join(new CellRange(nearest, nearest));
        crossedRows = crossedRows.Join(new CellRange(row, row));
        if (column <= columns.Last)
        {
            flips[Slot(nearest, row)] ^= shape.Run(row, nearest & (shape.Width - 1), shape.Width);
        }
    }

    /// <summary>Adds the cells that lie after an odd number of crossings, and forgets the crossings.</summary>
    public void FillInside(SparseCells cells) => Fill(crossedColumns, crossedRows, 0, cells);

    /// <summary>Adds the other cells of some whole words, and forgets the crossings.</summary>
    public void FillOutside(CellRange columns, CellRange rows, SparseCells cells) =>
        Fill(columns, rows, shape.Full, cells);

    private void Fill(CellRange columns, CellRange rows, ulong start, SparseCells cells)
    {
        for (int row = rows.First & -shape.Height; row <= rows.Last; row += shape.Height)
        {
            ulong carried = start;
            for (int column = columns.First & -shape.Width; column <= columns.Last; column += shape.Width)
            {
                ref ulong flipped = ref flips[Slot(column, row)];
                ulong mask = carried ^ flipped;
                if (flipped != 0)
                {
                    (carried, flipped) = (shape.RowsEndingIn(mask), 0);
                }

                if (mask != 0)
                {
                    cells.Add(shape.WordAt(column, row), mask);
                }
            }
        }

        crossedColumns = crossedRows = CellRange.None;
    }

    private int Slot(int column, int row) => ((row >> heightBits) * wordsPerBand) + (column >> widthBits);
}
