using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>The story of a mission: its path, and one lap of its cycle.</summary>
internal static class MissionStory
{
    private const string Waiting = "(waiting)";

    public static Story Of(MissionResult result, string title, double detail)
    {
        Mission mission = result.Mission;
        MissionStep[] steps = [.. result.Plan?.Path ?? [], .. result.Plan?.Cycle ?? []];
        double[] times = new double[steps.Length + 1];
        times[0] = mission.StartTime;
        for (int i = 0; i < steps.Length; i++)
        {
            times[i + 1] = times[i] + steps[i].Trajectory.Duration;
        }

        (Trajectory Trajectory, double Elapsed) At(double time)
        {
            int i = Math.Min(Trip.IndexAt(times, time), steps.Length - 1);
            return (steps[i].Trajectory, Math.Clamp(time - times[i], 0, steps[i].Trajectory.Duration));
        }

        State StateAt(double time) => At(time).Trajectory.StateAt(At(time).Elapsed);
        double TurnRate(double time)
        {
            Span<double> controls = stackalloc double[2];
            At(time).Trajectory.ControlsAt(At(time).Elapsed, controls);
            return double.RadiansToDegrees(controls[1]);
        }

        string?[][] awaited = [.. mission.Rules.Rules.Select((_, rule) => result.Plan?.AwaitedBy(rule) ?? [])];
        Func<double, Pose>? poseAt = steps is [] ? null : time => StateAt(time).Pose;
        Stage stage = MissionStage.Of(mission, result, poseAt, detail);
        return new Story(title, MissionStage.Outcome(result), result.Found, stage, times[0], times[^1])
        {
            Notes = result.Warnings,
            Propositions =
            [
                .. mission.Rules.Propositions.Union(mission.Actions.Select(action => action.Name)),
                .. steps.Any(step => step.IsWait) ? [Waiting] : (string[])[],
            ],
            Rules = mission.Rules.Rules,
            Beats =
            [
                .. steps.Select(
                    (s, i) =>
                        new Beat(
                            times[i],
                            times[i + 1],
                            s.IsWait ? [.. s.Labels, Waiting] : s.Labels,
                            Array.ConvertAll(awaited, rule => rule[i]),
                            [.. s.Breaks.Select(rule => rule.Name)]
                        )
                ),
            ],
            Series =
            [
                new("speed", mission.Map.IsInCells ? "cells/s" : "m/s", time => StateAt(time).Speed),
                new("steering (turn rate)", "°/s", TurnRate),
                new("heading", "°", time =>
                    Math.IEEERemainder(double.RadiansToDegrees(StateAt(time).Heading) - 1e-6, 360)
                ),
            ],
            Timings =
            [
                new("lay out the roadmap", [result.Times.Roadmap]),
                new("join the start and regions", [result.Times.Label]),
                new("search, labels and exact check", [result.Times.Search]),
            ],
            Culprits = result.Found
                ? []
                :
                [
                    .. result
                        .Obstruction.Rules.Concat(result.Closed.Select(c => c.Rule))
                        .Select(rule => rule.Name)
                        .Distinct(),
                ],
            GivenUp = [.. result.Plan?.Broken.Where(broken => broken.GivenUp).Select(broken => broken.Rule.Name) ?? []],
            CycleFrom = result.Plan is { Cycle.Count: > 0 } plan ? times[plan.Path.Count] : null,
        };
    }
}
