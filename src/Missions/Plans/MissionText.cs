using LtlPlan.Planning;
using static System.FormattableString;

namespace LtlPlan.Missions;

/// <summary>Tells a plan in a few lines.</summary>
internal static class MissionText
{
    public static string Of(MissionPlan plan, Mission mission)
    {
        string unit = mission.Map.IsInCells ? "cells" : "m";
        HashSet<string> named = [.. mission.AllRegions().Select(region => region.Name)];
        string Leg(string name, IReadOnlyList<MissionStep> steps, MissionStep? before)
        {
            IEnumerable<string> Entered(MissionStep step, MissionStep? last) =>
                step.Met.Where(name =>
                    name == step.Action || (named.Contains(name) && last?.Met.Contains(name) != true)
                );
            string[] entered = [.. steps.Zip(steps.Prepend(before), Entered).SelectMany(names => names)];
            return Invariant($"{name}: {steps.Sum(step => step.Length):0.###} {unit} in {steps.Count} transitions")
                + (entered is [] ? "" : $", by {string.Join(", ", entered)}");
        }

        var (least, measure) = mission.Cost == MissionCost.Time ? ("quickest", "s") : ("shortest", unit);
        IEnumerable<string?> nodes = plan
            .Path.Concat(plan.Cycle)
            .Where(step => step.Edge is not null)
            .Select(step => step.Node);
        string?[] lines =
        [
            Leg("path", plan.Path, null),
            plan.Cycle is [.., var last] ? Leg("cycle", plan.Cycle, last) : null,
            plan.Optimal ? null : Invariant($"not proven {least}: no plan is below {plan.LowerBound:0.###} {measure}"),
            .. plan.Broken.Select(broken => Break(plan, broken)),
            mission.StartNode is null ? null : $"nodes: {string.Join(' ', nodes.Prepend(mission.StartNode))}",
            $"time: {Time(plan.Path)}" + (plan.Cycle is [] ? "" : $"; each lap {Time(plan.Cycle)}"),
        ];
        return string.Join('\n', lines.OfType<string>());
    }

    private static string Time(IReadOnlyList<MissionStep> steps) =>
        Invariant($"{steps.Sum(step => step.Trajectory.Duration):0.###} s")
        + (
            steps.Where(step => step.IsWait).Sum(step => step.Trajectory.Duration) is > 0 and double waiting
                ? Invariant($", of which it waits {waiting:0.###} s")
                : ""
        );

    private static string Break(MissionPlan plan, BrokenRule broken) =>
        $"broken: '{broken.Rule.Name}' (priority {broken.Rule.Priority})"
        + (broken.GivenUp ? " is given up" : HowLongAndWhere(plan, broken));

    private static string HowLongAndWhere(MissionPlan plan, BrokenRule broken) =>
        Invariant($" for {broken.PastDuration + broken.Duration:0.###} s")
        + (broken.CycleDuration > 0 ? Invariant($" and {broken.CycleDuration:0.###} s of each lap") : "")
        + string.Concat(
            plan.Stretches(broken)
                .Select(s => Invariant($", from ({s.From.X:0.##}, {s.From.Y:0.##}) to ({s.To.X:0.##}, {s.To.Y:0.##})"))
        );
}
