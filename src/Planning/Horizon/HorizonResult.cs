using System.Diagnostics;
using LtlPlan.Abstraction;

namespace LtlPlan.Planning;

/// <summary>One transition of a plan, after the exact check.</summary>
/// <param name="Trajectory">Its states and controls, in the world.</param>
/// <param name="Labels">The rules' propositions that hold on it.</param>
/// <param name="RuleStates">The state of each rule's monitor after it, in the specification's order.</param>
/// <param name="Broken">
/// The names of the soft rules that hold only if it is left out of their word. Of motion that was driven, also the
/// hard rules that it broke.
/// </param>
/// <param name="FromRoadmap">False for a transition that was steered to join the start or the goal.</param>
public sealed record HorizonStep(
    Trajectory Trajectory,
    IReadOnlyList<string> Labels,
    IReadOnlyList<int> RuleStates,
    IReadOnlyList<string> Broken,
    bool FromRoadmap
)
{
    /// <summary>Its letter as rules with seconds read it, and how long a whole letter lasts.</summary>
    internal (string[]? Letter, double Seconds) Ticks { get; init; }
}

/// <summary>A transition that the search reached, and the hard rule that kept it from being taken.</summary>
public sealed record BlockedTransition(Trajectory Trajectory, string Rule);

/// <summary>The time that each stage of a query took.</summary>
public readonly record struct QueryTimes(TimeSpan Rasterise, TimeSpan Label, TimeSpan Search, TimeSpan Check)
{
    /// <summary>The whole query.</summary>
    public TimeSpan Total => Rasterise + Label + Search + Check;
}

/// <summary>A plan, or the reason why there is none.</summary>
public sealed record HorizonResult
{
    /// <summary>Whether there is a plan.</summary>
    public bool Found => Steps.Count > 0;

    /// <summary>The time at which the query starts, in seconds.</summary>
    public double StartTime { get; init; }

    /// <summary>The plan's transitions. The first is short if a part of its letter has been driven already.</summary>
    public IReadOnlyList<HorizonStep> Steps { get; init; } = [];

    /// <summary>The discounted cost of the transitions and of the states that they reach.</summary>
    public double Cost { get; init; }

    /// <summary>Whether the last transition reaches the goal.</summary>
    public bool ReachesGoal { get; init; }

    /// <summary>Why there is no plan, or null.</summary>
    public string? Reason { get; init; }

    /// <summary>An even sample of the transitions at which a hard rule stopped the search.</summary>
    public IReadOnlyList<BlockedTransition> Blocked { get; init; } = [];

    /// <summary>Where the time went.</summary>
    public QueryTimes Times { get; init; }

    /// <inheritdoc/>
    public override string ToString() =>
        Found
            ? FormattableString.Invariant($"Plan of {Steps.Count} transitions, cost {Cost:0.###}")
            : $"No plan: {Reason}";

    /// <summary>
    /// This result, with all the time since a timestamp that no other stage took counted as searching.
    /// </summary>
    internal HorizonResult Since(long began) =>
        this with
        {
            Times = Times with { Search = Times.Search + Stopwatch.GetElapsedTime(began) - Times.Total },
        };

    /// <summary>
    /// This result as a long drive keeps it: with its blocked transitions only if they explain a failure.
    /// </summary>
    internal HorizonResult Slimmed() => Found ? this with { Blocked = [] } : this;
}
