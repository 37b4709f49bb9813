using System.Diagnostics.CodeAnalysis;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>How long the stages of a query took.</summary>
/// <param name="Roadmap">Laying out the roadmap, which only a planner's first query does.</param>
/// <param name="Label">Joining the start and small regions to it.</param>
/// <param name="Search">
/// Searching and labeling as it goes, with the exact check, and with the reason if there is no plan.
/// </param>
public readonly record struct MissionTimes(TimeSpan Roadmap, TimeSpan Label, TimeSpan Search);

/// <summary>A transition that a hard rule closed, by its ends in the world.</summary>
public readonly record struct ClosedTransition(Point2 From, Point2 To, Rule Rule);

/// <summary>A mission's plan, or the reason why there is none.</summary>
/// <param name="Mission">The mission as it was at this query, with its map and regions.</param>
/// <param name="Plan">The plan, or null.</param>
/// <param name="Obstruction">Why there is no plan, or null.</param>
public sealed record MissionResult(Mission Mission, MissionPlan? Plan, Obstruction? Obstruction)
{
    /// <summary>Whether there is a plan.</summary>
    [MemberNotNullWhen(true, nameof(Plan))]
    [MemberNotNullWhen(false, nameof(Obstruction))]
    public bool Found => Plan is not null;

    /// <summary>What in the map or the regions may be a mistake.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The time per stage.</summary>
    public MissionTimes Times { get; init; }

    /// <summary>How many states of the product were settled.</summary>
    public long ProductStates { get; init; }

    /// <summary>The distance between the roadmap's vertices in open space; 0 if the query needed no roadmap.</summary>
    public double Spacing { get; init; }

    /// <summary>Without a plan, the positions that the robot can reach under the hard rules, nearest first.</summary>
    public IReadOnlyList<Point2> Reached { get; init; } = [];

    /// <summary>
    /// Where hard rules stopped the search. With a plan they are listed only on
    /// <see cref="SearchSettings.ListRefusals"/>.
    /// </summary>
    public IReadOnlyList<ClosedTransition> Closed { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() => Found ? Plan.ToString() : $"no plan: {Obstruction.Message}";
}
