using System.Numerics;
using System.Runtime.InteropServices;

namespace LtlPlan.Workspace;

/// <summary>512 rows of a <see cref="TiledMatrix"/>, stored by the 64-cell words that they meet.</summary>
/// <remarks>
/// Each such word is an entry. One block of 64-bit values, which starts on a cache line, holds in turn
/// <see cref="Rows"/>, <see cref="Heads"/>, <see cref="Unions"/> and <see cref="Masks"/>.
/// </remarks>
internal sealed class Tile
{
    public const int RowCount = 512;

    /// <summary>The 64-bit lanes in a vector with a bit per row.</summary>
    public const int Lanes = RowCount / 64;

    private const int Line = 8;

    private readonly ulong[] storage;
    private readonly int start;

    /// <summary>A tile whose <see cref="Block"/> the caller fills.</summary>
    public Tile(int entryCount, int maskCount)
    {
        (EntryCount, MaskCount) = (entryCount, maskCount);

        // The spare line at the end lets a vector load run past the last mask.
        storage = GC.AllocateUninitializedArray<ulong>(BlockLength + (2 * Line), pinned: true);
        start = (int)(-(long)Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & 63) / sizeof(ulong);
    }

    public int EntryCount { get; }

    public int MaskCount { get; }

    public int BlockLength => ((Lanes + 2) * EntryCount) + MaskCount;

    public Span<ulong> Block => storage.AsSpan(start, BlockLength);

    /// <summary>Per entry, <see cref="Lanes"/> lanes with a bit for each row that meets the word.</summary>
    public Span<ulong> Rows => Block[..(Lanes * EntryCount)];

    /// <summary>Per entry, the word's index in the low half, and where its masks start in the high half.</summary>
    public Span<ulong> Heads => Block.Slice(Lanes * EntryCount, EntryCount);

    /// <summary>Per entry, the cells of the word that any row meets.</summary>
    public Span<ulong> Unions => Block.Slice((Lanes + 1) * EntryCount, EntryCount);

    /// <summary>Per entry, and per row that meets its word in rising order, the cells of the word that the row meets.</summary>
    public Span<ulong> Masks => Block[((Lanes + 2) * EntryCount)..];

    /// <summary>The number of true entries in the tile's rows.</summary>
    public long CountCells()
    {
        long count = 0;
        foreach (ulong mask in Masks)
        {
            count += BitOperations.PopCount(mask);
        }

        return count;
    }

    /// <summary>Whether every index stays in range, which the labelers rely on without checking.</summary>
    public bool IsWellFormed(int wordCount, int rowCount)
    {
        long next = 0;
        for (int entry = 0; entry < EntryCount; entry++)
        {
            ulong head = Heads[entry];
            if ((uint)head >= wordCount || (long)(head >> 32) != next)
            {
                return false;
            }

            ReadOnlySpan<ulong> lanes = Rows.Slice(entry * Lanes, Lanes);
            for (int lane = 0; lane < Lanes; lane++)
            {
                next += BitOperations.PopCount(lanes[lane]);
                if (lanes[lane] != 0 && (lane * 64) + BitOperations.Log2(lanes[lane]) >= rowCount)
                {
                    return false;
                }
            }
        }

        return next == MaskCount;
    }

    /// <summary>Calls <paramref name="visit"/> with each row, word and mask, in rising order of the words.</summary>
    public void ForEach(Action<int, int, ulong> visit)
    {
        foreach (int entry in Enumerable.Range(0, EntryCount).OrderBy(e => (uint)Heads[e]))
        {
            ReadOnlySpan<ulong> masks = Masks;
            int word = (int)(uint)Heads[entry], next = (int)(Heads[entry] >> 32);
            for (int lane = 0; lane < Lanes; lane++)
            {
                for (ulong rows = Rows[(entry * Lanes) + lane]; rows != 0; rows &= rows - 1)
                {
                    visit((lane * 64) + BitOperations.TrailingZeroCount(rows), word, masks[next++]);
                }
            }
        }
    }
}
