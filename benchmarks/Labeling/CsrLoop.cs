using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using LtlPlan.Workspace;

namespace LtlPlan.Benchmarks;

/// <summary>The paper's algorithm on all cores: each row's columns in turn, up to the first that is occupied.</summary>
internal sealed class CsrLoop(CsrMatrix matrix)
{
    public bool[] Labels { get; } = new bool[matrix.RowCount];

    /// <summary>It reads the cells as packed bits, which stay in the cache, and has no bounds checks.</summary>
    public void Label(CellSet occupied) =>
        Parallel.ForEach(Partitioner.Create(0, matrix.RowCount, 4096), rows => Label(occupied, rows.Item1, rows.Item2));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Label(CellSet occupied, int first, int end)
    {
        fixed (long* offsets = matrix.RowOffsets.Span)
        fixed (int* columns = matrix.Columns.Span)
        fixed (ulong* cells = occupied.Words)
        {
            for (int row = first; row < end; row++)
            {
                int* column = columns + offsets[row],
                    last = columns + offsets[row + 1];
                while (column < last && ((cells[*column >> 6] >> *column) & 1) == 0)
                {
                    column++;
                }

                Labels[row] = column < last;
            }
        }
    }
}
