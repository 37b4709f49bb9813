using ILGPU;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>
/// Both kernels set bit (firstRow + r) of plane p when row r of a part shares a cell with proposition p. The grid's
/// second axis is the proposition, so one launch serves them all. The planes lie end to end and start out as zeros.
/// </summary>
internal static class Kernels
{
    /// <summary>
    /// The paper's kernel: a group reads a row in strides, so that neighbouring threads read neighbouring columns. The
    /// last stride may be partial, every thread reaches the barrier, and a hit by any thread stops the whole group.
    /// </summary>
    public static void Csr(
        ArrayView<int> offsets,
        ArrayView<int> columns,
        ArrayView<ulong> occupied,
        ArrayView<uint> labels,
        int firstRow,
        int rowCount,
        int cellWords,
        int labelWords
    )
    {
        long cells = (long)ILGPU.Grid.IdxY * cellWords;
        for (int row = ILGPU.Grid.IdxX; row < rowCount; row += ILGPU.Grid.DimX)
        {
            int end = offsets[row + 1];
            bool found = false;
            for (int stride = offsets[row]; stride < end && !found; stride += Group.DimX)
            {
                bool hit = false;
                if (Group.IdxX < end - stride)
                {
                    int column = columns[stride + Group.IdxX];
                    hit = ((occupied[cells + (column >> 6)] >> (column & 63)) & 1) != 0;
                }

                found = Group.BarrierOr(hit);
            }

            if (found && Group.IdxX == 0)
            {
                Set(labels, labelWords, firstRow + row);
            }
        }
    }

    /// <summary>
    /// A thread per row walks its tile's entries until one hits. A warp's rows share a tile, so they read the same
    /// heads and neighbouring bits. For each tile, <paramref name="offsets"/> holds where its block starts and its
    /// number of entries.
    /// </summary>
    public static void Tiled(
        ArrayView<int> offsets,
        ArrayView<ulong> blocks,
        ArrayView<ulong> occupied,
        ArrayView<uint> labels,
        int firstRow,
        int rowCount,
        int cellWords,
        int labelWords
    )
    {
        long cells = (long)ILGPU.Grid.IdxY * cellWords;
        for (int row = ILGPU.Grid.GlobalIndex.X; row < rowCount; row += ILGPU.Grid.DimX * Group.DimX)
        {
            int tile = row / Tile.RowCount,
                lane = (row % Tile.RowCount) >> 6;
            int rows = offsets[2 * tile],
                count = offsets[(2 * tile) + 1];
            int heads = rows + (Tile.Lanes * count),
                unions = heads + count,
                vectors = unions + count;
            ulong bit = 1UL << (row & 63);
            bool found = false;
            for (int entry = 0; entry < count && !found; entry++)
            {
                ulong head = blocks[heads + entry],
                    hit = occupied[cells + (int)head] & blocks[unions + entry];
                int lanes = rows + (entry * Tile.Lanes);
                if (hit != 0 && (blocks[lanes + lane] & bit) != 0)
                {
                    int rank = IntrinsicMath.PopCount(blocks[lanes + lane] & (bit - 1)),
                        meeting = 0;
                    for (int other = 0; other < Tile.Lanes; other++)
                    {
                        int inLane = IntrinsicMath.PopCount(blocks[lanes + other]);
                        rank += other < lane ? inLane : 0;
                        meeting += inLane;
                    }

                    for (ulong union = blocks[unions + entry]; hit != 0 && !found; hit &= hit - 1)
                    {
                        int cell = IntrinsicMath.PopCount(union & ~hit & (hit - 1));
                        long at = (8 * ((long)(head >> 32) + (cell * Tile.Stride(meeting)))) + rank;
                        found = ((blocks[vectors + (int)(at >> 6)] >> (int)(at & 63)) & 1) != 0;
                    }
                }
            }

            if (found)
            {
                Set(labels, labelWords, firstRow + row);
            }
        }
    }

    private static void Set(ArrayView<uint> labels, int labelWords, int row) =>
        Atomic.Or(ref labels[((long)ILGPU.Grid.IdxY * labelWords) + (row >> 5)], 1u << (row & 31));
}
