using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Missions;

/// <summary>A Boolean or a counter, which actions set and rules read.</summary>
/// <param name="Name">The name.</param>
/// <param name="Value">Its value at the start: for a Boolean, 1 or 0.</param>
/// <param name="Max">A counter's greatest value, or null for a Boolean.</param>
public sealed record MissionVariable(string Name, int Value = 0, int? Max = null);

/// <summary>Something that the robot does standing still. Its name holds on that transition.</summary>
/// <param name="Name">The name.</param>
/// <param name="Seconds">How long it takes.</param>
public sealed record MissionAction(string Name, double Seconds = 1)
{
    /// <summary>
    /// When it is possible, over regions and variables and with no temporal operator; null for always.
    /// </summary>
    public Formula? Condition { get; init; }

    /// <summary>
    /// The new values of some variables, from the next transition on: a formula such as <c>true</c> or <c>!on</c> for a
    /// Boolean, and arithmetic such as <c>parcels + 1</c> for a counter.
    /// </summary>
    public IReadOnlyDictionary<string, string> Sets { get; init; } =
        System.Collections.ObjectModel.ReadOnlyDictionary<string, string>.Empty;
}
