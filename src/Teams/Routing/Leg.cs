namespace LtlPlan.Teams;

/// <summary>What one robot is to do next. It always ends at a place where the robot can stay.</summary>
/// <param name="Robot">The robot.</param>
/// <param name="Spot">Where it is heading, or null for nowhere.</param>
/// <param name="Aim">What it must do about that.</param>
internal sealed record Leg(int Robot, Spot? Spot, Aim Aim)
{
    /// <summary>The time before which a visit does not count.</summary>
    public double Release { get; init; }

    /// <summary>Where the robot goes after a visit, so that it does not end on the wrong side; or null.</summary>
    public Spot? Onward { get; init; }

    /// <summary>Whether time counts before length.</summary>
    public bool Hurries { get; init; }

    /// <summary>Whether the robot may end at a place, as far as its job goes.</summary>
    public Func<int, bool> MayEndAt { get; init; } = _ => true;

    /// <summary>The positions that it must bring some watched clauses to.</summary>
    public Mark[] Marks { get; init; } = [];
}

/// <summary>What a leg has to do with its spot.</summary>
internal enum Aim
{
    /// <summary>To be there at some time.</summary>
    Visit,

    /// <summary>To end there.</summary>
    Stay,

    /// <summary>Nothing but to prefer that direction.</summary>
    Lean,
}

/// <summary>The way that was found for a leg.</summary>
/// <param name="Moves">Its moves.</param>
/// <param name="Visited">When it is at its spot.</param>
/// <param name="Blockers">The robots that rest in its way, the last one first.</param>
internal sealed record Way(List<Move> Moves, double Visited, int[] Blockers);
