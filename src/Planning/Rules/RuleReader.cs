using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>One way for a rule to take a letter: read it, or as a soft rule may, leave it out.</summary>
internal readonly record struct Choice(int Next, ulong Marks = 0, bool Skips = false, Timing? Timing = null);

/// <summary>One factor of the product of rules.</summary>
internal interface IReader
{
    /// <summary>Null for a hard rule.</summary>
    int? Priority { get; }

    int AcceptanceSets { get; }

    /// <summary>A bit for each of those sets.</summary>
    ulong AllMarks => AcceptanceSets == 0 ? 0 : ulong.MaxValue >> (64 - AcceptanceSets);

    /// <summary>The clocks that its choices read.</summary>
    IReadOnlyList<ClockBounds> Clocks => [];

    /// <summary>Whether a finite word may end in a state.</summary>
    bool Accepts(int state);

    /// <summary>Whether a proposition can change a choice.</summary>
    bool Reads(string proposition);

    /// <summary>The choices on a letter, without those that another outdoes. Leaving it out comes last.</summary>
    Choice[] Choices(int state, string[] letter);
}

/// <summary>A rule's automaton for one kind of question, with a soft rule's right to leave letters out.</summary>
internal sealed class RuleReader : RulePart
{
    private readonly Dictionary<string, int> positions = [];

    /// <param name="rule">What to read: a rule, or one conjunct of it.</param>
    /// <param name="whole">The rule as the user wrote it.</param>
    /// <param name="kind">The question.</param>
    /// <param name="cancellation">Stops the translation.</param>
    public RuleReader(Rule rule, Rule whole, QueryKind kind, CancellationToken cancellation)
        : base(rule, whole)
    {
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

    public Automaton Automaton { get; }

    public override bool Accepts(int state) => state == Unread ? IsSoft : Automaton.IsAccepting(state);

    public override bool IsFulfilled(int state) =>
        (Automaton is GeneralizedBuchiAutomaton || Automaton.IsAccepting(state))
        && Automaton
            .Edges(state)
            .Any(loop => loop.Target == state && loop.IsUnguarded && (AllMarks & ~loop.Marks) == 0);

    public override bool Reads(string proposition) => positions.ContainsKey(proposition);

    public override Choice[] Choices(int state, string[] letter)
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
