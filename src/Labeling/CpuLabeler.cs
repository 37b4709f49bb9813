using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>How the CPU labeler runs. Every choice gives the same labels.</summary>
public sealed record CpuLabelerSettings
{
    /// <summary>128, 256 or 512. The default is the widest that .NET finds the processor runs at full speed.</summary>
    public int VectorBits { get; init; } =
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    /// <summary>The number of threads. The default is one per core.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>The vectorised, multi-threaded labeler.</summary>
public sealed class CpuLabeler : ILabeler
{
    // Threads take this many tiles at a time, so that they seldom meet at the counter.
    private const int TilesPerTurn = 16;

    private readonly TiledMatrix matrix;
    private readonly CpuLabelerSettings settings;
    private readonly int[][] scratch;
    private readonly BlockIndex index;
    private readonly int blockCount;
    private BlockSummary[] summaries = [];
    private int nextTile;

    /// <summary>A labeler for a matrix, which it shares and does not copy.</summary>
    public CpuLabeler(TiledMatrix matrix, CpuLabelerSettings? settings = null)
    {
        (this.matrix, this.settings) = (matrix, settings ??= new());
        if (settings.VectorBits is not (128 or 256 or 512) || settings.Threads < 1)
        {
            throw new ArgumentException(
                "Vectors have 128, 256 or 512 bits, and there is at least one thread.",
                nameof(settings)
            );
        }

        int entries = matrix.Tiles.Select(tile => tile.EntryCount).DefaultIfEmpty().Max();
        int threads = Math.Min(settings.Threads, 1 + (matrix.Tiles.Length / TilesPerTurn));
        scratch = [.. Enumerable.Range(0, threads).Select(_ => new int[(3 * entries) + 32])];
        (index, blockCount) = (new BlockIndex(matrix), (int)((matrix.ColumnCount + 4095L) / 4096));
    }

    /// <inheritdoc/>
    public string Name => $"CPU, {settings.VectorBits}-bit vectors, {settings.Threads} threads";

    /// <inheritdoc/>
    public void Label(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        labels.RequireFit(matrix.RowCount, matrix.ColumnCount, occupied);
        if (summaries.Length < blockCount * occupied.Count)
        {
            summaries = new BlockSummary[blockCount * occupied.Count];
        }

        for (int p = 0; p < occupied.Count; p++)
        {
            BlockSummary.Summarise(occupied[p].Words, summaries.AsSpan(p * blockCount, blockCount));
        }

        nextTile = 0;
        Parallel.For(0, scratch.Length, thread =>
        {
            switch (settings.VectorBits)
            {
                case 512:
                    Work<Vectors512>(occupied, labels, scratch[thread]);
                    break;
                case 256:
                    Work<Vectors256>(occupied, labels, scratch[thread]);
                    break;
                default:
                    Work<Vectors128>(occupied, labels, scratch[thread]);
                    break;
            }
        });
    }

    /// <summary>Does nothing: the labeler holds only managed memory.</summary>
    public void Dispose() { }

    /// <summary>All propositions take their turn on a tile while it is in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Work<TVectors>(IReadOnlyList<CellSet> occupied, Labels labels, int[] room)
        where TVectors : struct, IVectors
    {
        Tile[] tiles = matrix.Tiles;
        for (int first; (first = Interlocked.Add(ref nextTile, TilesPerTurn) - TilesPerTurn) < tiles.Length;)
        {
            for (int tile = first; tile < Math.Min(tiles.Length, first + TilesPerTurn); tile++)
            {
                int next = Math.Min(tile + 1, tiles.Length - 1);
                for (int p = 0; p < occupied.Count; p++)
                {
                    fixed (
                        ulong* cells = occupied[p].Words,
                            plane = labels.Plane(p),
                            rows = index.Rows
                    )
                    fixed (BlockSummary* blocks = summaries)
                    fixed (int* lists = room)
                    {
                        TileKernel<TVectors>.Expect(tiles[next], index.Of(next), blocks + (p * blockCount));
                        TileKernel<TVectors>.Label(
                            tiles[tile],
                            index.Of(tile),
                            rows + ((long)index.First[tile] * Tile.Lanes),
                            blocks + (p * blockCount),
                            cells,
                            plane + (tile * Tile.Lanes),
                            lists
                        );
                    }
                }
            }
        }
    }
}
