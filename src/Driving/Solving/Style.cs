namespace LtlPlan.Driving;

/// <summary>
/// How one attempt at a scenario drives. Replanning can walk into a dead end, and another style may then pass.
/// </summary>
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

    /// <summary>
    /// Whether the road's edges are taken to end with the goal's time, as where the map ends just past the goal.
    /// </summary>
    public bool OpenEnded { get; init; }

    /// <summary>
    /// Whether a short plan competes with full ones, which helps in bends where the roadmap has few ways on.
    /// </summary>
    public bool Bold { get; init; }

    /// <summary>
    /// The styles to try in turn, each with whether to try it on every route. First come those that put every rule
    /// above the goal, and last those that put none.
    /// </summary>
    public static IEnumerable<(Style Style, bool AllRoutes)> Ladder(IEnumerable<int> priorities)
    {
        Style bold = new() { Bold = true, OpenEnded = true };
        Style[] others =
        [
            bold with
            {
                Haste = 1.5,
                Timing = 1,
                Waits = true,
            },
            bold with
            {
                Haste = 0.5,
                Timing = 0,
                Depth = 0.2,
            },
            bold with
            {
                Haste = 2.2,
                Timing = 0.8,
                Depth = 0.6,
            },
        ];
        int[] levels = [.. priorities.Distinct().OrderDescending()];
        return
        [
            (new(), false),
            (bold, true),
            .. others.Take(levels.Length > 0 ? 2 : 0).Select(style => (style, false)),
            .. levels
                .Where((_, i) => i % 2 == 1 && i < levels.Length - 1)
                .Select(level => (bold with { Outranks = level }, false)),
            (bold with { Outranks = 1 }, true),
            .. others.Select(style => (style with { Outranks = 1 }, false)),
        ];
    }
}
