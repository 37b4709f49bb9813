using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Workspace;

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
);

/// <summary>Drives the paper's loop by replanning.</summary>
public static class FreewayDemo
{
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
        Bicycle car =
            roadmap.Robot.Dynamics as Bicycle
            ?? throw new ArgumentException("The roadmap is not a car's.", nameof(roadmap));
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

        static int Lane(State state) =>
            (int)((state.Position.Length - FreewayLoop.InnerRadius) / FreewayLoop.LaneWidth);
        return new DemoResult(
            loop,
            new Drive(car, planner.Rules, results, steps),
            steps.Count(step => Collides(loop, roadmap.Body, step.Trajectory)),
            planner.Rules.Rules.Count(rule => rule.Priority is null && Violates(rule, steps)),
            steps.Sum(step => loop.Overtaken(step.Trajectory.Start, step.Trajectory.End)),
            steps.Count(step => Lane(step.Trajectory.Start) != Lane(step.Trajectory.End)),
            results.LastOrDefault()?.Reason
        );
    }

    private static bool Collides(FreewayLoop loop, Body body, Trajectory trajectory)
    {
        int samples = (int)Math.Ceiling(trajectory.Duration / 0.02);
        return Enumerable
            .Range(0, samples + 1)
            .Select(i => trajectory.Duration * i / samples)
            .Any(elapsed =>
            {
                Pose pose = trajectory.PoseAt(elapsed);
                return loop.VehiclesAt(trajectory.StartTime + elapsed, pose.Position, 30)
                    .Any(other => body.Parts.Any(part => part.At(pose).Meets(other)));
            });
    }

    private static bool Violates(Rule rule, List<HorizonStep> steps) => Words.Run(rule.ToMonitor(), steps) < 0;
}
