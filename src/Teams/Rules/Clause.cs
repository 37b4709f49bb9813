using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>One conjunct of a rule, or a whole soft rule, with what the past has done for it.</summary>
/// <param name="Whole">The rule as the user wrote it.</param>
/// <param name="Progress">The progress of this part alone.</param>
internal sealed record Clause(Rule Whole, RuleProgress Progress)
{
    public Rule Rule { get; } = Progress.Rules.Rules[0];

    public RuleHistory History => Progress.Histories[0];

    /// <summary>The seconds in which a deadline, which is read here as a plain <c>F</c>, must be met.</summary>
    public Interval Window { get; init; } = Interval.All;

    public bool CountsSteps { get; } = Shapes.CountsSteps(Progress.Rules.Rules[0]);

    /// <summary>Whether a robot on its way could harm it.</summary>
    public bool IsWatched { get; } = !Shapes.OnlyAsksForVisits(Progress.Rules.Rules[0]);

    public bool IsFulfilled => History.States.Keys.Any(state => state >= 0 && History.Part.IsFulfilled(state));
}
