using ILGPU;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling.Gpu;

/// <summary>How a kernel wants a run of tiles laid out on the device.</summary>
internal interface ILayout<T>
    where T : unmanaged
{
    Action<ArrayView<int>, ArrayView<T>, ArrayView<ulong>, ArrayView<uint>, int, int, int, int> Kernel { get; }

    /// <summary>The number of values that a tile takes.</summary>
    long Size(Tile tile);

    int RowsPerGroup(int groupSize);

    (int[] Offsets, T[] Values) Pack(TiledMatrix matrix, int firstRow, int rowCount);
}

internal sealed class CsrLayout : ILayout<int>
{
    public Action<ArrayView<int>, ArrayView<int>, ArrayView<ulong>, ArrayView<uint>, int, int, int, int> Kernel =>
        Kernels.Csr;

    public long Size(Tile tile) => tile.CountCells();

    public int RowsPerGroup(int groupSize) => 1;

    public (int[] Offsets, int[] Values) Pack(TiledMatrix matrix, int firstRow, int rowCount)
    {
        CsrMatrix csr = matrix.ToCsr(firstRow, rowCount);
        return ([.. csr.RowOffsets.ToArray().Select(offset => checked((int)offset))], csr.Columns.ToArray());
    }
}

internal sealed class TiledLayout : ILayout<ulong>
{
    public Action<ArrayView<int>, ArrayView<ulong>, ArrayView<ulong>, ArrayView<uint>, int, int, int, int> Kernel =>
        Kernels.Tiled;

    public long Size(Tile tile) => tile.BlockLength;

    public int RowsPerGroup(int groupSize) => groupSize * Tile.RowCount / Kernels.ThreadsPerTile;

    public (int[] Offsets, ulong[] Values) Pack(TiledMatrix matrix, int firstRow, int rowCount)
    {
        Tile[] tiles = matrix.Tiles[(firstRow / Tile.RowCount)..TiledMatrix.TileCount(firstRow + rowCount)];
        int[] offsets = new int[2 * tiles.Length];

        // The kernel may read a word past the last vector.
        ulong[] blocks = new ulong[tiles.Sum(tile => tile.BlockLength) + 1];
        for (int t = 0, start = 0; t < tiles.Length; start += tiles[t++].BlockLength)
        {
            (offsets[2 * t], offsets[(2 * t) + 1]) = (start, tiles[t].EntryCount);
            tiles[t].Block.CopyTo(blocks.AsSpan(start));
        }

        return (offsets, blocks);
    }
}
