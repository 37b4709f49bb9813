using System.Runtime.InteropServices;

namespace LtlPlan.Planning;

/// <summary>Numbers the letters that a search meets, so that one number stands for any set of propositions.</summary>
internal sealed class Alphabet
{
    /// <summary>The letter in which nothing holds.</summary>
    public const int Empty = 0;

    private readonly Tuples letters;
    private readonly List<string[]> names = [];

    public Alphabet(IReadOnlyList<string> propositions)
    {
        (Propositions, Words) = (propositions, Math.Max(1, (propositions.Count + 63) / 64));
        letters = new Tuples(2 * Words);
        Number(new ulong[Words]);
    }

    public IReadOnlyList<string> Propositions { get; }

    /// <summary>The length of a letter as bits: proposition p is bit p % 64 of word p / 64.</summary>
    public int Words { get; }

    /// <summary>The propositions that hold in a letter.</summary>
    public string[] this[int letter] => names[letter];

    /// <summary>The bits of a letter.</summary>
    public ReadOnlySpan<ulong> Bits(int letter) => MemoryMarshal.Cast<int, ulong>(letters[letter]);

    public int Number(ReadOnlySpan<ulong> words)
    {
        int letter = letters.Number(MemoryMarshal.Cast<ulong, int>(words));
        if (letter == names.Count)
        {
            ulong[] bits = words.ToArray();
            names.Add([.. Propositions.Where((_, p) => ((bits[p >> 6] >> p) & 1) != 0)]);
        }

        return letter;
    }
}
