using System.Diagnostics;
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
    private readonly PlannerSettings settings;
    private readonly LabeledRoadmap labeled;
    private readonly Joiner joiner;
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
        joiner = new Joiner(roadmap, settings.Joins);
        Word = new DrivenWord(rules, roadmap.Body, roadmap.Settings!.Duration);
        labeled = new LabeledRoadmap(roadmap, Word.Names, settings.Labeler);
    }

    /// <summary>The signals that comparisons in rules may read: <c>speed</c> and <c>acceleration</c>.</summary>
    public static IReadOnlyList<string> Signals => TickBits.Signals;

    /// <summary>The rules.</summary>
    public Specification Rules { get; }

    /// <summary>The state of each rule's monitor after the transitions that have been executed.</summary>
    public IReadOnlyList<int> RuleStates => Word.States;

    internal DrivenWord Word { get; }

    /// <summary>
    /// Refuses rules such as <c>F dock</c>, which replanning could put off forever without a bad prefix.
    /// </summary>
    /// <exception cref="InputException">
    /// A rule is no safety rule, or has a form that replanning does not serve.
    /// </exception>
    public static void RequireSafety(Specification rules)
    {
        TickBits.RequireOfMotion(rules);
        static bool IsSafety(Rule rule) =>
            (
                TickFormula.IsNeededBy(rule) ? new TickReader(rule, new RoadmapSettings().Duration).Ticked : rule
            ).IsSafety();
        if (rules.Rules.FirstOrDefault(rule => !IsSafety(rule)) is { } rule)
        {
            throw new InputException(
                $"the rule '{rule.Name}' ({rule.Text}) can be broken without a bad prefix, "
                    + "so replanning could put it off forever; "
                    + "give it a deadline such as F[0..5] or F[0..10s], or use W in place of U"
            );
        }
    }

    /// <summary>Plans from a state, carrying on from the motion that has been executed.</summary>
    public HorizonResult Plan(State start, Scene scene, Goal goal, CancellationToken cancellation = default) =>
        Answer(start, scene, goal, OnRoadmap, cancellation);

    /// <summary>
    /// Records that the first transitions of a plan have been driven to their ends, in the scene that was planned for.
    /// The next query starts from the rules' state after them, and may fall back on the rest of the plan.
    /// </summary>
    /// <returns>The state that they end in.</returns>
    public State Execute(HorizonResult plan, int transitions = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(transitions, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(transitions, plan.Steps.Count);
        HorizonStep last = plan.Steps[transitions - 1];
        ArgumentOutOfRangeException.ThrowIfNotEqual(last.RuleStates.Count, RuleStates.Count, nameof(plan));
        Word.Resume(last.RuleStates);
        remainder = [.. plan.Steps.Skip(transitions)];
        return last.Trajectory.End;
    }

    /// <summary>
    /// Records that a plan has been driven for any number of seconds. The rules advance by that motion alone, as it is
    /// labelled in the scene that it really met. If it broke a hard rule, the next query says so.
    /// </summary>
    /// <param name="plan">The last query's plan.</param>
    /// <param name="seconds">More than zero, and at most the plan's duration.</param>
    /// <param name="scene">
    /// The world during those seconds. Each proposition must have the same form in all scenes.
    /// </param>
    /// <returns>The state that the motion ends in.</returns>
    public State Execute(HorizonResult plan, double seconds, Scene scene)
    {
        ArgumentOutOfRangeException.ThrowIfZero(plan.Steps.Count, nameof(plan));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(seconds);
        var whole = new Chain(plan.Steps.Select(step => step.Trajectory));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(seconds, whole.Duration + DrivenWord.Instant);
        Trajectory driven = whole.Slice(0, Math.Min(seconds, whole.Duration));
        Record(driven, scene, plan);
        return driven.End;
    }

    /// <summary>
    /// Records any motion that has been driven since the last record, such as one that strayed from its plan, with the
    /// scene that it met. If it broke a hard rule, the next query says so.
    /// </summary>
    /// <returns>The letters that it completed. Each lasts as long as a transition of the roadmap.</returns>
    public IReadOnlyList<HorizonStep> Record(Trajectory driven, Scene scene) => Record(driven, scene, new());

    /// <summary>Forgets all executed motion.</summary>
    public void Reset()
    {
        Word.Reset();
        remainder = [];
    }

    /// <inheritdoc/>
    public void Dispose() => labeled.Dispose();

    internal List<HorizonStep> Record(Trajectory driven, Scene scene, HorizonResult plan, bool ends = false)
    {
        TickBits.RequireKnown(Rules, scene.Names);
        double now = driven.StartTime + driven.Duration;
        remainder =
        [
            .. from step in plan.Steps
            let done = Math.Max(0, now - step.Trajectory.StartTime)
            where done < step.Trajectory.Duration - DrivenWord.Instant
            select step with
            {
                Trajectory = step.Trajectory.Slice(done, step.Trajectory.Duration),
            },
        ];
        return Word.Record(driven, scene, plan.Steps, ends);
    }

    /// <summary>Checks a query, and has a search answer it unless the rules leave nothing to search for.</summary>
    internal HorizonResult Answer(
        State start,
        Scene scene,
        Goal goal,
        Func<Situation, HorizonResult> search,
        CancellationToken cancellation
    )
    {
        long began = Stopwatch.GetTimestamp();
        TickBits.RequireKnown(Rules, scene.Names);
        if (!double.IsFinite(start.X + start.Y + start.Z + start.Heading + start.Speed + start.Steering + start.Time))
        {
            throw new InputException($"the start ({start}) is not finite");
        }

        HorizonResult result = LimitException.Shown(() =>
        {
            RuleProduct rules = Word.Product(goal.Outranks, settings.WaivedRuleCost);
            return Word.Hopeless() is { } reason
                ? new HorizonResult { Reason = reason }
                : search(new Situation(start, scene, goal, Word, rules, remainder, settings, cancellation));
        });
        return result.Since(began) with { StartTime = start.Time };
    }

    internal HorizonResult OnRoadmap(Situation asked)
    {
        using var query = new HorizonQuery(labeled, joiner, asked);
        return query.Run();
    }
}
