using System.Numerics;

namespace LtlPlan.Workspace;

/// <summary>
/// The matrix of swept cells in the compressed layout that the labelers read. It holds just what its
/// <see cref="CsrMatrix"/> holds, and is smallest when neighbouring rows meet the same cells. It never changes.
/// </summary>
public sealed class TiledMatrix
{
    private readonly Lazy<long> entryCount;

    internal TiledMatrix(Tile[] tiles, int rowCount, int columnCount)
    {
        (Tiles, RowCount, ColumnCount) = (tiles, rowCount, columnCount);
        entryCount = new(() => tiles.AsParallel().Sum(tile => tile.CountCells()));
    }

    /// <summary>The number of rows: transitions.</summary>
    public int RowCount { get; }

    /// <summary>The number of columns: cells.</summary>
    public int ColumnCount { get; }

    /// <summary>The number of true entries.</summary>
    public long EntryCount => entryCount.Value;

    /// <summary>The memory that the matrix takes.</summary>
    public long Bytes => Tiles.Sum(tile => (long)tile.BlockLength * sizeof(ulong));

    internal Tile[] Tiles { get; }

    /// <summary>Compresses a matrix.</summary>
    public static TiledMatrix From(CsrMatrix matrix) =>
        Build(
            matrix.RowCount,
            matrix.ColumnCount,
            () =>
                (row, cells) =>
                {
                    foreach (int column in matrix.Row(row))
                    {
                        cells.Add(column >> 6, 1UL << column);
                    }
                },
            _ => { },
            CancellationToken.None
        );

    /// <summary>The whole matrix as compressed sparse rows, at four bytes an entry.</summary>
    public CsrMatrix ToCsr() => ToCsr(0, RowCount);

    /// <summary>Some rows as compressed sparse rows, with fewer than 2^31 entries between them.</summary>
    public CsrMatrix ToCsr(int firstRow, int rowCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstRow);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)rowCount, (long)RowCount - firstRow, nameof(rowCount));
        long[] offsets = new long[rowCount + 1];
        ForEach(firstRow, rowCount, (row, _, mask) => offsets[row + 1] += BitOperations.PopCount(mask));
        for (int row = 0; row < rowCount; row++)
        {
            offsets[row + 1] += offsets[row];
        }

        if (offsets[^1] > Array.MaxLength)
        {
            throw new ArgumentOutOfRangeException(nameof(rowCount), "These rows have too many entries for one array.");
        }

        int[] columns = GC.AllocateUninitializedArray<int>((int)offsets[^1]);
        long[] next = [.. offsets];
        ForEach(firstRow, rowCount, (row, word, mask) =>
        {
            long at = next[row];
            for (; mask != 0; mask &= mask - 1)
            {
                columns[at++] = (word * 64) + BitOperations.TrailingZeroCount(mask);
            }

            next[row] = at;
        });
        return new CsrMatrix(offsets, columns, ColumnCount);
    }

    /// <summary>
    /// Builds tiles on all cores. Each thread calls <paramref name="newFiller"/> once, and its result per row.
    /// </summary>
    internal static TiledMatrix Build(
        int rowCount,
        int columnCount,
        Func<Action<int, SparseCells>> newFiller,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        var tiles = new Tile[TileCount(rowCount)];
        var arena = new TileArena();
        int done = 0;
        Cores.For(
            tiles.Length,
            () => (Builder: new TileBuilder(columnCount, arena), Fill: newFiller()),
            (tile, worker) =>
            {
                for (int row = tile * Tile.RowCount; row < Math.Min(rowCount, (tile + 1L) * Tile.RowCount); row++)
                {
                    worker.Fill(row, worker.Builder.Row);
                    worker.Builder.EndRow();
                }

                tiles[tile] = worker.Builder.EndTile();
                progress((double)Interlocked.Increment(ref done) / tiles.Length);
            },
            cancellation
        );
        return new TiledMatrix(tiles, rowCount, columnCount);
    }

    internal static int TileCount(int rowCount) => (int)((rowCount + (Tile.RowCount - 1L)) / Tile.RowCount);

    private void ForEach(int firstRow, int rowCount, Action<int, int, ulong> visit) =>
        Parallel.For(firstRow / Tile.RowCount, TileCount(firstRow + rowCount), tile => Tiles[tile]
                .ForEach(
                    (row, word, mask) =>
                    {
                        row += (tile * Tile.RowCount) - firstRow;
                        if ((uint)row < (uint)rowCount)
                        {
                            visit(row, word, mask);
                        }
                    }
                ));
}
