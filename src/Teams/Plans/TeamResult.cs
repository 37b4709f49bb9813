using System.Diagnostics.CodeAnalysis;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>A team's plan, or the reason why there is none.</summary>
/// <param name="Team">The team as it was at this query.</param>
/// <param name="Plan">The plan, or null.</param>
/// <param name="Obstruction">Why there is no plan, or null.</param>
public sealed record TeamResult(Team Team, TeamPlan? Plan, Obstruction? Obstruction)
{
    /// <summary>Whether there is a plan.</summary>
    [MemberNotNullWhen(true, nameof(Plan))]
    [MemberNotNullWhen(false, nameof(Obstruction))]
    public bool Found => Plan is not null;

    /// <summary>Without a plan, whether it is proven that there is none. Otherwise, only none was found.</summary>
    public bool Proven { get; init; }

    /// <summary>What in the map, the regions or the plan needs a second look.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>How long the query took.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <inheritdoc/>
    public override string ToString() =>
        Found ? Plan.ToString() : $"no plan{(Proven ? " (proven)" : "")}: {Obstruction.Message}";
}
