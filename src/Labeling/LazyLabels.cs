using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>
/// The labels of some regions, found when they are asked for. A round labels the transitions that are wanted by then,
/// and rasterises only the blocks that their tiles meet. One serves one thread, and owns its labeler.
/// </summary>
/// <remarks>Only the CPU's labeler can label some rows alone. Any other makes the whole product at once.</remarks>
internal sealed class LazyLabels : IDisposable
{
    // A round costs as much as labeling about this many more tiles in it. When rounds have cost as much as the whole
    // product, the rest is labelled at once, so reading every label costs about twice the product at most.
    private const int RoundCost = 4;

    // Each window costs a pass over the regions' outlines, so after so many the rest of the grid is taken at once.
    private const int MaxWindows = 8;

    private readonly ILabeler labeler;
    private readonly CpuLabeler? cpu;
    private readonly Rasteriser rasteriser;
    private readonly Window window;
    private readonly List<Occupancy> occupied = [];

    // A bit for each transition, in whole tiles.
    private readonly ulong[] known,
        wanted;

    // A bit for each tile that has a wanted transition.
    private readonly ulong[] wantedTiles;
    private readonly int[] round;
    private readonly bool[] isRasterised;
    private Labels labels;
    private Region[] regions = [];
    private Frame frame = Frame.World;
    private int spent,
        windows;

    public LazyLabels(Grid grid, int transitionCount, ILabeler labeler)
    {
        int tiles = TiledMatrix.TileCount(transitionCount);
        (this.labeler, rasteriser, window) = (labeler, new Rasteriser(grid), new Window(grid));
        (known, wanted) = (new ulong[tiles * Tile.Lanes], new ulong[tiles * Tile.Lanes]);
        (wantedTiles, round) = (new ulong[(tiles + 63) / 64], new int[tiles]);
        isRasterised = new bool[CellSet.BlockCount(grid.CellCount)];
        labels = new Labels(transitionCount, 0);
        cpu = labeler as CpuLabeler ?? (labeler as IHasCpuLabeler)?.Cpu;
        if (cpu is { Matrix: var matrix })
        {
            labels.RequireFit(matrix.RowCount, matrix.ColumnCount, []);
            ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.ColumnCount, grid.CellCount, nameof(labeler));
        }
    }

    /// <summary>The time spent on finding occupied cells, and on labeling, since <see cref="Reset"/> began.</summary>
    public (TimeSpan Rasterise, TimeSpan Label) Times { get; private set; }

    /// <summary>Whether a transition that has been required shares a cell with a region.</summary>
    public bool this[int transition, int region] => labels[transition, region];

    /// <summary>Forgets all labels, and takes new regions, with the grid at a frame.</summary>
    public void Reset(Region[] newRegions, Frame newFrame)
    {
        long began = Stopwatch.GetTimestamp();
        (regions, frame, spent, windows) = (newRegions, newFrame, 0, 0);
        if (labels.PropositionCount != regions.Length)
        {
            labels = new Labels(labels.TransitionCount, regions.Length);
            occupied.Clear();
            occupied.AddRange(regions.Select(_ => new Occupancy(new CellSet(rasteriser.Grid.CellCount))));
        }

        Array.Fill(known, cpu is null ? ulong.MaxValue : 0);
        Array.Clear(wanted);
        Array.Clear(wantedTiles);
        Array.Clear(isRasterised);
        Times = (default, Stopwatch.GetElapsedTime(began));
        if (cpu is null)
        {
            Rasterise(null, []);
            began = Stopwatch.GetTimestamp();
            labeler.Label([.. occupied.Select(each => each.Cells)], labels);
            Times = (Times.Rasterise, Times.Label + Stopwatch.GetElapsedTime(began));
        }
    }

    /// <summary>Adds transitions to the next round.</summary>
    public void Expect(ReadOnlySpan<int> transitions)
    {
        foreach (int transition in transitions)
        {
            Want(transition >> 6, 1UL << transition);
        }
    }

    /// <summary>Makes a transition's labels known. One that nobody expected brings its whole tile with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Require(int transition)
    {
        if (((known[transition >> 6] >> transition) & 1) == 0)
        {
            LabelRound(transition);
        }
    }

    public void Dispose() => labeler.Dispose();

    private void Want(int lane, ulong rows)
    {
        rows &= ~known[lane];
        wanted[lane] |= rows;
        wantedTiles[lane / Tile.Lanes / 64] |= (rows != 0 ? 1UL : 0) << (lane / Tile.Lanes);
    }

    private void WantTiles(int first, int end)
    {
        for (int lane = first * Tile.Lanes; lane < end * Tile.Lanes; lane++)
        {
            Want(lane, ulong.MaxValue);
        }
    }

    private void LabelRound(int transition)
    {
        long began = Stopwatch.GetTimestamp();
        TimeSpan before = Times.Rasterise;
        if (spent > round.Length)
        {
            WantTiles(0, round.Length);
        }
        else if (((wanted[transition >> 6] >> transition) & 1) == 0)
        {
            WantTiles(transition / Tile.RowCount, (transition / Tile.RowCount) + 1);
        }

        Memory<int> tiles = TakeWantedTiles();
        Rasterise(windows < MaxWindows ? cpu!.Index : null, tiles.Span);
        cpu!.Label(tiles, wanted, occupied, labels);
        foreach (int tile in tiles.Span)
        {
            RowSet.Of(known)[tile].Add(RowSet.Of(wanted)[tile]);
            RowSet.Of(wanted)[tile] = default;
        }

        spent += RoundCost + tiles.Length;
        Times = (Times.Rasterise, Times.Label + Stopwatch.GetElapsedTime(began) - (Times.Rasterise - before));
    }

    private Memory<int> TakeWantedTiles()
    {
        int count = 0;
        for (int word = 0; word < wantedTiles.Length; word++)
        {
            for (ref ulong bits = ref wantedTiles[word]; bits != 0; bits &= bits - 1)
            {
                round[count++] = (64 * word) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return round.AsMemory(0, count);
    }

    /// <summary>Rasterises the missing blocks that the tiles meet, or with no index, all missing blocks.</summary>
    private void Rasterise(BlockIndex? index, ReadOnlySpan<int> tiles)
    {
        long began = Stopwatch.GetTimestamp();
        window.Clear();
        for (int block = 0; index is null && block < isRasterised.Length; block++)
        {
            Include(block);
        }

        for (int i = 0; index is not null && i < tiles.Length; i++)
        {
            foreach (ref readonly EntryGroup group in index.GroupsOf(tiles[i]))
            {
                Include(group.Block);
            }
        }

        for (int r = 0; !window.Blocks.IsEmpty && r < regions.Length; r++)
        {
            rasteriser.Fill(regions[r], frame, occupied[r].Cells, window);
            foreach (int block in window.Blocks)
            {
                occupied[r].Summarise(block);
            }
        }

        windows += window.Blocks.IsEmpty ? 0 : 1;
        Times = (Times.Rasterise + Stopwatch.GetElapsedTime(began), Times.Label);
    }

    private void Include(int block)
    {
        if (!isRasterised[block])
        {
            isRasterised[block] = true;
            window.Add(block);
        }
    }
}
