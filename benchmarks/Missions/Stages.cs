using System.Diagnostics;
using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.MissionBenchmarks;

/// <summary>Prints the time and memory of a mission's stages.</summary>
internal static class Stages
{
    public static MissionResult Plan(string title, MissionPlanner planner, Stopwatch clock)
    {
        MissionResult result = planner.Plan();
        var (roadmap, label, search) = result.Times;
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{title}: {clock.Elapsed.TotalSeconds:0.00} s (roadmap {roadmap.TotalSeconds:0.00}, "
                + $"labels {label.TotalSeconds:0.00}, "
                + $"search {search.TotalSeconds:0.00}), peak {process.PeakWorkingSet64 / 1e6:0} MB, "
                + $"{planner.Roadmap?.Transitions.Length} transitions, spacing {result.Spacing:0.###}, "
                + $"{result.ProductStates} product states"
        );
        Console.WriteLine(result);
        return result;
    }

    /// <summary>Plans, carries out a third of the plan, and replans around a new obstacle halfway along it.</summary>
    public static bool Replan(Mission mission, Stopwatch clock)
    {
        using var planner = new MissionPlanner(mission);
        if (Plan("first plan", planner, clock).Plan is not { } plan)
        {
            return false;
        }

        MissionStep[] steps = [.. plan.Path, .. plan.Cycle];
        var (x, y) = steps[steps.Length / 2].Trajectory.End.Position;
        clock.Restart();
        planner.Execute(steps.Take(steps.Length / 3));
        planner.SetObstacles(Region.Circle(x, y, mission.Map.Resolution));
        return Plan("replanning", planner, clock).Found;
    }
}
