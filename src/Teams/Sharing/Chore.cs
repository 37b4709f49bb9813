using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>One robot, or anyone, must be in all of some regions.</summary>
internal sealed record Need(int Robot, string[] Regions);

/// <summary>How far a watched clause has come in its script.</summary>
internal readonly record struct Mark(Watched Clause, int Position);

/// <summary>A letter that the team must bring about: some needs, each met by another robot, all at one time.</summary>
internal sealed class Chore(Need[] needs)
{
    public Need[] Needs => needs;

    /// <summary>The clauses to which the order matters. Chores that share one keep the order of the agenda.</summary>
    public List<Clause> Orders { get; init; } = [];

    /// <summary>Where it brings the watched clauses that read it.</summary>
    public Mark[] Marks { get; init; } = [];

    /// <summary>When it may be done.</summary>
    public Interval Window { get; init; } = Interval.All;

    /// <summary>Whether it must hold from then on: at the end of a path, or throughout a lap.</summary>
    public bool Lasts { get; init; }
}

/// <summary>A chore that has been given to robots.</summary>
/// <param name="Chore">The chore.</param>
/// <param name="Robots">Per need, its robot.</param>
/// <param name="Spots">Per need, where that robot must go.</param>
/// <param name="Departure">About when the first of them sets out.</param>
/// <param name="Seconds">About how long it then takes.</param>
internal sealed record Job(Chore Chore, int[] Robots, Spot[] Spots, double Departure = 0, double Seconds = 0);
