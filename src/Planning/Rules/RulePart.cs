using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>A reader of a rule that a user wrote, or of one conjunct of it.</summary>
/// <param name="rule">What to read.</param>
/// <param name="whole">The rule as the user wrote it.</param>
internal abstract class RulePart(Rule rule, Rule whole) : IReader
{
    /// <summary>
    /// The state of a soft rule that is given up, or where it cannot be, that has left out its whole word so far.
    /// </summary>
    public const int Unread = -1;

    public Rule Rule { get; } = rule;

    public Rule Whole { get; } = whole;

    /// <summary>The whole rule's position in its specification.</summary>
    public int Position { get; set; }

    public int? Priority => Rule.Priority;

    public bool IsSoft => Priority is not null;

    public bool IsSatisfiable { get; protected init; } = true;

    /// <summary>How many things the rule asks to happen.</summary>
    public int Eventualities { get; protected init; }

    /// <summary>
    /// Whether this is a soft rule that asks for something to happen. Leaving out its whole word, or a whole cycle,
    /// does not make such a rule hold, so a plan may give it up instead.
    /// </summary>
    public bool MayBeGivenUp => IsSoft && Eventualities > 0;

    /// <summary>The states before any letter.</summary>
    public int[] Starts { get; protected init; } = [];

    /// <summary>
    /// The state in which a search keeps a rule that it gives up. That of a fulfilled rule serves, where there is one,
    /// so n soft goals have 2^n states between them and not 3^n.
    /// </summary>
    public int GivenUpAs { get; protected init; } = Unread;

    public int AcceptanceSets { get; protected init; }

    public IReadOnlyList<ClockBounds> Clocks { get; protected init; } = [];

    protected ulong AllMarks => ((IReader)this).AllMarks;

    public bool IsGivenUp(int state) => MayBeGivenUp && state == Unread;

    /// <summary>Whether a state accepts whatever follows.</summary>
    public abstract bool IsFulfilled(int state);

    public abstract bool Accepts(int state);

    public abstract bool Reads(string proposition);

    public abstract Choice[] Choices(int state, string[] letter);
}
