namespace LtlPlan.Planning;

/// <summary>How each rule of a specification fares on each step of a route: its path, and then its cycle.</summary>
internal sealed class Dues(RuleProduct rules, Hop[] hops, RuleProgress progress)
{
    /// <summary>Whether a rule still asks for something to happen after a step.</summary>
    public bool IsOwing(int step, int rule) =>
        progress.Kind == QueryKind.Repeat
            ? (SetsOf(rule) & ~hops[step].Arrow.Marks) != 0
            : PartsOf(rule).Any(part => !rules.Readers[part].Accepts(StatesAfter(step)[part]));

    /// <summary>Whether a rule gets on from one step to the next: to another state, or an acceptance set.</summary>
    public bool GetsOn(int before, int step, int rule) =>
        (SetsOf(rule) & hops[step].Arrow.Marks & ~hops[before].Arrow.Marks) != 0
        || PartsOf(rule).Any(part => StatesAfter(before)[part] != StatesAfter(step)[part]);

    private int[] StatesAfter(int step) => rules[hops[step].Arrow.Next];

    private IEnumerable<int> PartsOf(int rule) =>
        Enumerable.Range(0, progress.Histories.Length).Where(part => progress.Histories[part].Part.Position == rule);

    private ulong SetsOf(int rule) => PartsOf(rule).Aggregate(0UL, (sets, part) => sets | rules.MarksOf(part));
}
