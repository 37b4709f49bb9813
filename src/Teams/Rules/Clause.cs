using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>One conjunct of a rule, or a whole soft rule, with what the past has done for it.</summary>
/// <param name="Whole">The rule as the user wrote it.</param>
/// <param name="Progress">The progress of this part alone.</param>
internal sealed record Clause(Rule Whole, RuleProgress Progress)
{
    public Rule Rule { get; } = Progress.Rules.Rules[0];

    public RuleHistory History => Progress.Histories[0];

    /// <summary>The clocks among its propositions, from now on.</summary>
    public Signal[] Clocks { get; init; } = [];

    public Lookahead[] Lookaheads { get; init; } = [];

    /// <summary>
    /// What has been executed and is not in <see cref="Progress"/>, since what its lookaheads make of that depends on
    /// what follows.
    /// </summary>
    public Stretch[] Past { get; init; } = [];

    public bool IsTimed => Clocks is not [] || Lookaheads is not [];

    public bool CountsSteps { get; } = Shapes.CountsSteps(Progress.Rules.Rules[0]);

    /// <summary>Whether a robot on its way could harm it.</summary>
    public bool IsWatched { get; } = !Shapes.OnlyAsksForVisits(Progress.Rules.Rules[0]);

    /// <summary>The propositions that it forbids at times.</summary>
    public HashSet<string> Guarded { get; } = [.. Shapes.Names(Progress.Rules.Rules[0], positive: false)];

    public bool IsFulfilled => History.States.Keys.Any(state => state >= 0 && History.Part.IsFulfilled(state));

    // A clause is the same only as itself, and is a key in inner loops.
    public bool Equals(Clause? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);
}
