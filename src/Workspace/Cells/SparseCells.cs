using System.Runtime.InteropServices;

namespace LtlPlan.Workspace;

/// <summary>
/// A reusable set of cells that remembers which words it uses, so that reading and clearing are cheap.
/// </summary>
internal sealed class SparseCells(int capacity)
{
    private readonly ulong[] masks = new ulong[(capacity + 63L) / 64];
    private readonly List<int> used = [];

    public ReadOnlySpan<int> UsedWords => CollectionsMarshal.AsSpan(used);

    public ulong this[int word] => masks[word];

    /// <summary>Adds the cells of a mask that is not zero.</summary>
    public void Add(int word, ulong mask)
    {
        ref ulong slot = ref masks[word];
        if (slot == 0)
        {
            used.Add(word);
        }

        slot |= mask;
    }

    public void Clear()
    {
        foreach (int word in UsedWords)
        {
            masks[word] = 0;
        }

        used.Clear();
    }
}
