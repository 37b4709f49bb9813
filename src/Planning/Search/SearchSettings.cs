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
    /// Fewer goals than the first number are served in the best order or refused. More than the second are served in a
    /// good order at once, since the work for the best doubles with each.
    /// </summary>
    internal (int Few, int Many) Goals { get; init; } = (6, 18);
}
