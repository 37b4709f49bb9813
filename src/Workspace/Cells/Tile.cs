using System.Numerics;
using System.Runtime.InteropServices;

namespace LtlPlan.Workspace;

/// <summary>512 rows of a <see cref="TiledMatrix"/>, stored by the 64-cell words that they meet.</summary>
/// <remarks>
/// Each such word is an entry, in rising order. One block of 64-bit values, which starts on a cache line, holds in turn
/// <see cref="Rows"/>, <see cref="Heads"/>, <see cref="Unions"/> and <see cref="Vectors"/>.
/// </remarks>
internal sealed class Tile
{
    public const int RowCount = 512;

    /// <summary>The 64-bit lanes in a vector with a bit per row.</summary>
    public const int Lanes = RowCount / 64;

    private readonly ulong[] storage;
    private readonly int start;

    /// <summary>A tile whose <see cref="Block"/> the caller fills.</summary>
    public Tile(TileArena arena, int entryCount, int vectorBytes)
    {
        (EntryCount, VectorBytes) = (entryCount, vectorBytes);
        (storage, start) = arena.Take(BlockLength);
    }

    public int EntryCount { get; }

    public int VectorBytes { get; }

    public int BlockLength => (int)BlockLengthOf(EntryCount, VectorBytes);

    public Span<ulong> Block => storage.AsSpan(start, BlockLength);

    /// <summary>Per entry, <see cref="Lanes"/> lanes with a bit for each row that meets the word.</summary>
    public Span<ulong> Rows => Block[..(Lanes * EntryCount)];

    /// <summary>
    /// Per entry, the word's index in the low half, and the byte at which its vectors start in the high half.
    /// </summary>
    public Span<ulong> Heads => Block.Slice(Lanes * EntryCount, EntryCount);

    /// <summary>Per entry, the cells of the word that any row meets.</summary>
    public Span<ulong> Unions => Block.Slice((Lanes + 1) * EntryCount, EntryCount);

    /// <summary>
    /// Per entry, and per cell of its union in rising order, a vector of whole bytes. It has a bit for each row that
    /// meets the word, in rising order, which is set when that row meets the cell.
    /// </summary>
    public Span<byte> Vectors => MemoryMarshal.AsBytes(Block[((Lanes + 2) * EntryCount)..])[..VectorBytes];

    public static long BlockLengthOf(int entryCount, int vectorBytes) =>
        ((Lanes + 2L) * entryCount) + ((vectorBytes + 7L) / 8);

    /// <summary>The bytes in each vector of a word that so many rows meet.</summary>
    public static int Stride(int rowCount) => (rowCount + 7) >> 3;

    /// <summary>The number of true entries in the tile's rows.</summary>
    public long CountCells()
    {
        long count = 0;
        foreach (ulong bits in Block[((Lanes + 2) * EntryCount)..])
        {
            count += BitOperations.PopCount(bits);
        }

        return count;
    }

    /// <summary>Whether every index stays in range, which the labelers rely on without checking.</summary>
    public bool IsWellFormed(int wordCount, int rowCount)
    {
        ReadOnlySpan<ulong> rows = Rows,
            heads = Heads,
            unions = Unions;
        long next = 0;
        for (int entry = 0; entry < EntryCount; entry++)
        {
            int meeting = 0;
            for (int lane = 0; lane < Lanes; lane++)
            {
                ulong bits = rows[(entry * Lanes) + lane];
                meeting += BitOperations.PopCount(bits);
                if (rowCount < RowCount && bits != 0 && (lane * 64) + BitOperations.Log2(bits) >= rowCount)
                {
                    return false;
                }
            }

            if (
                (uint)heads[entry] >= wordCount
                || (long)(heads[entry] >> 32) != next
                || unions[entry] == 0
                || (entry > 0 && (uint)heads[entry] <= (uint)heads[entry - 1])
            )
            {
                return false;
            }

            next += Stride(meeting) * BitOperations.PopCount(unions[entry]);
        }

        return next == VectorBytes;
    }

    /// <summary>
    /// Calls <paramref name="visit"/> with each row, word and the row's cells in it, in rising order of the words.
    /// </summary>
    public void ForEach(Action<int, int, ulong> visit)
    {
        Span<ulong> masks = stackalloc ulong[RowCount];
        Span<int> rows = stackalloc int[RowCount];
        for (int entry = 0; entry < EntryCount; entry++)
        {
            int count = 0;
            for (int lane = 0; lane < Lanes; lane++)
            {
                for (ulong bits = Rows[(entry * Lanes) + lane]; bits != 0; bits &= bits - 1)
                {
                    (rows[count], masks[count++]) = ((lane * 64) + BitOperations.TrailingZeroCount(bits), 0);
                }
            }

            ReadOnlySpan<byte> vector = Vectors[(int)(Heads[entry] >> 32)..];
            for (ulong cells = Unions[entry]; cells != 0; cells &= cells - 1, vector = vector[Stride(count)..])
            {
                for (int rank = 0, cell = BitOperations.TrailingZeroCount(cells); rank < count; rank++)
                {
                    masks[rank] |= (ulong)((vector[rank >> 3] >> (rank & 7)) & 1) << cell;
                }
            }

            for (int rank = 0; rank < count; rank++)
            {
                visit(rows[rank], (int)(uint)Heads[entry], masks[rank]);
            }
        }
    }
}
