namespace LtlPlan.Planning;

/// <summary>The limits and options of a <see cref="ProductSearch"/>.</summary>
public sealed record SearchSettings
{
    /// <summary>
    /// The most product states, of about 45 bytes each, that one search may hold before it is refused.
    /// </summary>
    public int MaxProductStates { get; init; } = 16_000_000;

    /// <summary>
    /// Lets a safe question take rules such as <c>F dock</c> or <c>a U b</c>, and check them for bad prefixes alone.
    /// Otherwise it refuses them, because its plans need not fulfil them.
    /// </summary>
    public bool BadPrefixesOnly { get; init; }

    /// <summary>Whether to work out the reason when there is no plan, which takes further searches.</summary>
    public bool Explain { get; init; } = true;

    /// <summary>Whether to list the transitions that hard rules close even when there is a plan, for drawing.</summary>
    public bool ListRefusals { get; init; }

    /// <summary>
    /// How many nodes a finish search settles before it turns to A*. The default is the size of the system.
    /// </summary>
    internal long? Patience { get; init; }
}
