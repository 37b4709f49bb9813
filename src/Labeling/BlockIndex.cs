using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>The entries of one tile within one block of 64 words.</summary>
/// <param name="Words">A bit for each word of the block that the tile meets.</param>
/// <param name="Block">The block.</param>
/// <param name="FirstEntry">The entry of the lowest of those words; the others follow it.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Group(ulong Words, int Block, int FirstEntry);

/// <summary>
/// The level above a matrix's words, in one small array for all tiles. With it a query passes over the words of a block
/// together, and reads nothing of a tile that the proposition does not come near.
/// </summary>
internal sealed class BlockIndex
{
    public BlockIndex(TiledMatrix matrix)
    {
        var tiles = matrix.Tiles.AsParallel().AsOrdered().Select(GroupsOf).ToArray();
        First = new int[tiles.Length + 1];
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            First[tile + 1] = First[tile] + tiles[tile].Count;
        }

        Groups = new Group[First[^1]];
        Rows = new ulong[(long)Groups.Length * Tile.Lanes];
        foreach (var (g, (group, rows)) in tiles.SelectMany(groups => groups).Index())
        {
            Groups[g] = group;
            rows.CopyTo(Rows, (long)g * Tile.Lanes);
        }
    }

    /// <summary>Where each tile's groups begin, and last, their number.</summary>
    public int[] First { get; }

    private Group[] Groups { get; }

    /// <summary>Per group, the rows that meet any of its words.</summary>
    public ulong[] Rows { get; }

    public ReadOnlySpan<Group> Of(int tile) => Groups.AsSpan(First[tile]..First[tile + 1]);

    /// <summary>The groups that most rows meet come first, since a hit there settles most of the tile.</summary>
    private static List<(Group Group, ulong[] Rows)> GroupsOf(Tile tile)
    {
        List<(Group Group, ulong[] Rows)> groups = [];
        ReadOnlySpan<ulong> heads = tile.Heads,
            lanes = tile.Rows;
        for (int entry = 0; entry < heads.Length;)
        {
            int first = entry,
                block = (int)((uint)heads[entry] >> 6);
            ulong words = 0;
            ulong[] rows = new ulong[Tile.Lanes];
            for (; entry < heads.Length && (uint)heads[entry] >> 6 == block; entry++)
            {
                words |= 1UL << (int)heads[entry];
                for (int lane = 0; lane < Tile.Lanes; lane++)
                {
                    rows[lane] |= lanes[(entry * Tile.Lanes) + lane];
                }
            }

            groups.Add((new Group(words, block, first), rows));
        }

        return [.. groups.OrderByDescending(group => group.Rows.Sum(System.Numerics.BitOperations.PopCount))];
    }
}

/// <summary>
/// For one block of a proposition, a bit for each word that has any occupied cell, and for each that has all.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct BlockSummary(ulong Any, ulong All)
{
    [System.Runtime.CompilerServices.MethodImpl(
        System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization
    )]
    public static void Summarise(ReadOnlySpan<ulong> words, Span<BlockSummary> blocks)
    {
        for (int block = 0; block < blocks.Length; block++)
        {
            ReadOnlySpan<ulong> own = words.Slice(64 * block, Math.Min(64, words.Length - (64 * block)));
            if (own[0] is 0 or ulong.MaxValue && !own.ContainsAnyExcept(own[0]))
            {
                blocks[block] = new BlockSummary(own[0], own[0]);
                continue;
            }

            ulong any = 0,
                all = 0;
            for (int word = 0; word < own.Length; word++)
            {
                any |= (own[word] != 0 ? 1UL : 0) << word;
                all |= (own[word] == ulong.MaxValue ? 1UL : 0) << word;
            }

            blocks[block] = new BlockSummary(any, all);
        }
    }
}
