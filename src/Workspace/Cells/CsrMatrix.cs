namespace LtlPlan.Workspace;

/// <summary>
/// A Boolean matrix in compressed sparse rows: the paper's M, with a row per transition and a column per cell.
/// </summary>
public sealed class CsrMatrix
{
    private readonly long[] rowOffsets;
    private readonly int[] columns;

    /// <summary>Wraps the two arrays, without copying them.</summary>
    /// <param name="rowOffsets">Where each row starts in <paramref name="columns"/>, and last, its length.</param>
    /// <param name="columns">The column of each true entry, row after row.</param>
    /// <param name="columnCount">The number of columns.</param>
    public CsrMatrix(long[] rowOffsets, int[] columns, int columnCount)
    {
        if (
            rowOffsets is not [0, ..]
            || rowOffsets[^1] != columns.Length
            || rowOffsets.Zip(rowOffsets.Skip(1)).Any(p => p.First > p.Second)
        )
        {
            throw new ArgumentException("Row offsets must rise from 0 to the number of entries.", nameof(rowOffsets));
        }

        if (columns.Length > 0 && (columnCount <= 0 || columns.AsSpan().ContainsAnyExceptInRange(0, columnCount - 1)))
        {
            throw new ArgumentException("A column lies outside the matrix.", nameof(columns));
        }

        (this.rowOffsets, this.columns, ColumnCount) = (rowOffsets, columns, columnCount);
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => rowOffsets.Length - 1;

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>The paper's r.</summary>
    public ReadOnlyMemory<long> RowOffsets => rowOffsets;

    /// <summary>The paper's c.</summary>
    public ReadOnlyMemory<int> Columns => columns;

    /// <summary>A matrix from the true columns of each row.</summary>
    public static CsrMatrix FromRows(IEnumerable<IEnumerable<int>> rows, int columnCount)
    {
        List<long> offsets = [0];
        List<int> entries = [];
        foreach (IEnumerable<int> row in rows)
        {
            entries.AddRange(row.Distinct().Order());
            offsets.Add(entries.Count);
        }

        return new CsrMatrix([.. offsets], [.. entries], columnCount);
    }

    /// <summary>The true columns of a row.</summary>
    public ReadOnlySpan<int> Row(int row) => columns.AsSpan((int)rowOffsets[row]..(int)rowOffsets[row + 1]);
}
