using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>Some soft rules that leave a letter out of their words.</summary>
/// <param name="Rules">Their positions in the product.</param>
/// <param name="Counts">How many of them count at each level of a weight; null for none.</param>
/// <param name="Price">The cost of those that count only as a cost.</param>
internal sealed record Breach(int[] Rules, double[]? Counts, double Price);

/// <summary>One way for all rules to take a letter.</summary>
/// <param name="Next">The state that they reach together.</param>
/// <param name="Marks">The acceptance sets that they visit.</param>
/// <param name="Breach">The rules that leave it out, or null. Equal breaches of one product are one object.</param>
internal sealed record Arrow(int Next, ulong Marks, Breach? Breach)
{
    /// <summary>What it asks of the clocks and does to them; null for nothing.</summary>
    public Timing? Timing { get; init; }
}

/// <summary>An automaton over a space's letters, built only as far as a search visits it.</summary>
internal abstract class LetterAutomaton
{
    private Arrow[]?[]?[] rows = [];

    /// <summary>The ways to take a letter: none when the hard rules forbid it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Arrow[] Step(int state, int letter) =>
        (uint)state < (uint)rows.Length
        && rows[state] is { } row
        && (uint)letter < (uint)row.Length
        && row[letter] is { } known
            ? known
            : Learn(state, letter);

    /// <summary>Whether the empty letter leaves a state as it is, and breaks nothing.</summary>
    public bool Idles(int state) => Step(state, Alphabet.Empty) is [{ Breach: null } only] && only.Next == state;

    protected abstract Arrow[] Explore(int state, int letter);

    private Arrow[] Learn(int state, int letter)
    {
        Arrow[] arrows = Explore(state, letter);
        Arrow[]?[] row = Growing.At(ref rows, state) ?? [];
        Growing.At(ref row, letter) = arrows;
        rows[state] = row;
        return arrows;
    }
}
