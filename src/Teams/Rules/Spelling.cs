using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>Letters by their names.</summary>
internal static class Spelling
{
    /// <summary>The number of the letter of those propositions that pass a test.</summary>
    public static int Number(this Alphabet alphabet, Func<string, bool> holds) =>
        alphabet.NumberOf(Enumerable.Range(0, alphabet.Propositions.Count).Where(p => holds(alphabet.Propositions[p])));

    /// <summary>The number of the letter of some propositions, which are given by their positions.</summary>
    public static int NumberOf(this Alphabet alphabet, IEnumerable<int> positions)
    {
        ulong[] words = new ulong[alphabet.Words];
        foreach (int p in positions)
        {
            words[p >> 6] |= 1UL << p;
        }

        return alphabet.Number(words);
    }
}
