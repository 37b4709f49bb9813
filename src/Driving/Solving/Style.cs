namespace LtlPlan.Driving;

/// <summary>How one attempt at a scenario drives. Replanning can walk into a dead end, and another style may then pass.</summary>
internal sealed record Style
{
    /// <summary>The cruising speed, as a multiple of the usual.</summary>
    public double Haste { get; init; } = 1;

    /// <summary>Where in a short window of time to meet the goal, from 0 to 1.</summary>
    public double Timing { get; init; } = 0.5;

    /// <summary>Where in a long goal to be if the car would be early, from 0 to 1.</summary>
    public double Depth { get; init; } = 1;

    /// <summary>Whether an early car drives on and waits, or else slows down all the way.</summary>
    public bool Waits { get; init; }

    /// <summary>The priority from which on soft rules give way to the goal.</summary>
    public int Outranks { get; init; } = int.MaxValue;

    /// <summary>Whether the road's edges are taken to end with the goal's time, as where the map ends just past the goal.</summary>
    public bool OpenEnded { get; init; }

    /// <summary>The styles to try in turn: first those that put every rule above the goal, and last those that put none.</summary>
    public static IEnumerable<Style> Ladder(IEnumerable<int> priorities)
    {
        Style[] ways =
        [
            new(), new() { Haste = 0.6, Timing = 1, Depth = 0.4 }, new() { Haste = 1.5, Timing = 0, Waits = true },
            new() { Haste = 0.25, Timing = 0.8, Depth = 0, OpenEnded = true }, new() { Haste = 2.2, Timing = 0.2, Depth = 0.7, Waits = true, OpenEnded = true },
        ];
        int[] levels = [.. priorities.Distinct().OrderDescending()];
        return ways.Concat(levels.Select(level => ways[0] with { Outranks = level, OpenEnded = true }))
            .Concat(ways.Skip(1).Select(way => way with { Outranks = 1, OpenEnded = true }));
    }
}
