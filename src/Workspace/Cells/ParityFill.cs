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
        column = Math.Max(column, columns.First);
        if (column <= columns.Last)
        {
            crossedColumns = crossedColumns.Join(new CellRange(column, column));
            crossedRows = crossedRows.Join(new CellRange(row, row));
            flips[Slot(column, row)] ^= shape.Run(row, column & (shape.Width - 1), shape.Width);
        }
    }

    /// <summary>
    /// Adds the cells of some whole words that lie after an odd number of crossings, or for the outside, an even
    /// number. The crossings are then forgotten.
    /// </summary>
    public void Fill(CellRange columns, CellRange rows, bool outside, SparseCells cells)
    {
        var (firstRow, lastRow) = outside ? rows : crossedRows;
        for (int row = firstRow & -shape.Height; row <= lastRow; row += shape.Height)
        {
            ulong carried = outside ? shape.Full : 0;
            int column = (outside ? columns : crossedColumns).First & -shape.Width;
            for (; column <= (carried == 0 ? crossedColumns : columns).Last; column += shape.Width)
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
