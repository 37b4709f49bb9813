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
    // Waking a thread pays once it has about this many tiles to label, counting each proposition.
    private const int TilesPerThread = 256;

    private readonly CpuLabelerSettings settings;
    private readonly ITileKernel?[] kernels;
    private readonly int[] allTiles;
    private readonly List<Occupancy> occupancies = [];

    /// <summary>A labeler for a matrix, which it shares and does not copy.</summary>
    public CpuLabeler(TiledMatrix matrix, CpuLabelerSettings? settings = null)
    {
        (Matrix, this.settings) = (matrix, settings ??= new());
        if (settings.VectorBits is not (128 or 256 or 512) || settings.Threads < 1)
        {
            throw new ArgumentException(
                "Vectors have 128, 256 or 512 bits, and there is at least one thread.",
                nameof(settings)
            );
        }

        Index = BlockIndex.Of(matrix);
        allTiles = [.. Enumerable.Range(0, matrix.Tiles.Length)];
        kernels = new ITileKernel[Math.Min(settings.Threads, 1 + allTiles.Length)];
    }

    /// <inheritdoc/>
    public string Name => $"CPU, {settings.VectorBits}-bit vectors, {settings.Threads} threads";

    internal TiledMatrix Matrix { get; }

    internal BlockIndex Index { get; }

    /// <inheritdoc/>
    public void Label(IReadOnlyList<CellSet> occupied, Labels labels)
    {
        labels.RequireFit(Matrix.RowCount, Matrix.ColumnCount, occupied);
        for (int p = 0; p < occupied.Count; p++)
        {
            if (p == occupancies.Count)
            {
                occupancies.Add(new Occupancy(occupied[p]));
            }

            occupancies[p].Cells = occupied[p];
            for (int block = 0; block < occupancies[p].Blocks.Length; block++)
            {
                occupancies[p].Summarise(block);
            }
        }

        Label(allTiles, [], occupancies, labels);
    }

    /// <summary>Does nothing: the labeler holds only managed memory.</summary>
    public void Dispose() { }

    /// <summary>
    /// Labels the wanted rows of some tiles, as <see cref="ITileKernel.Label"/> does. Threads share out the batches,
    /// and all propositions take their turn on a batch while it is in the cache.
    /// </summary>
    internal void Label(ReadOnlyMemory<int> tiles, ulong[] wanted, List<Occupancy> occupied, Labels labels)
    {
        int next = 0;
        void Work(int thread)
        {
            ITileKernel kernel = kernels[thread] ??= NewKernel();
            for (int size = kernel.BatchSize, first; (first = Interlocked.Add(ref next, size) - size) < tiles.Length;)
            {
                ReadOnlySpan<int> batch = tiles.Span.Slice(first, Math.Min(size, tiles.Length - first));
                for (int p = 0; p < labels.PropositionCount; p++)
                {
                    kernel.Label(batch, RowSet.Of(wanted), occupied[p], RowSet.Of(labels.Plane(p)));
                }
            }
        }

        int threads = (int)Math.Min(kernels.Length, (long)tiles.Length * labels.PropositionCount / TilesPerThread);
        if (threads > 1)
        {
            Parallel.For(0, threads, Work);
        }
        else
        {
            Work(0);
        }
    }

    private ITileKernel NewKernel() =>
        settings.VectorBits switch
        {
            512 => new TileKernel<Vectors512>(Index),
            256 => new TileKernel<Vectors256>(Index),
            _ => new TileKernel<Vectors128>(Index),
        };
}
