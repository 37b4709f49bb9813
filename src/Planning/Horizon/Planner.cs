using System.Diagnostics;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>
/// Receding-horizon planning on a sampled roadmap. Each query moves the scene into the roadmap's frame, labels every
/// transition, searches the product with the rules' monitors, and checks the plan with exact geometry.
/// </summary>
/// <remarks>A planner serves one thread. Any number of planners may share a roadmap and a specification.</remarks>
public sealed class Planner : IDisposable
{
    // The product is forgotten at this size, so that a long run does not grow without end.
    private const int MaxRememberedStates = 4096;

    private const int OtherIntentions = 5,
        ExactPlacings = 2;

    private readonly PlannerSettings settings;
    private readonly RuleAutomaton[] monitors;
    private readonly LabeledRoadmap labeled;
    private readonly Joiner joiner;
    private readonly QueryGraph graph;
    private readonly HorizonSearch search;
    private readonly RoadmapSettings horizon;
    private RuleProduct product;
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
        monitors = [.. rules.Rules.Select(MonitorOf)];
        product = new RuleProduct(monitors, rules.Propositions);
        joiner = new Joiner(roadmap, settings.Joins);
        horizon = roadmap.Settings!;
        labeled = new LabeledRoadmap(roadmap, rules.Propositions, settings.Labeler);
        graph = new QueryGraph(labeled, settings.Discount);
        search = new HorizonSearch(
            graph,
            joiner,
            rules.Rules,
            horizon.Layers,
            settings.Discount,
            settings.MaxProductStates
        );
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

        if (
            Rules.Rules.Where((rule, r) => rule.Priority is null && ruleStates[r] < 0).FirstOrDefault() is
            { } impossible
        )
        {
            return new HorizonResult { Reason = $"the rule '{impossible.Name}' is unsatisfiable" };
        }

        long began = Stopwatch.GetTimestamp();
        product = product.Count > MaxRememberedStates ? new RuleProduct(monitors, Rules.Propositions) : product;
        var penalties = new Penalties(
            [.. Rules.Rules.Select(rule => rule.Priority)],
            horizon.Layers + 2,
            goal.Outranks,
            settings.WaivedRuleCost
        );
        TimeSpan rasterising = default,
            labeling = default;
        search.Checking = default;
        Candidate? best = null;
        using var intentions = new Remembered<State>(goal.Intentions(start, horizon.Duration));
        using var placings = new Remembered<(Frame Frame, int? Anchor)>(Placings(start, goal, intentions));
        State[] others = [.. intentions.Take(OtherIntentions)];

        // Returns whether the best plan is so good that no other placing need be tried.
        bool Try(Frame frame, int? anchor, bool exact)
        {
            labeled.Relabel(scene, frame);
            graph.Reset(start, goal);
            graph.Exact = exact;
            graph.Intention = (
                anchor is { } meant ? QueryGraph.VertexOf(meant) : null,
                others.Length > 0 ? settings.Steadiness : 0
            );
            if (exact && !best!.Result.Found)
            {
                joiner.JoinAll(graph, start, frame);
            }
            else
            {
                joiner.JoinStart(graph, start, frame, anchor, best is { Rank.Shortfall: 0 } && !exact ? null : others);
            }

            JoinRemainder(start);
            Candidate found = search.Run(goal, product, product.Number(ruleStates), penalties, cancellation);
            (rasterising, labeling) = (rasterising + labeled.Times.Rasterise, labeling + labeled.Times.Label);
            best = best is null || found.Rank.CompareTo(best.Rank) < 0 || !best.Result.Found ? found : best;
            return best == found
                && found.Rank is { Shortfall: 0 }
                && found.Rank.Violation == 0
                && (!settings.Thorough || anchor is null || found.FirstVertex == graph.Intention.Vertex)
                && (found.Result.ReachesGoal || !goal.Targets.Any());
        }

        foreach (var (i, (frame, anchor)) in placings.Index())
        {
            if (Try(frame, anchor, exact: false) || (i + 1 >= settings.Intentions && best!.Rank.Shortfall == 0))
            {
                break;
            }
        }

        bool NeedsExact() => best!.Rank.Shortfall != 0 || (best.Rank.Violation != 0 && settings.Thorough);
        bool MayTry(int i) => NeedsExact() && i < (best!.Result.Found ? ExactPlacings : settings.Intentions);
        foreach (var (frame, anchor) in placings.TakeWhile((_, i) => MayTry(i)))
        {
            Try(frame, anchor, exact: true);
        }

        TimeSpan searching = Stopwatch.GetElapsedTime(began) - rasterising - labeling - search.Checking;
        return best!.Result with { Times = new QueryTimes(rasterising, labeling, searching, search.Checking) };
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
        ArgumentOutOfRangeException.ThrowIfNotEqual(last.RuleStates.Count, monitors.Length, nameof(plan));
        (ruleStates, remainder) = ([.. last.RuleStates], [.. plan.Steps.Skip(transitions)]);
        return last.Trajectory.End;
    }

    /// <summary>Forgets all executed transitions.</summary>
    public void Reset() => (ruleStates, remainder) = ([.. monitors.Select(monitor => monitor.Initial)], []);

    /// <inheritdoc/>
    public void Dispose() => labeled.Dispose();

    private static RuleAutomaton MonitorOf(Rule rule)
    {
        var monitor = rule.ToMonitor();
        return new RuleAutomaton(monitor.Propositions, monitor.Initial, monitor.Step, rule.Priority is not null);
    }

    /// <summary>A frame for each intention that a vertex can be laid on, and last the start's own.</summary>
    private IEnumerable<(Frame Frame, int? Anchor)> Placings(State start, Goal goal, IEnumerable<State> intentions) =>
        intentions
            .Select(intention => joiner.Anchor(start, intention, goal.After(intention, horizon.Duration)))
            .Where(placing => placing is not null)
            .Select(placing => (placing!.Value.Frame, (int?)placing.Value.Vertex))
            .Append((Joiner.FrameAt(start), null));

    /// <summary>Offers the rest of the last plan again, to be judged in the new scene.</summary>
    private void JoinRemainder(in State start)
    {
        if (remainder is not [var next, ..] || !IsSame(next.Trajectory.Start, start))
        {
            return;
        }

        int vertex = graph.Start;
        foreach (HorizonStep step in remainder.TakeWhile(_ => !QueryGraph.IsAtGoal(vertex)))
        {
            vertex = graph.Add(vertex, step.Trajectory, fromRoadmap: step.FromRoadmap);
        }
    }

    private static bool IsSame(in State a, in State b)
    {
        State d = a.Plus(b, -1);
        double[] gaps =
        [
            d.X,
            d.Y,
            d.Z,
            Math.IEEERemainder(d.Heading, Math.Tau),
            d.Speed,
            d.Steering,
            d.Time,
            d.Extra1,
            d.Extra2,
            d.Extra3,
            d.Extra4,
        ];
        return gaps.All(gap => Math.Abs(gap) < 1e-6);
    }
}
