using System.Numerics;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// Reads a rule on the motion itself, as a timed automaton whose states are the sets of its temporal terms that are
/// still owed. Each window has one clock, so its length costs no states. What must hold for a while is asked of every
/// instant of a transition, and what must happen is looked for at the transitions' ends, and while an action is
/// under way.
/// </summary>
internal sealed class TimedReader : RulePart
{
    // The state before the first instant.
    private const ulong Beginning = 1UL << 63;

    // An instant that must lie outside a window lies this many seconds outside it.
    private const double Outside = 1e-3;

    private const int MaxOptions = 1 << 12;

    private static readonly Option[] Free = [new(0, 0, 0, [])];

    private readonly TimedFormula formula;
    private readonly Func<string, bool> isSteady;
    private readonly MissionAction[] actions;
    private readonly Term[] awaited;
    private readonly HashSet<string> keys;
    private readonly List<ulong> states = [Beginning];
    private readonly Dictionary<ulong, int> numbers = [];
    private string[] letter = [];

    /// <param name="rule">What to read.</param>
    /// <param name="whole">The rule as the user wrote it.</param>
    /// <param name="kind">The question.</param>
    /// <param name="formula">The rule's terms.</param>
    /// <param name="actions">The mission's actions.</param>
    /// <param name="isSteady">
    /// Whether a name holds for all of a transition or none of it, and so needs no facts.
    /// </param>
    public TimedReader(
        Rule rule,
        Rule whole,
        QueryKind kind,
        TimedFormula formula,
        IEnumerable<MissionAction> actions,
        Func<string, bool> isSteady
    )
        : base(rule, whole)
    {
        (this.formula, this.isSteady) = (formula, isSteady);
        this.actions = [.. actions.Where(action => rule.Propositions.Contains(action.Name))];
        awaited =
        [
            .. formula.Temporal.Where(t =>
                t.Kind == Operator.Until || double.IsFinite(t.Window.Until) || t.Window.From > 0
            ),
        ];
        (Eventualities, AcceptanceSets) = (Math.Max(1, awaited.Length), kind == QueryKind.Repeat ? awaited.Length : 0);
        (Starts, Clocks) = (IsSoft ? [0, Unread] : [0], [.. formula.Temporal.Where(t => t.Clock > 0).Select(BoundsOf)]);
        Facts = [.. FactsOf(formula.Root, Moment.First).Where(fact => !isSteady(fact.Name)).Distinct()];
        keys = [.. Facts.Select(fact => fact.Key), .. rule.Propositions.Where(isSteady)];
    }

    /// <summary>What it needs to be told of each transition.</summary>
    public Fact[] Facts { get; }

    public override bool IsFulfilled(int state) => state >= 0 && states[state] == 0;

    public override bool Accepts(int state) =>
        state == Unread || (state > 0 && !Terms(states[state]).Any(term => term.Kind == Operator.Until));

    public override bool Reads(string proposition) => keys.Contains(proposition);

    public override Choice[] Choices(int state, string[] letter)
    {
        this.letter = letter;
        return state == Unread ? [new Choice(Unread, AllMarks)]
            : state > 0 ? [.. ChoicesOwing(states[state])]
            : [.. At(formula.Root, Moment.First).SelectMany(first => ChoicesOwing(first.Begun))];
    }

    private ClockBounds BoundsOf(Term term)
    {
        static double Some(double bound) => bound > 0 && double.IsFinite(bound) ? bound : double.NegativeInfinity;
        var (from, until) = term.Window;
        return term.Kind == Operator.Until
            ? new(term.Clock, Some(from), double.IsFinite(until) ? until + Overrun(actions) : double.NegativeInfinity)
            : new(term.Clock, Some(until + (2 * Outside)), Some(from));
    }

    /// <summary>
    /// For how long some actions may go on past a deadline, and still be under way at a sample before it.
    /// </summary>
    private static double Overrun(IEnumerable<MissionAction> some) =>
        some.Select(action => action.Seconds - MissionRules.SamplePeriod).Append(0).Max();

