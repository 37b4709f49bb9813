namespace LtlPlan.Workspace;

/// <summary>Collects rows and transposes them into a <see cref="Tile"/>. One serves one thread.</summary>
internal sealed class TileBuilder(int columnCount)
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
        // The words that most rows meet come first: a hit there settles most rows, so later words can be skipped.
        words.Sort((a, b) => (slots[b], a).CompareTo((slots[a], b)));
        var tile = new Tile(words.Count, items.Count);
        tile.Block.Clear();
        Span<ulong> rows = tile.Rows, unions = tile.Unions, masks = tile.Masks;
        int[] next = new int[words.Count];
        for (int entry = 0, start = 0; entry < words.Count; entry++)
        {
            int word = words[entry];
            tile.Heads[entry] = ((ulong)start << 32) | (uint)word;
            next[entry] = start;
            start += slots[word];
            slots[word] = entry;
        }

        foreach (var (row, word, mask) in items)
        {
            int entry = slots[word];
            rows[(entry * Tile.Lanes) + (row >> 6)] |= 1UL << row;
            unions[entry] |= mask;
            masks[next[entry]++] = mask;
        }

        words.ForEach(word => slots[word] = 0);
        words.Clear();
        items.Clear();
        rowCount = 0;
        return tile;
    }
}
