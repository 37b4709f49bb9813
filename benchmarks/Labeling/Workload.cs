using System.Diagnostics;
using LtlPlan.Abstraction;
using LtlPlan.Driving;

namespace LtlPlan.Benchmarks;

/// <summary>What all the benchmarks run on, and how they time it.</summary>
internal static class Workload
{
    public const int Queries = 150;

    /// <summary>All ten propositions of the freeway loop.</summary>
    public static IReadOnlyList<string> Ten { get; } = new FreewayLoop().SceneAt(FreewayLoop.Start).Names;

    public static Roadmap Roadmap(int transitions) =>
        RoadmapCache.Default.Get(new Bicycle(), new RoadmapSettings { Transitions = transitions });

    public static double Milliseconds(Action work)
    {
        long began = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }

    public static double Percentile(this IEnumerable<double> values, int percent)
    {
        double[] sorted = [.. values.Order()];
        return sorted[Math.Min(sorted.Length - 1, sorted.Length * percent / 100)];
    }

    public static double Median(this IEnumerable<double> values) => values.Percentile(50);
}
