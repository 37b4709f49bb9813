using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Labeling;

/// <summary>The entries of one tile within one block of 64 words.</summary>
/// <param name="Words">A bit for each word of the block that the tile meets.</param>
/// <param name="Block">The block.</param>
/// <param name="FirstEntry">The entry of the lowest of those words; the others follow it.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct EntryGroup(ulong Words, int Block, int FirstEntry);

/// <summary>Where a tile lies in memory, and where its groups lie in the index.</summary>
/// <param name="Address">The start of the tile's block, which is pinned for as long as the matrix lives.</param>
/// <param name="Entries">The tile's number of entries.</param>
/// <param name="FirstGroup">Its first group. The next tile's first is the end of them.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct TilePlace(nint Address, int Entries, int FirstGroup);

/// <summary>
/// The level above a matrix's words, in a few small arrays for all tiles. With it a query passes over the words of a
/// block together, and reads nothing of a tile that the proposition does not come near.
/// </summary>
internal sealed class BlockIndex
{
    private static readonly ConditionalWeakTable<TiledMatrix, BlockIndex> Known = [];

    // It keeps the memory alive that the places point to.
    private readonly Tile[] tiles;

    private unsafe BlockIndex(TiledMatrix matrix)
    {
        tiles = matrix.Tiles;
        Places = new TilePlace[tiles.Length + 1];
        int groups = 0;
        for (int t = 0; t < tiles.Length; t++)
        {
            void* start = Unsafe.AsPointer(ref MemoryMarshal.GetReference(tiles[t].Block));
            Places[t] = new TilePlace((nint)start, tiles[t].EntryCount, groups);
            groups += CountGroups(tiles[t].Heads);
            MostEntries = Math.Max(MostEntries, tiles[t].EntryCount);
        }

        Places[^1] = new TilePlace(0, 0, groups);
        Groups = new EntryGroup[groups];
        Rows = new RowSets(groups);
        for (int t = 0; t < tiles.Length; t++)
        {
            AddGroups(t);
        }
    }

    /// <summary>Per tile, and one more that ends the last tile's groups.</summary>
    public TilePlace[] Places { get; }

    public EntryGroup[] Groups { get; }

    /// <summary>Per group, the rows that meet any of its words.</summary>
    public RowSets Rows { get; }

    /// <summary>The most entries that any tile has.</summary>
    public int MostEntries { get; }

    /// <summary>The index of a matrix, which all its labelers share.</summary>
    public static BlockIndex Of(TiledMatrix matrix) => Known.GetValue(matrix, static m => new BlockIndex(m));

    public Span<EntryGroup> GroupsOf(int tile) => Groups.AsSpan(Places[tile].FirstGroup..Places[tile + 1].FirstGroup);

    private static int BlockOf(ulong head) => (int)((uint)head >> 6);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountGroups(ReadOnlySpan<ulong> heads)
    {
        int count = 0;
        for (int entry = 0; entry < heads.Length; entry++)
        {
            count += entry == 0 || BlockOf(heads[entry]) != BlockOf(heads[entry - 1]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The groups that most rows meet come first, since a hit there settles most of the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGroups(int tile)
    {
        ReadOnlySpan<ulong> heads = tiles[tile].Heads;
        ReadOnlySpan<RowSet> entryRows = RowSet.Of(tiles[tile].Rows);
        Span<EntryGroup> groups = GroupsOf(tile);
        var found = new (EntryGroup Group, RowSet Rows)[groups.Length];
        long[] order = new long[groups.Length];
        for (int g = 0, entry = 0; g < groups.Length; g++)
        {
            var group = new EntryGroup(0, BlockOf(heads[entry]), entry);
            for (; entry < heads.Length && BlockOf(heads[entry]) == group.Block; entry++)
            {
                group = group with { Words = group.Words | (1UL << (int)heads[entry]) };
                found[g].Rows.Add(entryRows[entry]);
            }

            found[g].Group = group;
            order[g] = ((long)-found[g].Rows.Count << 32) + g;
        }

        Array.Sort(order);
        for (int g = 0; g < groups.Length; g++)
        {
            (groups[g], Rows.All[Places[tile].FirstGroup + g]) = found[(int)order[g]];
        }
    }
}
