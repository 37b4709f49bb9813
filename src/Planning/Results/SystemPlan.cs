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
/// these are the states once the laps have become alike. Where there are many goals, a conjunction is read part by
/// part, and has the number of its parts that are fulfilled.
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
    private readonly double? bound;
    private readonly Hop[] hops;

    // The steps, with only the rules that leave them out as their breaks.
    private readonly SystemStep[] skipping;

    internal SystemPlan(Space space, int start, Route route, RuleProgress progress)
    {
        // A search starts where the past has led, unless it gives a rule up.
        var (histories, first) = (progress.Histories, route.Rules[route.First]);
        bool[] givenUp = [.. histories.Select((h, r) => h.Part.IsGivenUp(first[r]) || !h.States.ContainsKey(first[r]))];
        int[][] parts =
        [
            .. Enumerable
                .Range(0, histories.Length)
                .GroupBy(r => histories[r].Part.Position)
                .Take(progress.Rules.Rules.Count)
                .Select(g => g.ToArray()),
        ];
        int StateOf(int[] own, int[] states) =>
            own is [var only]
                ? (givenUp[only] ? RuleReader.Unread : states[only])
                : own.Count(r => histories[r].Part.IsFulfilled(states[r]));

        // Most steps are like the one before, and share its lists.
        (Arrow? Arrow, int[] States, Rule[] Breaks) last = (null, [], []);
        SystemStep Describe(Hop hop)
        {
            var (_, link, arrow) = hop;
            last =
                arrow.Next == last.Arrow?.Next && ReferenceEquals(arrow.Breach, last.Arrow.Breach)
                    ? last
                    : (
                        arrow,
                        Array.ConvertAll(parts, own => StateOf(own, route.Rules[arrow.Next])),
                        [
                            .. histories
                                .Where((_, r) => givenUp[r] || arrow.Breach?.Rules.Contains(r) == true)
                                .Select(h => h.Part.Whole),
                        ]
                    );
            return new(
                link.Transition,
                link.Target,
                link.Cost,
                link.Duration,
                space.Alphabet[link.Letter],
                last.States,
                last.Breaks
            );
        }

        (nameOf, Start, bound) = (space.NameOf, start, route.LowerBound);
        hops = [.. route.Path, .. route.Cycle];
        Dues = new Dues(route.Rules, hops, progress);
        SystemStep[] steps = Array.ConvertAll(hops, Describe);
        skipping = [.. steps];
        MarkOverdue(steps, route.Path.Count);
        (Path, Cycle) = (steps[..route.Path.Count], steps[route.Path.Count..]);
        Broken =
        [
            .. histories
                .Select(
                    (h, r) =>
                        h.Part.IsSoft ? Breaking(h.Part.Whole, h.States.GetValueOrDefault(first[r]), givenUp[r]) : null
                )
                .OfType<BrokenRule>()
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

    /// <summary>Whether no plan is better. It is false where there were too many goals to try every order.</summary>
    public bool Optimal => bound is null;

    /// <summary>
    /// A cost that no equally lawful plan is below: of a lap where there is a cycle, and else of the path. For an
    /// optimal plan it is the plan's own.
    /// </summary>
    public double LowerBound => Math.Min(bound ?? double.PositiveInfinity, Cycle.Count > 0 ? CycleCost : Cost);

    internal Dues Dues { get; }

    /// <summary>The vertices, by name where they have one: "v0 v1 v4", or with a cycle "v0 v1 (v2 v1)*".</summary>
    public override string ToString() =>
        string.Join(' ', Path.Select(step => step.Target).Prepend(Start).Select(nameOf))
        + (Cycle.Count == 0 ? "" : $" ({string.Join(' ', Cycle.Select(step => nameOf(step.Target)))})*");

    /// <summary>Whether this plan breaks the soft rules less than another under the same rules does.</summary>
    internal bool BreaksLessThan(SystemPlan other) => IsLess(Broken, other.Broken);

    /// <summary>Whether one plan's broken rules are a lesser violation than another's.</summary>
    internal static bool IsLess(IReadOnlyList<BrokenRule> one, IReadOnlyList<BrokenRule> other)
    {
        int[] priorities =
        [
            .. one.Concat(other).Select(broken => broken.Rule.Priority.GetValueOrDefault()).Distinct().Order(),
        ];
        Weight Violation(IReadOnlyList<BrokenRule> rules) =>
            new([.. priorities.SelectMany(priority => ViolationAt(rules, priority))], 0);
        return Violation(one).Beats(Violation(other));
    }

    /// <summary>A rule that meets a deadline late is broken on the steps since that deadline.</summary>
    private void MarkOverdue(SystemStep[] steps, int pathLength)
    {
        for (int last = 0; last < hops.Length; last++)
        {
            foreach (var (reader, seconds) in hops[last].Late)
            {
                double left = seconds;
                for (
                    int i = last;
                    i >= (last < pathLength ? 0 : pathLength) && left > Zone.Rounding;
                    left -= steps[i--].Duration
                )
                {
                    steps[i] = steps[i] with { Breaks = [.. steps[i].Breaks.Union([((RulePart)reader).Whole])] };
                }
            }
        }
    }

    private static double[] ViolationAt(IReadOnlyList<BrokenRule> rules, int priority)
    {
        BrokenRule[] all = [.. rules.Where(broken => broken.Rule.Priority == priority)],
            timed = Array.FindAll(all, broken => !broken.GivenUp);
        double perLap = timed.Sum(broken => broken.CycleDuration);
        return
        [
            all.Length - timed.Length,
            perLap,
            perLap > 0 ? 0 : timed.Sum(broken => broken.PastDuration + broken.Duration),
        ];
    }

    private BrokenRule? Breaking(Rule rule, double past, bool givenUp)
    {
        SystemStep[] all = [.. Path, .. Cycle];
        int[] steps = [.. Enumerable.Range(0, all.Length).Where(i => all[i].Breaks.Contains(rule))];
        double Seconds(bool onPath) =>
            steps
                .Where(i => i < Path.Count == onPath)
                .Sum(i =>
                    (skipping[i].Breaks.Contains(rule) ? all[i].Duration : 0)
                    + hops[i].Late.Where(late => ((RulePart)late.Rule).Whole == rule).Sum(late => late.Seconds)
                );
        return givenUp || steps.Length > 0 || past > 0
            ? new BrokenRule(rule, Seconds(onPath: true), Seconds(onPath: false), past, steps) { GivenUp = givenUp }
            : null;
    }
}
