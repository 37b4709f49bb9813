namespace LtlPlan.Planning;

/// <summary>Where a search may begin, and the weight that it has there.</summary>
internal sealed record Start(int Vertex, int State, Weight Weight);

/// <summary>A transition, and the way in which the rules take it.</summary>
internal sealed record Hop(int Source, Link Link, Arrow Arrow);

/// <summary>What a search finds: a path, and for a repeat question a cycle.</summary>
/// <param name="Rules">The product whose states the arrows lead to.</param>
/// <param name="First">The state in which the path begins.</param>
/// <param name="Path">The transitions from the start.</param>
/// <param name="Cycle">The transitions from the path's end round to it again.</param>
internal sealed record Route(RuleProduct Rules, int First, IReadOnlyList<Hop> Path, IReadOnlyList<Hop> Cycle)
{
    /// <summary>
    /// For a route that is not proven best, a lower bound on the cost of its cycle, or else its path.
    /// </summary>
    public double? LowerBound { get; init; } = Rules.IsComplete ? null : 0;
}
