namespace LtlPlan.Planning;

/// <summary>Where a search may begin, and the weight that it has there.</summary>
internal sealed record Start(int Vertex, int State, Weight Weight)
{
    /// <summary>The values of the rules' clocks, by their numbers; the rest are zero.</summary>
    public double[] Clocks { get; init; } = [];

    /// <summary>The clocks that matter, as bits.</summary>
    public ulong Live { get; init; } = ulong.MaxValue;
}

/// <summary>A transition, and the way in which the rules take it.</summary>
internal sealed record Hop(int Source, Link Link, Arrow Arrow)
{
    /// <summary>Where time matters, the one of the link's <see cref="Space.Departures"/> that it is taken in.</summary>
    public Period Period { get; init; } = Period.Always[0];

    /// <summary>Where time matters, when it begins.</summary>
    public double Departure { get; init; }

    /// <summary>Whether it is a wait whose length the schedule chose.</summary>
    public bool IsIdling { get; init; }

    /// <summary>The deadlines that it meets late.</summary>
    public Lateness[] Late { get; init; } = [];
}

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

    /// <summary>For a path with times and no cycle: gives it new ones after its durations changed, if any fit.</summary>
    public Func<List<Hop>, List<Hop>?>? Reschedule { get; init; }
}
