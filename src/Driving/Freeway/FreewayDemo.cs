using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>
/// What happened on the loop. The counts are taken after the drive, and owe nothing to the planner's own labels.
/// </summary>
/// <param name="Loop">The world.</param>
/// <param name="Drive">The queries and the driven transitions.</param>
/// <param name="Collisions">The transitions on which the car met another, in samples 20 ms apart.</param>
/// <param name="Violations">The hard rules for which the whole drive's word is a bad prefix.</param>
/// <param name="Overtakes">How often the car passed another.</param>
/// <param name="LaneChanges">The transitions that ended in another lane than they began in.</param>
/// <param name="Reason">Why the drive ended early, or null.</param>
public sealed record DemoResult(
    FreewayLoop Loop,
    Drive Drive,
    int Collisions,
    int Violations,
    int Overtakes,
    int LaneChanges,
    string? Reason
)
{
    /// <summary>Those of the collisions in which the other vehicle ran into the car from behind.</summary>
    public int CollisionsFromBehind { get; init; }
}

/// <summary>Drives the paper's loop by replanning.</summary>
public static class FreewayDemo
{
    // A live drive lasts as long as the paper's 150 queries.
    private const double LiveSeconds = 300;

    /// <summary>The paper's rules.</summary>
    public static Specification Rules =>
        Specification.Parse(
            """
            no_collision: G !moving_vehicle
            on_road: G !not_nominal_lane
            one_lane: G(split_lane -> X !split_lane)
            """
        );

    /// <summary>Plans, drives one transition, and plans again.</summary>
    /// <param name="roadmap">The roadmap of a <see cref="Bicycle"/>.</param>
    /// <param name="seed">Chooses the traffic.</param>
    /// <param name="queries">How often to plan.</param>
    /// <param name="rules">Rules over the propositions of <see cref="FreewayLoop.SceneAt"/>; by default
    /// <see cref="Rules"/>.</param>
    /// <param name="settings">The planner's settings.</param>
    /// <param name="cancellation">Stops the drive.</param>
    public static DemoResult Run(
        Roadmap roadmap,
        int seed = 1,
        int queries = 150,
        Specification? rules = null,
        PlannerSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        Bicycle car = CarOf(roadmap);
        var loop = new FreewayLoop(seed);
        using var planner = new Planner(roadmap, rules ?? Rules, settings);
        List<HorizonResult> results = [];
        List<HorizonStep> steps = [];
        for (State state = FreewayLoop.Start; results.Count < queries && results is not [.., { Found: false }];)
        {
            Scene scene = loop.SceneAt(state);
            HorizonResult result = planner.Plan(state, scene, FreewayLoop.GoalAt(car, state, scene), cancellation);
            results.Add(result);
            if (result.Found)
            {
                steps.Add(result.Steps[0] with { Labels = scene.LabelsOf(roadmap.Body, result.Steps[0].Trajectory) });
                state = planner.Execute(result);
            }
        }

        return Audited(loop, new Drive(car, planner.Rules, results, steps), relabels: false) with
        {
            Reason = results.LastOrDefault()?.Reason,
        };
    }

