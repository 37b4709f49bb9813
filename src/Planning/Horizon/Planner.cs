using LtlPlan.Abstraction;
using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>
/// Receding-horizon planning on a sampled roadmap. Each query moves the scene into the roadmap's frame, searches the
/// product with the rules' monitors, labeling as it goes, and checks the plan with exact geometry.
/// </summary>
/// <remarks>A planner serves one thread. Any number of planners may share a roadmap and a specification.</remarks>
public sealed class Planner : IDisposable
{
    // The product is forgotten at this size, so that a long run does not grow without end.
    private const int MaxRememberedStates = 4096;

    // A replanning query has no time for more ways to take one letter.
    private const int MaxArrows = 64;

    private readonly PlannerSettings settings;
    private readonly RuleProgress beginning;
    private readonly LabeledRoadmap labeled;
    private readonly Joiner joiner;
    private readonly QueryGraph graph;
    private (RuleProduct Rules, int Outranks)? remembered;
    private int[] ruleStates = [];
    private HorizonStep[] remainder = [];

    /// <summary>A planner at the start of its rules.</summary>
    /// <exception cref="InputException">A rule is no safety rule, so that a finite plan could break it
    /// unseen.</exception>
    public Planner(Roadmap roadmap, Specification rules, PlannerSettings? settings = null)
    {
        (this.settings, Rules) = (settings ??= new(), rules);
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.Joins, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.MaxProductStates, 1);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(settings.Discount);
        RequireSafety(rules);
        beginning = RuleProgress.Begin(rules, QueryKind.Safe);
        joiner = new Joiner(roadmap, settings.Joins);
        labeled = new LabeledRoadmap(roadmap, rules.Propositions, settings.Labeler);
        graph = new QueryGraph(labeled, settings.Discount);
        Reset();
    }

    /// <summary>The rules.</summary>
    public Specification Rules { get; }

    /// <summary>The state of each rule's monitor after the transitions that have been executed.</summary>
    public IReadOnlyList<int> RuleStates => ruleStates;

    /// <summary>
    /// Refuses rules such as <c>F dock</c>, which replanning could put off forever without a bad prefix.
    /// </summary>
    /// <exception cref="InputException">A rule is no safety rule.</exception>
    public static void RequireSafety(Specification rules)
    {
        if (rules.Rules.FirstOrDefault(rule => !rule.IsSafety()) is { } rule)
        {
            throw new InputException(
                $"the rule '{rule.Name}' ({rule.Text}) can be broken without a bad prefix, "
                    + "so replanning could put it off forever; "
                    + "give it a deadline such as F[0..5], or use W in place of U"
            );
        }
    }

    /// <summary>Plans from a state, carrying on from the transitions that have been executed.</summary>
    public HorizonResult Plan(State start, Scene scene, Goal goal, CancellationToken cancellation = default)
    {
        Rules.RequireKnown(scene.Names);
        if (!double.IsFinite(start.X + start.Y + start.Z + start.Heading + start.Speed + start.Steering + start.Time))
        {
            throw new InputException($"the start ({start}) is not finite");
        }

        return LimitException.Shown(() =>
        {
            RuleProduct rules = ProductFor(goal);
            if (Unkept(rules) is { } reason)
            {
                return new HorizonResult { Reason = reason };
            }

            var search = new HorizonSearch(
                graph,
                joiner,
                rules,
                rules.Number(ruleStates),
                goal,
                settings,
                cancellation
            );
            using var query = new HorizonQuery(graph, joiner, search, settings, new(start, scene, goal, remainder));
            return query.Run();
        });
    }

    /// <summary>
    /// Records that the first transitions of a plan have been driven. The next query starts from the rules' state after
    /// them, and may fall back on the rest of the plan.
    /// </summary>
    /// <returns>The state that they end in.</returns>
    public State Execute(HorizonResult plan, int transitions = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(transitions, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(transitions, plan.Steps.Count);
        HorizonStep last = plan.Steps[transitions - 1];
        ArgumentOutOfRangeException.ThrowIfNotEqual(last.RuleStates.Count, ruleStates.Length, nameof(plan));
        (ruleStates, remainder) = ([.. last.RuleStates], [.. plan.Steps.Skip(transitions)]);
        return last.Trajectory.End;
    }

    /// <summary>Forgets all executed transitions.</summary>
    public void Reset() =>
        (ruleStates, remainder) = ([.. beginning.Histories.Select(rule => rule.Part.Automaton.Initial)], []);

    /// <inheritdoc/>
    public void Dispose() => labeled.Dispose();

    private RuleProduct ProductFor(Goal goal)
    {
        if (remembered is not { Rules.Count: <= MaxRememberedStates } kept || kept.Outranks != goal.Outranks)
        {
            IReader[] readers = [.. beginning.Histories.Select(history => history.Reader)];
            var levels = new Levels(readers, goal.Outranks, settings.WaivedRuleCost);
            var rules = new RuleProduct(readers, graph.Alphabet, Effort.Unlimited(default), levels)
            {
                MaxArrows = MaxArrows,
            };
            remembered = kept = (rules, goal.Outranks);
        }

        return kept.Rules;
    }

    /// <summary>Names the hard rules that no motion at all can keep, or gives null.</summary>
    private string? Unkept(RuleProduct rules) =>
        Rules.Rules.Where((rule, r) => rule.Priority is null && ruleStates[r] < 0).FirstOrDefault() is { } alone
            ? $"the rule '{alone.Name}' is unsatisfiable"
        : rules.Clash(ruleStates)?.Members.Select(rule => Rules.Rules[rule].Name) is { } names
            ? $"the rules {Diagnosis.Listed(names)} are unsatisfiable together"
        : null;
}
