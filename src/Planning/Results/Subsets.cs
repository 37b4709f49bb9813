namespace LtlPlan.Planning;

/// <summary>Finds the part of a set that is to blame.</summary>
internal static class Subsets
{
    // Enough for all subsets of eight items.
    private const int MaxTrials = 256;

    /// <summary>
    /// A subset that passes a test which the whole passes, as does any superset of a set that passes. No item can be
    /// left out of it, and unless that takes more than <see cref="MaxTrials"/> tests to tell, no other is smaller.
    /// </summary>
    public static T[] Smallest<T>(T[] items, Func<T[], bool> passes)
    {
        // Single items are the likeliest, and the quickest to test.
        IEnumerable<T[]> OfSizes(int least, int most) =>
            Enumerable.Range(least, Math.Max(0, most - least + 1)).SelectMany(size => OfSize(items, size));
        if (OfSizes(0, Math.Min(1, items.Length - 1)).FirstOrDefault(passes) is { } single)
        {
            return single;
        }

        T[] kept = items;
        for (int chunk = items.Length / 2; chunk > 0; chunk /= 2)
        {
            foreach (T[] some in kept.Chunk(chunk).Reverse())
            {
                kept = kept.Except(some).ToArray() is { Length: > 1 } rest && passes(rest) ? rest : kept;
            }
        }

        return OfSizes(2, kept.Length - 1).Take(MaxTrials).FirstOrDefault(passes, kept);
    }

    private static IEnumerable<T[]> OfSize<T>(T[] items, int size) =>
        size == 0
            ? Enumerable.Repeat<T[]>([], 1)
            : Enumerable
                .Range(size - 1, items.Length - size + 1)
                .SelectMany(last => OfSize(items[..last], size - 1), (last, rest) => (T[])[.. rest, items[last]]);
}
