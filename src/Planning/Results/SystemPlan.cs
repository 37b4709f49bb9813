using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>One transition of a plan.</summary>
/// <param name="Transition">Its number in the system.</param>
/// <param name="Target">The vertex that it reaches.</param>
/// <param name="Cost">Its cost.</param>
/// <param name="Duration">How long it lasts.</param>
/// <param name="Labels">The propositions that hold on it.</param>
/// <param name="RuleStates">
/// Per rule, its automaton's state afterwards; -1 for a soft rule that is given up or has read nothing yet. On a cycle
/// these are the states once the laps have become alike.
/// </param>
/// <param name="Breaks">The soft rules that leave it out of their word.</param>
public sealed record SystemStep(
    int Transition,
    int Target,
    double Cost,
    double Duration,
    IReadOnlyList<string> Labels,
    IReadOnlyList<int> RuleStates,
    IReadOnlyList<Rule> Breaks
);

/// <summary>A soft rule that holds only when some transitions are left out of the word.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Duration">How long those of the path last.</param>
/// <param name="CycleDuration">How long those of one lap of the cycle last.</param>
/// <param name="PastDuration">How long those lasted that were executed before this plan.</param>
/// <param name="Steps">Their positions in the path followed by the cycle.</param>
public sealed record BrokenRule(
    Rule Rule,
    double Duration,
    double CycleDuration,
    double PastDuration,
    IReadOnlyList<int> Steps
)
{
    /// <summary>
    /// Whether the rule asks for something that the plan never does, so that no leaving out makes it hold. Every step
    /// of the plan then counts as breaking it.
    /// </summary>
    public bool GivenUp { get; init; }
}

/// <summary>A path through a transition system, and for a repeat question a cycle that follows it for ever.</summary>
public sealed class SystemPlan
{
    private readonly Func<int, string> nameOf;

    internal SystemPlan(ITransitionSystem system, int start, Route route, RuleSpace space, RuleProgress progress)
    {
        IReadOnlyList<Rule> rules = progress.Rules.Rules;

        // A search starts where the past has led, unless it gives a rule up.
        IReadOnlyList<int> first = space[route.First];
        bool IsGivenUp(int r) =>
            space.Readers[r].IsGivenUp(first[r]) || !progress.Histories[r].States.ContainsKey(first[r]);
        ulong givenUp = Enumerable.Range(0, rules.Count).Where(IsGivenUp).Aggregate(0UL, (all, r) => all | (1UL << r));
        SystemStep Describe(Hop hop) =>
            new(
                hop.Transition,
                system.Target(hop.Transition),
                system.Cost(hop.Transition),
                system.Duration(hop.Transition),
                Chosen(system.Propositions, system.Letter(hop.Transition)),
                givenUp == 0
                    ? space[hop.Arrow.Next]
                    : [.. space[hop.Arrow.Next].Select((state, r) => IsGivenUp(r) ? RuleReader.Aside : state)],
                Chosen(rules, hop.Arrow.Skipped | givenUp)
            );

        nameOf = system is TransitionSystem named ? named.NameOf : vertex => $"{vertex}";
        (Start, Path, Cycle) = (start, [.. route.Path.Select(Describe)], [.. route.Cycle.Select(Describe)]);
        Broken =
        [
            .. rules
                .Select(
                    (rule, r) =>
                        new BrokenRule(
                            rule,
                            Path.Where(step => step.Breaks.Contains(rule)).Sum(step => step.Duration),
                            Cycle.Where(step => step.Breaks.Contains(rule)).Sum(step => step.Duration),
                            progress.Histories[r].States.GetValueOrDefault(first[r]),
                            [
                                .. Path.Concat(Cycle)
                                    .Index()
                                    .Where(step => step.Item.Breaks.Contains(rule))
                                    .Select(step => step.Index),
                            ]
                        )
                        {
                            GivenUp = IsGivenUp(r),
                        }
                )
                .Where(broken => broken.GivenUp || broken.Steps.Count > 0 || broken.PastDuration > 0)
                .OrderBy(broken => broken.Rule.Priority),
        ];
    }

    /// <summary>The first vertex.</summary>
    public int Start { get; }

    /// <summary>
    /// The transitions from the start. There are none where nothing is left to do, or the start is on the cycle.
    /// </summary>
    public IReadOnlyList<SystemStep> Path { get; }

    /// <summary>The transitions from the path's end round to it again; none unless the question was repeat.</summary>
    public IReadOnlyList<SystemStep> Cycle { get; }

    /// <summary>The cost of the path.</summary>
    public double Cost => Path.Sum(step => step.Cost);

    /// <summary>The cost of one lap of the cycle.</summary>
    public double CycleCost => Cycle.Sum(step => step.Cost);

    /// <summary>The soft rules that the plan breaks, most important first.</summary>
    public IReadOnlyList<BrokenRule> Broken { get; }

    /// <summary>The vertices, by name where they have one: "v0 v1 v4", or with a cycle "v0 v1 (v2 v1)*".</summary>
    public override string ToString() =>
        string.Join(' ', Path.Select(step => step.Target).Prepend(Start).Select(nameOf))
        + (Cycle.Count == 0 ? "" : $" ({string.Join(' ', Cycle.Select(step => nameOf(step.Target)))})*");

    internal static T[] Chosen<T>(IReadOnlyList<T> items, ulong bits) =>
        bits == 0 ? [] : [.. items.Where((_, i) => ((bits >> i) & 1) != 0)];
}
