using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>The reasons for which there can be no plan.</summary>
public enum ObstructionKind
{
    /// <summary>No reason was asked for.</summary>
    Unexplained,

    /// <summary>No word at all satisfies the rules.</summary>
    Unsatisfiable,

    /// <summary>The start is in an obstacle or off the map.</summary>
    StartBlocked,

    /// <summary>Every transition from the start breaks a hard rule, or the past already has.</summary>
    StartBreaksRule,

    /// <summary>Even without rules there is no path to the goal, no cycle, or no transition.</summary>
    NoRoute,

    /// <summary>The rules need a region that lies outside the map.</summary>
    OffMap,

    /// <summary>The rules need a proposition that holds on no transition that can be reached.</summary>
    OutOfReach,

    /// <summary>Some words satisfy the rules, but none of this system.</summary>
    Conflict,
}

/// <summary>A transition that the search came to and never took, and a hard rule that forbade it.</summary>
public readonly record struct Refusal(int Transition, Rule Rule);

/// <summary>Why there is no plan, and how far the search got.</summary>
/// <param name="Kind">The reason.</param>
/// <param name="Message">The reason in a sentence.</param>
public sealed record Obstruction(ObstructionKind Kind, string Message)
{
    /// <summary>A smallest set of hard rules that has no plan.</summary>
    public IReadOnlyList<Rule> Rules { get; init; } = [];

    /// <summary>The propositions that are out of reach or off the map.</summary>
    public IReadOnlyList<string> Propositions { get; init; } = [];

    /// <summary>Where there is a plan but for deadlines, the fewest seconds by which it misses them in all.</summary>
    public double? Lateness { get; init; }

    /// <summary>The vertices that can be reached without breaking a hard rule, nearest first.</summary>
    public IReadOnlyList<int> Reached { get; init; } = [];

    /// <summary>The transitions that hard rules closed.</summary>
    public IReadOnlyList<Refusal> Refusals { get; init; } = [];

    /// <summary>
    /// Whether the reason lies in the transitions at hand, so that a finer roadmap might have a plan.
    /// </summary>
    internal bool RestsOnSystem { get; init; } = true;
}