    private IEnumerable<Fact> FactsOf(Term term, Moment moment)
    {
        IEnumerable<Fact> Of(int part, params Moment[] moments) =>
            moments.Distinct().SelectMany(m => FactsOf(term.Parts[part], m));
        return term.Kind switch
        {
            Operator.Proposition or Operator.Not => [new(term.Name, moment, term.Kind == Operator.Proposition)],
            Operator.And or Operator.Or => term.Parts.SelectMany(part => FactsOf(part, moment)),
            Operator.Always => Of(0, moment, Moment.Between, Moment.Last),
            _ =>
            [
                .. Of(0, moment, Moment.Between, Moment.Last),
                .. Of(1, moment, Moment.Last, actions is [] ? Moment.Last : Moment.Between),
            ],
        };
    }

    private static Option[] Asking(Term term, Test test, double bound) =>
        test == Test.AtLeast
            ? (
                bound <= 0 ? Free
                : double.IsFinite(bound) ? [new(0, 0, 0, [new(term.Clock, test, bound)])]
                : []
            )
        : double.IsFinite(bound) ? [new(0, 0, 0, [new(term.Clock, test, bound)])]
        : test == Test.Elapsed ? []
        : Free;

    /// <summary>The options that no other outdoes. Meeting a deadline asks no more than still owing it.</summary>
    private static Option[] Any(params IEnumerable<Option[]> alternatives)
    {
        List<Option> best = [];
        foreach (Option option in alternatives.SelectMany(options => options).OrderBy(option => option.Guards.Length))
        {
            if (!best.Exists(other => other.Outdoes(option)))
            {
                best.RemoveAll(option.Outdoes);
                best.Add(option);
            }
        }

        return [.. best];
    }

    private Option[] All(params IEnumerable<Option[]> parts) =>
        parts.Aggregate(Free, (some, more) =>
            (long)some.Length * more.Length <= MaxOptions
                ? Any([.. from a in some from b in more select a.And(b)])
                : throw new LimitException($"rule '{Rule.Name}' can take one transition in more than {MaxOptions} ways")
        );

    private IEnumerable<Term> Terms(ulong set) => formula.Temporal.Where(term => (term.Bit & set) != 0);

    /// <summary>The ways for a term to hold at an instant, or at every instant between a transition's ends.</summary>
    private Option[] At(Term term, Moment moment)
    {
        bool now = term.Window.From == 0;
        Option[] begun = [new(0, term.Bit, 0, [])];
        Option[] Part(int i) => At(term.Parts[i], moment);
        return term.Kind switch
        {
            Operator.Proposition or Operator.Not => IsTrue(term, moment) ? Free : [],
            Operator.And => All(term.Parts.Select((_, i) => Part(i))),
            Operator.Or => Any(term.Parts.Select((_, i) => Part(i))),
            _ when moment == Moment.Between && !now => [],

            // An instant has no duration to leave out, so a soft rule counts what follows it alone.
            Operator.Always when moment == Moment.First && IsSoft => begun,
            Operator.Always when moment == Moment.Between => All(Part(0), At(term, Moment.Last)),
            Operator.Always => All(now ? Part(0) : Free, begun),
            _ when moment == Moment.Between => Any(Part(1), All([new(0, 0, term.Bit, [])], Carry(term))),
            _ => Any(now ? Part(1) : [], All(Part(0), begun)),
        };
    }

    private bool IsTrue(Term literal, Moment moment)
    {
        bool positive = literal.Kind == Operator.Proposition;
        return positive
            == letter.Contains(isSteady(literal.Name) ? literal.Name : new Fact(literal.Name, moment, positive).Key);
    }

