using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>The story of a mission: its path, and one lap of its cycle.</summary>
internal static class MissionStory
{
    public static Story Of(MissionResult result, string title, double detail)
    {
        Mission mission = result.Mission;
        MissionStep[] steps = [.. result.Plan?.Path ?? [], .. result.Plan?.Cycle ?? []];
        double[] times = new double[steps.Length + 1];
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

        Func<double, Pose>? poseAt = steps is [] ? null : time => StateAt(time).Pose;
        Stage stage = MissionStage.Of(mission, result, poseAt, detail);
        return new Story(title, MissionStage.Outcome(result), result.Found, stage, 0, times[^1])
        {
            Notes = result.Warnings,
            Propositions = mission.Rules.Propositions,
            Rules = mission.Rules.Rules,
            Beats =
            [
                .. steps.Select(
                    (s, i) =>
                        new Beat(
                            times[i],
                            times[i + 1],
                            s.Labels,
                            s.RuleStates,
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
                new("build the roadmap", [result.Times.Roadmap]),
                new("label the roadmap", [result.Times.Label]),
                new("search and exact check", [result.Times.Search]),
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
