using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using LtlPlan.Workspace;

namespace LtlPlan.Benchmarks;

/// <summary>
/// A peer that labels row by row, up to the first hit. It reads the cells as packed bits, which stay in the cache, and
/// has no bounds checks.
/// </summary>
internal abstract class RowLoop(int rowCount)
{
    protected bool[] Labels { get; } = new bool[rowCount];

    public (double Milliseconds, bool[] Labels) Label(CellSet occupied, int threads)
    {
        double milliseconds = Workload.Milliseconds(() =>
            Parallel.ForEach(
                Partitioner.Create(0, Labels.Length, 4096),
                new ParallelOptions { MaxDegreeOfParallelism = threads },
                rows => Label(occupied, rows.Item1, rows.Item2)
            )
        );
        return (milliseconds, Labels);
    }

    protected abstract void Label(CellSet occupied, int first, int end);
}

/// <summary>The paper's algorithm: a row is a list of cells.</summary>
internal sealed class CsrLoop(CsrMatrix matrix) : RowLoop(matrix.RowCount)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override unsafe void Label(CellSet occupied, int first, int end)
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

/// <summary>The strongest simple peer: a row is a list of 64-cell words, each an index and a mask.</summary>
internal sealed class WordLoop : RowLoop
{
    private readonly int[] rowOffsets,
        wordIndices;
    private readonly ulong[] wordMasks;

    public WordLoop(CsrMatrix matrix)
        : base(matrix.RowCount)
    {
        List<int> indices = [];
        List<ulong> masks = [];
        rowOffsets = new int[matrix.RowCount + 1];
        for (int row = 0; row < matrix.RowCount; rowOffsets[++row] = indices.Count)
        {
            foreach (int cell in matrix.Row(row))
            {
                if (indices.Count == rowOffsets[row] || indices[^1] != cell >> 6)
                {
                    indices.Add(cell >> 6);
                    masks.Add(0);
                }

                masks[^1] |= 1UL << cell;
            }
        }

        (wordIndices, wordMasks) = ([.. indices], [.. masks]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override unsafe void Label(CellSet occupied, int first, int end)
    {
        fixed (
            int* offsets = rowOffsets,
                indices = wordIndices
        )
        fixed (
            ulong* masks = wordMasks,
                cells = occupied.Words
        )
        {
            for (int row = first; row < end; row++)
            {
                nint word = offsets[row],
                    last = offsets[row + 1];
                while (word < last && (cells[indices[word]] & masks[word]) == 0)
                {
                    word++;
                }

                Labels[row] = word < last;
            }
        }
    }
}
