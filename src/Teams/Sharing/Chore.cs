using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>One robot, or anyone, must be in all of some regions.</summary>
internal sealed record Need(int Robot, string[] Regions)
{
    /// <summary>The robots that do not count as anyone, since a clause would tell them apart.</summary>
    public int[] Barred { get; init; } = [];
}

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

    /// <summary>The propositions that must not hold at that time.</summary>
    public HashSet<string> Absent { get; init; } = [];

    /// <summary>When it may be done, in order.</summary>
    public Interval[] Windows { get; init; } = [Interval.All];

    /// <summary>For how many seconds its robots must then stay.</summary>
    public double Dwell { get; init; }

    /// <summary>
    /// Some of its <see cref="Orders"/>, each with the most seconds since that clause's chore before.
    /// </summary>
    public (Clause Clause, double Seconds)[] Responses { get; init; } = [];

    public double Deadline => Windows[^1].Max;

    public bool IsUrgent => double.IsFinite(Deadline) || Responses is not [];

    /// <summary>Whether it must hold from then on: at the end of a path, or throughout a lap.</summary>
    public bool Lasts { get; init; }

    /// <summary>The first time from one on at which it may be done; that time itself if it is too late.</summary>
    public double Opening(double time)
    {
        foreach (Interval window in Windows)
        {
            if (time <= window.Max)
            {
                return Math.Max(time, window.Min);
            }
        }

        return time;
    }
}

/// <summary>A chore that has been given to robots.</summary>
/// <param name="Chore">The chore.</param>
/// <param name="Robots">Per need, its robot.</param>
/// <param name="Spots">Per need, where that robot must go.</param>
/// <param name="Departure">About when the first of them sets out.</param>
/// <param name="Seconds">About how long it then takes.</param>
internal sealed record Job(Chore Chore, int[] Robots, Spot[] Spots, double Departure = 0, double Seconds = 0);
