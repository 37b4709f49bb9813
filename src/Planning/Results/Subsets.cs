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
    public static T[] Smallest<T>(IReadOnlyList<T> items, Func<T[], bool> passes)
    {
        List<int[]> failed = [];
        int[] all = [.. Enumerable.Range(0, items.Count)];
        T[] Items(int[] subset) => [.. subset.Select(i => items[i])];
        bool Passes(int[] subset)
        {
            bool passed = !failed.Exists(other => !subset.Except(other).Any()) && passes(Items(subset));
            failed.AddRange(passed ? [] : [subset]);
            return passed;
        }

        int[] minimal = all.Reverse()
            .Aggregate(all, (kept, item) => kept.Except([item]).ToArray() is var rest && Passes(rest) ? rest : kept);
        return Items(
            Enumerable
                .Range(0, minimal.Length)
                .SelectMany(size => OfSize(all.Length, size))
                .Take(MaxTrials)
                .FirstOrDefault(Passes, minimal)
        );
    }

    private static IEnumerable<int[]> OfSize(int count, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(size - 1, count - size + 1)
                .SelectMany(last => OfSize(last, size - 1), (last, rest) => (int[])[.. rest, last]);
}
