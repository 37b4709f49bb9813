namespace LtlPlan.Planning;

/// <summary>One way for all rules to take a letter.</summary>
/// <param name="Next">The state that they reach together.</param>
/// <param name="Marks">The acceptance sets that they visit.</param>
/// <param name="Skipped">Bit r is set when rule r leaves the letter out of its word.</param>
/// <param name="LeftOut">How many rules of each priority do so; null for none.</param>
internal sealed record Arrow(int Next, ulong Marks, ulong Skipped, double[]? LeftOut);

/// <summary>An automaton over a transition system's letters, whose states are numbered as they are found.</summary>
internal interface ILetterAutomaton
{
    /// <summary>The ways to take a letter: none when a hard rule forbids it.</summary>
    Arrow[] Step(int state, ulong letter);

    /// <summary>Whether a search may end in a state.</summary>
    bool Accepts(int state);
}
