using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>Some rows of a tile: row r is bit r % 64 of lane r / 64.</summary>
[InlineArray(Tile.Lanes)]
internal struct RowSet
{
    private ulong lane;

    public static RowSet Full
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unsafe.BitCast<Vector512<ulong>, RowSet>(Vector512<ulong>.AllBitsSet);
    }

    public readonly int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            BitOperations.PopCount(this[0])
            + BitOperations.PopCount(this[1])
            + BitOperations.PopCount(this[2])
            + BitOperations.PopCount(this[3])
            + BitOperations.PopCount(this[4])
            + BitOperations.PopCount(this[5])
            + BitOperations.PopCount(this[6])
            + BitOperations.PopCount(this[7]);
    }

    /// <summary>Words with a bit per row, seen tile by tile.</summary>
    public static Span<RowSet> Of(Span<ulong> words) => MemoryMarshal.Cast<ulong, RowSet>(words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in RowSet other)
    {
        for (int i = 0; i < Tile.Lanes; i++)
        {
            this[i] |= other[i];
        }
    }

    /// <summary>Puts these rows in the set, but for the exceptions among them, which it takes out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(in RowSet rows, in RowSet except)
    {
        for (int i = 0; i < Tile.Lanes; i++)
        {
            this[i] = (this[i] | rows[i]) & ~except[i];
        }
    }
}

/// <summary>Sets of rows that start out empty, never move, and each fill one cache line.</summary>
internal sealed unsafe class RowSets(int count)
{
    private readonly RowSet[] storage = GC.AllocateArray<RowSet>(count + 1, pinned: true);

    public RowSet* Start =>
        (RowSet*)(((nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(storage)) + 63) & -64);

    public Span<RowSet> All => new(Start, storage.Length - 1);
}
