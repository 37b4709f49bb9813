namespace LtlPlan.Planning;

/// <summary>Numbers tuples of one length in the order in which they are first seen.</summary>
internal sealed class Tuples(int length)
{
    private int[] items = new int[4 * length];

    // Open addressing: one more than a tuple's number, or 0.
    private int[] slots = new int[8];

    public int Count { get; private set; }

    public ReadOnlySpan<int> this[int number] => items.AsSpan(number * length, length);

    public int Number(ReadOnlySpan<int> tuple)
    {
        ref int slot = ref SlotOf(tuple);
        if (slot != 0)
        {
            return slot - 1;
        }

        tuple.CopyTo(items.AsSpan(Count * length));
        slot = ++Count;
        if (2 * Count == slots.Length)
        {
            Array.Resize(ref items, 2 * items.Length);
            slots = new int[2 * slots.Length];
            for (int number = 0; number < Count; number++)
            {
                SlotOf(this[number]) = number + 1;
            }
        }

        return Count - 1;
    }

    private ref int SlotOf(ReadOnlySpan<int> tuple)
    {
        ulong hash = 0;
        foreach (int item in tuple)
        {
            hash = (hash + (uint)item) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 32;
        }

        int at = (int)hash & (slots.Length - 1);
        while (slots[at] != 0 && !this[slots[at] - 1].SequenceEqual(tuple))
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return ref slots[at];
    }
}
