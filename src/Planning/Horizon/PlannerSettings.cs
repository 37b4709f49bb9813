using LtlPlan.Labeling;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>How hard a <see cref="Planner"/> tries, and on what device.</summary>
public sealed record PlannerSettings
{
    /// <summary>About how many transitions are steered from the start to the roadmap's first layer.</summary>
    public int Joins { get; init; } = 120;

    /// <summary>
    /// How many of the goal's intentions are tried, each with a labeling and a search, while the best plan breaks a
    /// soft rule or misses a goal that is due. The rest are tried only while there is no plan of full length.
    /// </summary>
    public int Intentions { get; init; } = 2;

    /// <summary>
    /// Whether to spend time on a better plan. A plan that begins another way than intended is then reason to try more
    /// intentions, and one that breaks a soft rule is reason to search again with exact letters on every transition,
    /// which finds gaps narrower than a cell. The latter is always done before giving up.
    /// </summary>
    public bool Thorough { get; init; }

    /// <summary>
    /// Each transition's cost counts this many times that of the one before, since later ones will be replanned.
    /// </summary>
    public double Discount { get; init; } = 0.5;

    /// <summary>
    /// The cost of beginning with a transition that no intention names. Without it, the chance of where the roadmap's
    /// later samples lie would make the robot weave.
    /// </summary>
    public double Steadiness { get; init; } = 2;

    /// <summary>
    /// The cost of each transition that breaks the last soft rule, where the goal outranks it. Earlier priorities cost
    /// multiples.
    /// </summary>
    public double WaivedRuleCost { get; init; } = 4;

    /// <summary>The most product states that one search may reach. Past it, the query is refused.</summary>
    public int MaxProductStates { get; init; } = 5_000_000;

    /// <summary>Makes the labeler, which the planner then owns. The default is the CPU's.</summary>
    public Func<TiledMatrix, ILabeler>? Labeler { get; init; }
}
