using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>One way for a rule to take a letter: read it, or as a soft rule may, leave it out.</summary>
internal readonly record struct RuleChoice(int Next, ulong Marks = 0, bool Skips = false);

/// <summary>A rule's automaton for one kind of question, with a soft rule's right to leave letters out.</summary>
internal sealed class RuleReader
{
    /// <summary>
    /// The state of a soft rule that is given up, or where it cannot be, that has left out its whole word so far.
    /// </summary>
    public const int Aside = -1;

    private readonly Automaton automaton;

    public RuleReader(Rule rule, QueryKind kind, CancellationToken cancellation)
    {
        Rule = rule;
        automaton = kind switch
        {
            QueryKind.Safe => rule.ToMonitor(cancellation),
            QueryKind.Finish => rule.ToFinite(cancellation),
            _ => rule.ToGeneralized(cancellation),
        };
        IsSatisfiable = automaton is GeneralizedBuchiAutomaton buchi ? !buchi.IsEmpty : automaton.Initial >= 0;

        MayBeGivenUp = IsSoft && kind != QueryKind.Safe && Eventualities.AreIn(rule, cancellation);

        // Every state has a future, so any endless run satisfies a safety rule.
        AcceptanceSets =
            automaton is GeneralizedBuchiAutomaton sets && (MayBeGivenUp || !rule.IsSafety(cancellation))
                ? sets.AcceptanceSets
                : 0;
        Starts =
            !IsSatisfiable ? (IsSoft ? [Aside] : [])
            : MayBeGivenUp ? [automaton.Initial, Aside]
            : IsSoft && kind == QueryKind.Finish ? [AcceptingStart()]
            : [automaton.Initial];
        GivenUpAs = MayBeGivenUp && kind == QueryKind.Finish ? Fulfilled() : Aside;
    }

    public Rule Rule { get; }

    public bool IsSoft => Rule.Priority is not null;

    public bool IsSatisfiable { get; }

    /// <summary>
    /// Whether this is a soft rule that asks for something to happen. Leaving out its whole word, or a whole cycle,
    /// does not make such a rule hold, so a plan may give it up instead.
    /// </summary>
    public bool MayBeGivenUp { get; }

    /// <summary>The states before any letter.</summary>
    public int[] Starts { get; }

    /// <summary>
    /// The state in which a search keeps a rule that it gives up. That of a fulfilled rule serves, where there is one,
    /// so n soft goals have 2^n states between them and not 3^n.
    /// </summary>
    public int GivenUpAs { get; }

    public int AcceptanceSets { get; }

    public ulong AllMarks => AcceptanceSets == 0 ? 0 : ulong.MaxValue >> (64 - AcceptanceSets);

    public bool IsGivenUp(int state) => MayBeGivenUp && state == Aside;

    /// <summary>Whether a finite word may end in a state.</summary>
    public bool Accepts(int state) => state == Aside ? IsSoft : automaton.IsAccepting(state);

    /// <summary>The choices on a letter over the rule's own propositions, without those that another outdoes.</summary>
    public List<RuleChoice> Choices(int state, ulong letter)
    {
        if (IsGivenUp(state))
        {
            return [new RuleChoice(Aside, AllMarks)];
        }

        List<RuleChoice> choices = [];
        if (automaton is DeterministicAutomaton deterministic)
        {
            if (deterministic.Step(state == Aside ? automaton.Initial : state, letter) is >= 0 and int next)
            {
                choices.Add(new RuleChoice(next));
            }
        }
        else if (state != Aside)
        {
            foreach (Edge edge in automaton.Edges(state).Where(edge => edge.Holds(letter)))
            {
                ulong marks = edge.Marks & AllMarks;
                if (!choices.Exists(other => other.Next == edge.Target && (marks & ~other.Marks) == 0))
                {
                    choices.RemoveAll(other => other.Next == edge.Target && (other.Marks & ~marks) == 0);
                    choices.Add(new RuleChoice(edge.Target, marks));
                }
            }
        }

        if (IsSoft && !choices.Exists(choice => choice.Next == state))
        {
            choices.Add(new RuleChoice(state, Skips: true));
        }

        return choices;
    }

    /// <summary>The state that accepts whatever follows, or without one, <see cref="Aside"/>.</summary>
    private int Fulfilled() =>
        Enumerable
            .Range(0, automaton.StateCount)
            .FirstOrDefault(
                state =>
                    automaton.IsAccepting(state)
                    && automaton.Edges(state) is [var loop]
                    && loop.Target == state
                    && loop.Guard == "true",
                Aside
            );

    /// <summary>
    /// A soft rule that only forbids accepts having read nothing. An invariant has an accepting twin of its initial
    /// state to start in, which spares the search the choice between reading and not reading at its first step.
    /// </summary>
    private int AcceptingStart()
    {
        IReadOnlyList<Edge> first = automaton.Edges(automaton.Initial);
        return
            first is [var only]
            && automaton.IsAccepting(only.Target)
            && automaton.Edges(only.Target) is [var loop]
            && loop.Target == only.Target
            && loop.Guard == only.Guard
            ? only.Target
            : Aside;
    }
}
