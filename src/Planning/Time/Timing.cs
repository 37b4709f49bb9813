namespace LtlPlan.Planning;

/// <summary>A closed range of times in seconds, which may be unbounded.</summary>
internal readonly record struct Period(double From, double Until)
{
    public static Period[] Always { get; } = [new(double.NegativeInfinity, double.PositiveInfinity)];
}

/// <summary>How time passes in a space in which it matters.</summary>
/// <param name="Now">The time at the start.</param>
/// <param name="Horizon">The last time at which a transition opens or closes.</param>
/// <param name="WaitCost">The cost of a second of waiting.</param>
internal sealed record Calendar(double Now, double Horizon, double WaitCost)
{
    /// <summary>Whether waits last whole seconds, each of which is a transition.</summary>
    public bool WaitsWholeSeconds { get; init; }

    /// <summary>Whether an <see cref="Link.Idle"/> link must leave the rules as they are.</summary>
    public bool IdlesStutter { get; init; }

    /// <summary>Among ways that cannot wait, one that is later by less than this many seconds is no better.</summary>
    public double Grain { get; init; }
}

/// <summary>What a guard asks of a clock.</summary>
internal enum Test
{
    /// <summary>That it has reached the bound when the transition begins.</summary>
    Elapsed,

    /// <summary>That it has reached the bound when the transition ends.</summary>
    AtLeast,

    /// <summary>That it has not passed the bound when the transition ends.</summary>
    AtMost,

    /// <summary>The same, for a deadline that is still to be met. It does not bind a rule that may be late.</summary>
    Pending,

    /// <summary>The same, for a deadline that is met. A rule that may be late counts the excess.</summary>
    Met,
}

/// <summary>A condition on a clock. Clock 1 tells the time, and the others belong to rules.</summary>
internal readonly record struct Guard(int Clock, Test Test, double Bound, int Rule = 0);

/// <summary>The greatest bounds that guards ask a clock to reach, and not to pass.</summary>
internal sealed record ClockBounds(int Clock, double Lower, double Upper);

/// <summary>What an arrow asks of the clocks and does to them, as in a timed automaton (Alur and Dill).</summary>
/// <param name="Guards">The conditions.</param>
/// <param name="Early">The clocks that start when the transition begins, as bits.</param>
/// <param name="Resets">Those that start when it ends.</param>
/// <param name="Live">Those that matter afterwards.</param>
internal sealed record Timing(Guard[] Guards, ulong Early, ulong Resets, ulong Live)
{
    public static Timing None { get; } = new([], 0, 0, 0);

    /// <summary>This, together with the timing of one more rule of a product.</summary>
    public Timing And(Timing other, int rule) =>
        new(
            [.. Guards, .. other.Guards.Select(guard => guard with { Rule = rule })],
            Early | other.Early,
            Resets | other.Resets,
            Live | other.Live
        );
}

/// <summary>A deadline that a rule meets some seconds late.</summary>
internal sealed record Lateness(IReader Rule, double Seconds);
