using System.Numerics;

namespace LtlPlan.Workspace;

/// <summary>Collects rows and transposes them into a <see cref="Tile"/>. One serves one thread.</summary>
internal sealed class TileBuilder(int columnCount, TileArena arena)
{
    private readonly List<(int Row, int Word, ulong Mask)> items = [];
    private readonly List<int> words = [];

    // For each word, first the number of rows that meet it, then its entry.
    private readonly int[] slots = new int[(columnCount + 63L) / 64];
    private int rowCount;

    /// <summary>The cells of the row that is being added.</summary>
    public SparseCells Row { get; } = new(columnCount);

    public void EndRow()
    {
        foreach (int word in Row.UsedWords)
        {
            items.Add((rowCount, word, Row[word]));
            if (slots[word]++ == 0)
            {
                words.Add(word);
            }
        }

        Row.Clear();
        rowCount++;
    }

    public Tile EndTile()
    {
        words.Sort();
        int[] strides = [.. words.Select(word => Tile.Stride(slots[word]))],
            starts = new int[words.Count + 1],
            ranks = new int[words.Count];
        ulong[] unions = new ulong[words.Count];
        foreach (var (entry, word) in words.Index())
        {
            slots[word] = entry;
        }

        foreach (var (_, word, mask) in items)
        {
            unions[slots[word]] |= mask;
        }

        for (int entry = 0; entry < words.Count; entry++)
        {
            starts[entry + 1] = checked(starts[entry] + (strides[entry] * BitOperations.PopCount(unions[entry])));
        }

        var tile = new Tile(arena, words.Count, starts[^1]);
        tile.Block.Clear();
        unions.CopyTo(tile.Unions);
        for (int entry = 0; entry < words.Count; entry++)
        {
            tile.Heads[entry] = ((ulong)starts[entry] << 32) | (uint)words[entry];
        }

        Span<ulong> rows = tile.Rows;
        Span<byte> vectors = tile.Vectors;
        foreach (var (row, word, mask) in items)
        {
            int entry = slots[word],
                rank = ranks[entry]++,
                first = starts[entry] + (rank >> 3),
                stride = strides[entry];
            rows[(entry * Tile.Lanes) + (row >> 6)] |= 1UL << row;
            for (ulong cells = mask, union = unions[entry]; cells != 0; cells &= cells - 1)
            {
                vectors[first + (stride * BitOperations.PopCount(union & ~cells & (cells - 1)))] |= (byte)(
                    1 << (rank & 7)
                );
            }
        }

        words.ForEach(word => slots[word] = 0);
        words.Clear();
        items.Clear();
        rowCount = 0;
        return tile;
    }
}
