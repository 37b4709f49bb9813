namespace LtlPlan.Planning;

/// <summary>The propositions of a system whose labels are names. A letter is kept as their numbers.</summary>
internal sealed class Vocabulary
{
    private readonly OrderedDictionary<string, bool> names = new(StringComparer.Ordinal);

    public IReadOnlyList<string> Names => names.Keys;

    public static void Write(int[] letter, Span<ulong> words)
    {
        words.Clear();
        foreach (int proposition in letter)
        {
            words[proposition >> 6] |= 1UL << proposition;
        }
    }

    /// <summary>The letter of some labels. Those that are new become propositions.</summary>
    public int[] Add(IEnumerable<string> labels) =>
        [.. labels.Select(label => names.TryAdd(label, true) ? names.Count - 1 : names.IndexOf(label))];

    /// <summary>The letter of those of some labels that are propositions.</summary>
    public int[] Find(IEnumerable<string> labels) => [.. labels.Select(names.IndexOf).Where(number => number >= 0)];

    public ulong Word(int[] letter) =>
        names.Count <= 64
            ? letter.Aggregate(0UL, (word, proposition) => word | (1UL << proposition))
            : throw new InputException(
                $"a letter of {names.Count} propositions does not fit one number; use ReadLetter"
            );
}
