using System.Numerics;

namespace LtlPlan.Workspace;

/// <summary>A set of cells, one bit each: a column of the paper's matrix P.</summary>
public sealed class CellSet
{
    internal const int BlockCells = 64 * 64;

    /// <summary>An empty set over cells numbered from 0 up to <paramref name="capacity"/>.</summary>
    public CellSet(int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(capacity);
        Capacity = capacity;
        Bits = new ulong[(capacity + 63L) / 64];
    }

    /// <summary>A set with the given cells.</summary>
    public CellSet(int capacity, IEnumerable<int> cells)
        : this(capacity)
    {
        foreach (int cell in cells)
        {
            Add(cell);
        }
    }

    /// <summary>The number of cells in the grid.</summary>
    public int Capacity { get; }

    /// <summary>The number of cells in the set.</summary>
    public int Count => Bits.Sum(BitOperations.PopCount);

    /// <summary>The set as words: cell c is bit c % 64 of word c / 64.</summary>
    public ReadOnlySpan<ulong> Words => Bits;

    internal ulong[] Bits { get; }

    /// <summary>Whether a cell is in the set.</summary>
    public bool Contains(int cell) => (uint)cell < (uint)Capacity && ((Bits[cell >> 6] >> cell) & 1) != 0;

    /// <summary>Adds a cell.</summary>
    public void Add(int cell)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cell, (uint)Capacity, nameof(cell));
        Bits[cell >> 6] |= 1UL << cell;
    }

    /// <summary>Removes all cells.</summary>
    public void Clear() => Array.Clear(Bits);

    /// <summary>The number of blocks, of 64 words each, that so many cells take.</summary>
    internal static int BlockCount(int capacity) => (int)((capacity + (BlockCells - 1L)) / BlockCells);

    /// <summary>The words of a block. The last block may be short.</summary>
    internal Span<ulong> Block(int block) => Bits.AsSpan(64 * block, Math.Min(64, Bits.Length - (64 * block)));
}
