using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>One way for a rule to take a letter: read it, or as a soft rule may, leave it out.</summary>
internal readonly record struct RuleChoice(int Next, ulong Marks = 0, bool Skips = false);

/// <summary>A rule's automaton for one kind of question, with a soft rule's right to leave letters out.</summary>
internal sealed class RuleReader
{
    /// <summary>The state of a soft rule that has left out its whole word so far, or does so from here on.</summary>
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

        // Every state has a future, so any endless run satisfies a safety rule.
        AcceptanceSets = automaton is GeneralizedBuchiAutomaton sets && !rule.IsSafety(cancellation) ? sets.AcceptanceSets : 0;
        Initial =
            !IsSatisfiable ? Aside
            : IsSoft && kind == QueryKind.Finish ? AcceptingStart()
            : automaton.Initial;
    }

    public Rule Rule { get; }

    public bool IsSoft => Rule.Priority is not null;

    public bool IsSatisfiable { get; }

    public int Initial { get; }

    public int AcceptanceSets { get; }

    public ulong AllMarks => AcceptanceSets == 0 ? 0 : ulong.MaxValue >> (64 - AcceptanceSets);

    /// <summary>Whether a finite word may end in a state.</summary>
    public bool Accepts(int state) => state == Aside ? IsSoft : automaton.IsAccepting(state);

    /// <summary>The choices on a letter over the rule's own propositions, without those that another outdoes.</summary>
    public List<RuleChoice> Choices(int state, ulong letter)
    {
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

        if (IsSoft && state != Aside && !choices.Exists(choice => choice.Next == state))
        {
            choices.Add(new RuleChoice(state, Skips: true));
        }

        if (IsSoft && (state == Aside || AcceptanceSets > 0))
        {
            choices.Add(new RuleChoice(Aside, AllMarks, Skips: true));
        }

        return choices;
    }

    /// <summary>
    /// A soft rule accepts having read nothing. An invariant has an accepting twin of its initial state to start in,
    /// which spares the search the choice between reading and not reading at its first step.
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
