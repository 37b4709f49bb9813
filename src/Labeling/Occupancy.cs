using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>
/// For one block of a proposition, a bit for each word that has any occupied cell, and for each that has all.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct BlockSummary(ulong Any, ulong All);

/// <summary>A proposition as the kernel reads it: its cells, and a summary of each block of 64 words.</summary>
internal sealed class Occupancy(CellSet cells)
{
    public CellSet Cells { get; set; } = cells;

    public BlockSummary[] Blocks { get; } = new BlockSummary[CellSet.BlockCount(cells.Capacity)];

    /// <summary>Brings a block's summary up to date with its cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Summarise(int block)
    {
        ReadOnlySpan<ulong> words = Cells.Block(block);
        if (words[0] is 0 or ulong.MaxValue && !words.ContainsAnyExcept(words[0]))
        {
            Blocks[block] = new BlockSummary(words[0], words[0]);
            return;
        }

        ulong empty = 0,
            full = 0;
        for (int word = 0; word < words.Length; word += 2)
        {
            // A last word that has no partner stands in for it.
            Vector128<ulong> pair =
                word + 1 < words.Length ? Vector128.Create(words[word..]) : Vector128.Create(words[word]);
            empty |= (ulong)Vector128.IsZero(pair).ExtractMostSignificantBits() << word;
            full |= (ulong)Vector128.IsZero(~pair).ExtractMostSignificantBits() << word;
        }

        Blocks[block] = new BlockSummary(~empty, full);
    }
}
