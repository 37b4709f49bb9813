using System.Diagnostics;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Planning;

namespace LtlPlan.Benchmarks;

/// <summary>Replanning on the freeway loop, under rules that use all ten of its propositions.</summary>
internal static class WholeQuery
{
    private const string Rules = """
        no_collision: G !moving_vehicle
        on_road: G !not_nominal_lane
        one_lane: G(split_lane -> X !split_lane)
        clear_of_works (priority 1): G !roadworks
        clear_of_edge (priority 2): G !near_edge
        keep_distance (priority 3): G !(too_close | cutting_in)
        hold_lane (priority 4): G !(no_passing & split_lane & left_lane)
        keep_right (priority 5): G(no_passing & !not_right_lane -> X !left_lane)
        """;

    /// <summary>A first, short drive lets the JIT finish.</summary>
    public static QueryTimes[] Measure(Roadmap roadmap)
    {
        var rules = Specification.Parse(Rules);
        _ = FreewayDemo.Run(roadmap, seed: 2, queries: 40, rules);
        DemoResult result = FreewayDemo.Run(roadmap, seed: 1, Workload.Queries, rules);
        return
            result is { Reason: null, Collisions: 0, Violations: 0 } && rules.Propositions.Count == Workload.Ten.Count
            ? [.. result.Drive.Queries.Select(query => query.Times)]
            : throw new InvalidOperationException($"The drive failed: {result.Reason}");
    }

    public static void Run(int transitions)
    {
        QueryTimes[] times = Measure(Workload.Roadmap(transitions));
        Console.WriteLine(
            "| ms | Rasterise | Label | Search | Exact check | Whole query |\n| --- | --- | --- | --- | --- | --- |"
        );
        Func<QueryTimes, TimeSpan>[] stages =
        [
            t => t.Rasterise,
            t => t.Label,
            t => t.Search,
            t => t.Check,
            t => t.Total,
        ];
        foreach (int percent in new[] { 50, 95 })
        {
            IEnumerable<double> row = stages.Select(stage =>
                times.Select(t => stage(t).TotalMilliseconds).Percentile(percent)
            );
            Console.WriteLine($"| {percent}% | {string.Join(" | ", row.Select(time => $"{time:0.0}"))} |");
        }

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"Peak resident MB: {process.PeakWorkingSet64 / 1e6:0}");
    }
}
