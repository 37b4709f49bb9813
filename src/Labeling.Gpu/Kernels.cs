using ILGPU;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>
/// Both kernels set bit (firstRow + r) of plane p when row r of a part shares a cell with proposition p. The grid's
/// second axis is the proposition, so one launch serves them all. The planes lie end to end and start out as zeros.
/// </summary>
internal static class Kernels
{
    public const int ThreadsPerTile = Teams * Tile.Lanes;

    private const int Teams = 8;

    /// <summary>
    /// The paper's kernel: a group reads a row in strides, so that neighbouring threads read neighbouring columns. The
    /// last stride may be partial, every thread reaches the barriers, and a hit by any thread stops the whole group.
    /// The group learns of a hit from the label itself, since a barrier that votes is an optional part of OpenCL.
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
            long word = WordOf(firstRow + row, labelWords);
            bool found = false;
            for (int stride = offsets[row]; stride < end && !found; stride += Group.DimX)
            {
                if (Group.IdxX < end - stride)
                {
                    int column = columns[stride + Group.IdxX];
                    uint hit = (uint)(occupied[cells + (column >> 6)] >> (column & 63)) & 1;
                    Add(ref labels[word], hit << (row & 31));
                }

                Group.Barrier();
                found = ((labels[word] >> (row & 31)) & 1) != 0;
                Group.Barrier();
            }
        }
    }

    /// <summary>
    /// <see cref="ThreadsPerTile"/> threads share a tile: its entries are dealt out to teams, and each thread of a team
    /// takes one lane of 64 rows. An entry is so looked at by one team alone, whose threads read neighbouring bits. For
    /// each tile, <paramref name="offsets"/> holds where its block starts and its number of entries.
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
        int threads = (((rowCount - 1) / Tile.RowCount) + 1) * ThreadsPerTile;
        for (int thread = ILGPU.Grid.GlobalIndex.X; thread < threads; thread += ILGPU.Grid.DimX * Group.DimX)
        {
            int tile = thread / ThreadsPerTile,
                lane = thread % Tile.Lanes;
            int rows = offsets[2 * tile],
                count = offsets[(2 * tile) + 1];
            int heads = rows + (Tile.Lanes * count),
                unions = heads + count;
            ulong found = 0;
            for (int entry = thread / Tile.Lanes % Teams; entry < count; entry += Teams)
            {
                ulong head = blocks[heads + entry],
                    union = blocks[unions + entry],
                    hit = occupied[cells + (int)head] & union;
                int lanes = rows + (entry * Tile.Lanes);
                if (hit != 0 && (blocks[lanes + lane] & ~found) != 0)
                {
                    long vectors = (64L * (unions + count)) + (8 * (long)(head >> 32));
                    found |= hit == union ? blocks[lanes + lane] : RowsHit(blocks, lanes, lane, vectors, union, hit);
                }
            }

            long word = WordOf(firstRow + (tile * Tile.RowCount) + (64 * lane), labelWords);
            Add(ref labels[word], (uint)found);
            Add(ref labels[word + 1], (uint)(found >> 32));
        }
    }

    /// <summary>The rows of a lane that meet some cells of an entry, whose vectors start at a given bit.</summary>
    private static ulong RowsHit(ArrayView<ulong> blocks, int lanes, int lane, long vectors, ulong union, ulong hit)
    {
        int before = 0,
            meeting = 0;
        for (int other = 0; other < Tile.Lanes; other++)
        {
            int inLane = IntrinsicMath.PopCount(blocks[lanes + other]);
            before += other < lane ? inLane : 0;
            meeting += inLane;
        }

        ulong packed = 0;
        for (; hit != 0; hit &= hit - 1)
        {
            long at = vectors + (8 * Tile.Stride(meeting) * IntrinsicMath.PopCount(union & ~hit & (hit - 1))) + before;
            int word = (int)(at >> 6),
                shift = (int)(at & 63);
            packed |= (blocks[word] >> shift) | (blocks[word + 1] << 1 << (63 - shift));
        }

        ulong found = 0;
        for (ulong places = blocks[lanes + lane]; places != 0; places &= places - 1, packed >>= 1)
        {
            found |= (packed & 1) != 0 ? places & ~(places - 1) : 0;
        }

        return found;
    }

    /// <summary>The word of 32 labels that holds a row's, for this group's proposition.</summary>
    private static long WordOf(int row, int labelWords) => ((long)ILGPU.Grid.IdxY * labelWords) + (row >> 5);

    private static void Add(ref uint labels, uint rows)
    {
        if (rows != 0)
        {
            Atomic.Or(ref labels, rows);
        }
    }
}
