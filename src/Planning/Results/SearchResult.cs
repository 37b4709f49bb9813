using System.Diagnostics.CodeAnalysis;

namespace LtlPlan.Planning;

/// <summary>A plan, or the reason why there is none.</summary>
/// <param name="Plan">The plan, or null.</param>
/// <param name="Obstruction">Why there is no plan, or null.</param>
/// <param name="ProductStates">How many states of the product were settled.</param>
/// <param name="Rounds">How many searches it took: more than one when exact labels overturned a plan.</param>
public sealed record SearchResult(SystemPlan? Plan, Obstruction? Obstruction, long ProductStates, int Rounds)
{
    /// <summary>Whether there is a plan.</summary>
    [MemberNotNullWhen(true, nameof(Plan))]
    [MemberNotNullWhen(false, nameof(Obstruction))]
    public bool Found => Plan is not null;

    /// <summary>
    /// The transitions that hard rules closed. With a plan they are listed only on
    /// <see cref="SearchSettings.ListRefusals"/>.
    /// </summary>
    public IReadOnlyList<Refusal> Refusals { get; init; } = Obstruction?.Refusals ?? [];

    /// <inheritdoc/>
    public override string ToString() => Found ? Plan.ToString() : $"no plan: {Obstruction.Message}";
}