    /// <summary>The ways for a term that is owed when a transition begins to get through that transition.</summary>
    private Option[] Carry(Term term)
    {
        var (from, until) = term.Window;
        Option[] kept = [new(term.Bit, 0, 0, [])],
            between = At(term.Parts[0], Moment.Between),
            last = At(term.Parts[0], Moment.Last);
        if (term.Kind == Operator.Always)
        {
            Option[] early =
                from > 0
                    ? Any(Asking(term, Test.AtMost, from - Outside), All(Asking(term, Test.AtMost, from), last))
                    : [];
            return Any(
                All(kept, Any(early, All(between, last))),
                Asking(term, Test.Elapsed, until),
                last is [] ? All(between, Asking(term, Test.AtLeast, until + Outside)) : []
            );
        }

        Option[] met = All(
            At(term.Parts[1], Moment.Last),
            Asking(term, Test.AtLeast, from),
            Asking(term, Test.Met, until)
        );
        Option[] underWay =
            double.IsFinite(until)
            && Overrun(actions.Where(action => letter.Contains(action.Name))) is > 0 and double overrun
                ? All(
                    At(term.Parts[1], Moment.Between),
                    Asking(term, Test.AtLeast, from),
                    Asking(term, Test.Met, until + overrun)
                )
                : [];
        return All(between, Any(underWay, met, All(last, kept, Asking(term, Test.Pending, until))));
    }

    private List<Choice> ChoicesOwing(ulong owed)
    {
        List<Choice> choices = [];
        foreach (var (kept, begun, early, guards) in All(Terms(owed).Select(Carry)))
        {
            // Of two deadlines from one term the older is due first, and of two stays the newer ends last.
            ulong resets = begun & ~Bits(Terms(kept).Where(term => term.Kind != Operator.Always));
            if (!Terms(kept & begun).Any(term => term.Window.From > 0))
            {
                ulong marks = awaited
                    .Select((t, i) => (t.Bit & kept & ~resets) == 0 ? 1UL << i : 0)
                    .Aggregate(0UL, (a, b) => a | b);
                choices.Add(
                    new Choice(
                        Number(kept | begun),
                        marks & AllMarks,
                        false,
                        TimingOf(guards, early & ~owed, resets, kept | begun)
                    )
                );
            }
        }

        if (
            IsSoft
            && !choices.Exists(c => c.Next == Number(owed) && (c.Timing?.Guards ?? []).All(g => g.Test == Test.Pending))
        )
        {
            choices.Add(new Choice(Number(owed), 0, true, TimingOf([], 0, 0, owed)));
        }

        return choices;
    }

    private static ulong Bits(IEnumerable<Term> terms) => terms.Aggregate(0UL, (set, term) => set | term.Bit);

    private Timing? TimingOf(Guard[] guards, ulong early, ulong resets, ulong owed)
    {
        ulong Own(ulong set) =>
            Terms(set).Aggregate(0UL, (bits, t) => t.Clock > Zone.Time ? bits | (1UL << t.Clock) : bits);
        return guards.Length + BitOperations.PopCount(Own(owed)) == 0
            ? null
            : new(guards, Own(early), Own(resets), Own(owed));
    }

    private int Number(ulong owed)
    {
        if (numbers.TryAdd(owed, states.Count))
        {
            states.Add(owed);
        }

        return numbers[owed];
    }

    /// <summary>One way to get through a transition.</summary>
    /// <param name="Kept">The terms that were owed during it, and still are.</param>
    /// <param name="Begun">Those that are owed from its end on.</param>
    /// <param name="Early">Those that are owed from its beginning on, if they were not already.</param>
    /// <param name="Guards">What it asks of the clocks.</param>
    private sealed record Option(ulong Kept, ulong Begun, ulong Early, Guard[] Guards)
    {
        public Option And(Option other) =>
            new(Kept | other.Kept, Begun | other.Begun, Early | other.Early, [.. Guards.Union(other.Guards)]);

        public bool Outdoes(Option other) =>
            (Kept & ~other.Kept) == 0
            && (Begun & ~other.Begun) == 0
            && Guards.All(guard => other.Guards.Any(own => own == guard || Implies(own, guard)));

        private static bool Implies(Guard one, Guard other) =>
            one.Test is Test.Met or Test.Pending
            && other.Test == Test.Met
            && one.Clock == other.Clock
            && one.Bound <= other.Bound;
    }
}