    /// <summary>
    /// Drives with no knowledge of the future, in traffic that reacts, changes lane and sometimes brakes hard. A query
    /// without a plan makes the car brake, and does not end the drive.
    /// </summary>
    /// <param name="roadmap">The roadmap of a <see cref="Bicycle"/>.</param>
    /// <param name="live">The period and the prediction.</param>
    /// <param name="seed">Chooses the traffic.</param>
    /// <param name="queries">How often to plan; by default as often as takes five minutes.</param>
    /// <param name="rules">As for <see cref="Run"/>.</param>
    /// <param name="settings">The planner's settings.</param>
    /// <param name="cancellation">Stops the drive.</param>
    public static DemoResult RunLive(
        Roadmap roadmap,
        LiveSettings? live = null,
        int seed = 1,
        int? queries = null,
        Specification? rules = null,
        PlannerSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        Bicycle car = CarOf(roadmap);
        using var planner = new Planner(roadmap, rules ?? Rules, settings);
        var traffic = new ReactiveTraffic(new FreewayLoop(seed), car, seed);
        Scene Among(IReadOnlyList<RoadUser[]> tracks, double from) =>
            traffic.Loop.SceneAmong(tracks, from, name =>
                name == "moving_vehicle" || planner.Word.Names.Contains(name)
            );
        IEnumerable<RoadUser> Seen(State state, double since) =>
            from vehicle in traffic.Loop.Near(state.Time, state.Position, FreewayLoop.Sight)
            let count = Math.Max(1, (int)Math.Round((state.Time - since) / Simulated.Step))
            from i in Enumerable.Range(0, count)
            select vehicle.At(state.Time - ((state.Time - since) * i / count));

        List<HorizonResult> results = [];
        List<HorizonStep> steps = [];
        using var driver = new Driver(planner, new FreewayCourse(car, Among([], 0), Among), live ?? new())
        {
            Completed = steps.Add,
        };
        var (state, since) = (FreewayLoop.Start, 0.0);
        while (results.Count < (queries ?? Math.Round(LiveSeconds / driver.Period)))
        {
            var (way, query) = driver.Next(state, [.. Seen(state, since)], cancellation);
            results.Add(query.Slimmed());
            Trajectory driven = way.Slice(0, Math.Min(way.Duration, (results.Count * driver.Period) - state.Time));
            traffic.Follow(driven);
            (state, since) = (driven.End, state.Time);
        }

        driver.Arrive(state, Seen(state, since), ends: true);
        return Audited(traffic.Loop, new Drive(car, planner.Rules, results, steps), relabels: true);
    }

    private static bool IsViolated(SafetyMonitor monitor, List<HorizonStep> steps) =>
        steps.Aggregate(monitor.Initial, (state, step) => Obligations.Step(monitor, state, step)) < 0;

    private static Bicycle CarOf(Roadmap roadmap) =>
        roadmap.Robot.Dynamics as Bicycle
        ?? throw new ArgumentException("The roadmap is not a car's.", nameof(roadmap));

    /// <summary>
    /// Counts what happened. Where it <paramref name="relabels"/>, the steps get the audit's own labels.
    /// </summary>
    private static DemoResult Audited(FreewayLoop loop, Drive drive, bool relabels)
    {
        static int Lane(State state) =>
            (int)((state.Position.Length - FreewayLoop.InnerRadius) / FreewayLoop.LaneWidth);

        var audit = new FreewayAudit(loop, drive.Car);
        List<HorizonStep> steps = [];
        Dictionary<string, bool> contacts = [];
        var timed = new SampledRules(
            drive.Rules.Rules.Where(rule => rule.Priority is null && TickFormula.IsNeededBy(rule))
        );
        int collisions = 0,
            fromBehind = 0;
        foreach (HorizonStep step in drive.Steps)
        {
            Finding[] findings = [.. audit.Of(step.Trajectory)];
            timed.Read(findings);
            steps.Add(
                relabels ? step with { Labels = [.. findings.SelectMany(found => found.Labels).Distinct()] } : step
            );

            // A contact is from behind or not by how it began, in this transition or an earlier one.
            contacts = findings
                .SelectMany(found => found.Hits)
                .DistinctBy(hit => hit.Id)
                .ToDictionary(hit => hit.Id, hit => contacts.GetValueOrDefault(hit.Id, hit.IsBehind));
            collisions += contacts.Count > 0 ? 1 : 0;
            fromBehind += contacts.Count > 0 && !contacts.ContainsValue(false) ? 1 : 0;
        }

        return new DemoResult(
            loop,
            drive with
            {
                Steps = steps,
            },
            collisions,
            timed.Violated
                + drive.Rules.Rules.Count(rule =>
                    rule.Priority is null && !TickFormula.IsNeededBy(rule) && IsViolated(rule.ToMonitor(), steps)
                ),
            steps.Sum(step => loop.Overtaken(step.Trajectory.Start, step.Trajectory.End)),
            steps.Count(step => Lane(step.Trajectory.Start) != Lane(step.Trajectory.End)),
            null
        )
        {
            CollisionsFromBehind = fromBehind,
        };
    }
}
