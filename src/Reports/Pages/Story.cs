using LtlPlan.Automata;

namespace LtlPlan.Reports;

/// <summary>One transition on the timeline, with what each rule waits for after it, or null for nothing.</summary>
internal sealed record Beat(
    double From,
    double Until,
    IReadOnlyList<string> Labels,
    IReadOnlyList<string?> Awaited,
    IReadOnlyList<string> Broken
);

/// <summary>A quantity to chart over time.</summary>
internal sealed record Series(string Name, string Unit, Func<double, double> ValueAt);

/// <summary>A span in which one robot of a team drives or stands, and the regions that it is in.</summary>
internal sealed record Spell(double From, double Until, bool Drives, string Regions);

/// <summary>One robot's row of the timeline.</summary>
internal sealed record Lane(string Name, string Colour, IReadOnlyList<Spell> Spells);

/// <summary>A stage of the planner, and what it took in each query.</summary>
internal sealed record Timing(string Stage, IReadOnlyList<TimeSpan> Times);

/// <summary>All that a report says, whether of a drive or of a mission.</summary>
/// <param name="Title">What was planned.</param>
/// <param name="Outcome">The result in a sentence.</param>
/// <param name="Succeeded">Whether there is a plan.</param>
/// <param name="Stage">The scene.</param>
/// <param name="From">The first time, in seconds.</param>
/// <param name="Until">The last time.</param>
internal sealed record Story(string Title, string Outcome, bool Succeeded, Stage Stage, double From, double Until)
{
    public required IReadOnlyList<string> Notes { get; init; }

    public required IReadOnlyList<string> Propositions { get; init; }

    public required IReadOnlyList<Rule> Rules { get; init; }

    public required IReadOnlyList<Beat> Beats { get; init; }

    public required IReadOnlyList<Series> Series { get; init; }

    public required IReadOnlyList<Timing> Timings { get; init; }

    /// <summary>Without a plan, the names of the hard rules that stopped the search.</summary>
    public required IReadOnlyList<string> Culprits { get; init; }

    /// <summary>The names of the rules that still ask for something when a drive ends.</summary>
    public IReadOnlyList<string> Pending { get; init; } = [];

    /// <summary>The names of the soft rules whose goals the plan never meets.</summary>
    public IReadOnlyList<string> GivenUp { get; init; } = [];

    /// <summary>For a team, a row for each robot.</summary>
    public IReadOnlyList<Lane> Lanes { get; init; } = [];

    /// <summary>When a repeat mission's cycle begins.</summary>
    public double? CycleFrom { get; init; }

    /// <summary>The scene at the start, or after a failure, at the end.</summary>
    public Figure Still() => Stage.At(Succeeded ? From : Until, $"{Title}: {Outcome}");
}
