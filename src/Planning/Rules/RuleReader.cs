using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>One way for a rule to take a letter: read it, or as a soft rule may, leave it out.</summary>
internal readonly record struct Choice(int Next, ulong Marks = 0, bool Skips = false);

/// <summary>One factor of the product of rules.</summary>
internal interface IReader
{
    /// <summary>Null for a hard rule.</summary>
    int? Priority { get; }

    int AcceptanceSets { get; }

    /// <summary>Whether a finite word may end in a state.</summary>
    bool Accepts(int state);

    /// <summary>Whether a proposition can change a choice.</summary>
    bool Reads(string proposition);

    /// <summary>The choices on a letter, without those that another outdoes. Leaving it out comes last.</summary>
    Choice[] Choices(int state, string[] letter);
}

/// <summary>A rule's automaton for one kind of question, with a soft rule's right to leave letters out.</summary>
internal sealed class RuleReader : IReader
{
    /// <summary>
    /// The state of a soft rule that is given up, or where it cannot be, that has left out its whole word so far.
    /// </summary>
    public const int Unread = -1;

    private readonly Dictionary<string, int> positions = [];

    /// <param name="rule">What to read: a rule, or one conjunct of it.</param>
    /// <param name="whole">The rule as the user wrote it.</param>
    /// <param name="kind">The question.</param>
    /// <param name="cancellation">Stops the translation.</param>
    public RuleReader(Rule rule, Rule whole, QueryKind kind, CancellationToken cancellation)
    {
        (Rule, Whole) = (rule, whole);
        Automaton = kind switch
        {
            QueryKind.Safe => rule.ToMonitor(cancellation),
            QueryKind.Finish => rule.ToFinite(cancellation),
            _ => rule.ToGeneralized(cancellation),
        };
        foreach (string name in Automaton.Propositions)
        {
            positions[name] = positions.Count;
        }

        IsSatisfiable = Automaton is GeneralizedBuchiAutomaton buchi ? !buchi.IsEmpty : Automaton.Initial >= 0;
        Eventualities =
            kind == QueryKind.Safe ? 0
            : rule.Formula is { } formula ? FormulaShape.Eventualities(formula)
            : (rule.IsSafety(cancellation) ? 0 : 1);

        // Every state has a future, so any endless run satisfies a safety rule.
        AcceptanceSets =
            Automaton is GeneralizedBuchiAutomaton sets
            && Eventualities > 0
            && (MayBeGivenUp || !rule.IsSafety(cancellation))
                ? sets.AcceptanceSets
                : 0;
        Starts =
            !IsSatisfiable ? (IsSoft ? [Unread] : [])
            : MayBeGivenUp ? [Automaton.Initial, Unread]
            : IsSoft && kind == QueryKind.Finish ? [AcceptingStart()]
            : [Automaton.Initial];
        GivenUpAs =
            MayBeGivenUp && kind == QueryKind.Finish
                ? Enumerable.Range(0, Automaton.StateCount).FirstOrDefault(IsFulfilled, Unread)
                : Unread;
    }

    public Rule Rule { get; }

    public Rule Whole { get; }

    /// <summary>The whole rule's position in its specification.</summary>
    public int Position { get; init; }

    public Automaton Automaton { get; }

    public int? Priority => Rule.Priority;

    public bool IsSoft => Priority is not null;

    public bool IsSatisfiable { get; }

    /// <summary>How many things the rule asks to happen.</summary>
    public int Eventualities { get; }

    /// <summary>
    /// Whether this is a soft rule that asks for something to happen. Leaving out its whole word, or a whole cycle,
    /// does not make such a rule hold, so a plan may give it up instead.
    /// </summary>
    public bool MayBeGivenUp => IsSoft && Eventualities > 0;

    /// <summary>The states before any letter.</summary>
    public int[] Starts { get; }

    /// <summary>
    /// The state in which a search keeps a rule that it gives up. That of a fulfilled rule serves, where there is one,
    /// so n soft goals have 2^n states between them and not 3^n.
    /// </summary>
    public int GivenUpAs { get; }

    public int AcceptanceSets { get; }

    private ulong AllMarks => AcceptanceSets == 0 ? 0 : ulong.MaxValue >> (64 - AcceptanceSets);

    public bool IsGivenUp(int state) => MayBeGivenUp && state == Unread;

    public bool Accepts(int state) => state == Unread ? IsSoft : Automaton.IsAccepting(state);

    /// <summary>Whether a state accepts whatever follows.</summary>
    public bool IsFulfilled(int state) =>
        (Automaton is GeneralizedBuchiAutomaton || Automaton.IsAccepting(state))
        && Automaton
            .Edges(state)
            .Any(loop => loop.Target == state && loop.IsUnguarded && (AllMarks & ~loop.Marks) == 0);

    public bool Reads(string proposition) => positions.ContainsKey(proposition);

    public Choice[] Choices(int state, string[] letter)
    {
        if (IsGivenUp(state))
        {
            return [new Choice(Unread, AllMarks)];
        }

        bool[] values = new bool[positions.Count];
        foreach (string name in letter.Where(Reads))
        {
            values[positions[name]] = true;
        }

        List<Choice> choices = [];
        if (Automaton is DeterministicAutomaton deterministic)
        {
            if (deterministic.Step(state == Unread ? Automaton.Initial : state, values) is >= 0 and int next)
            {
                choices.Add(new Choice(next));
            }
        }
        else if (state != Unread)
        {
            foreach (Edge edge in Automaton.Edges(state).Where(edge => edge.HoldsOn(values)))
            {
                ulong marks = edge.Marks & AllMarks;
                if (!choices.Exists(other => other.Next == edge.Target && (marks & ~other.Marks) == 0))
                {
                    choices.RemoveAll(other => other.Next == edge.Target && (other.Marks & ~marks) == 0);
                    choices.Add(new Choice(edge.Target, marks));
                }
            }
        }

        if (IsSoft && !choices.Exists(choice => choice.Next == state))
        {
            choices.Add(new Choice(state, Skips: true));
        }

        return [.. choices];
    }

    /// <summary>
    /// A soft rule that only forbids accepts having read nothing. An invariant has an accepting twin of its initial
    /// state to start in, which spares the search the choice between reading and not reading at its first step.
    /// </summary>
    private int AcceptingStart() =>
        Automaton.Edges(Automaton.Initial) is [var only]
        && Automaton.IsAccepting(only.Target)
        && Automaton.Edges(only.Target) is [var loop]
        && loop.Target == only.Target
        && loop.HasGuardOf(only)
            ? only.Target
            : Unread;
}
