using System.Diagnostics;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Labeling;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Benchmarks;

/// <summary>Replanning on the freeway loop, under the demo's rules and under some that use ten propositions.</summary>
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

    public static void Run(int transitions)
    {
        Roadmap roadmap = Workload.Roadmap(transitions);
        Console.WriteLine(
            "| Propositions | Labels | Rasterise | Label | Steer, search and check | Whole query | 95th percentile |"
        );
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat(" --- |", 7))}");
        foreach (Specification rules in new[] { Specification.Parse(Rules), FreewayDemo.Rules })
        {
            Print(rules, "on demand", Measure(roadmap, rules, new()));
            Print(rules, "all", Measure(roadmap, rules, new() { Labeler = matrix => new WholeProduct(matrix) }));
        }

        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"Peak resident MB: {process.PeakWorkingSet64 / 1e6:0}");
    }

    /// <summary>A first, short drive lets the JIT finish.</summary>
    private static QueryTimes[] Measure(Roadmap roadmap, Specification rules, PlannerSettings settings)
    {
        _ = FreewayDemo.Run(roadmap, seed: 2, queries: 40, rules, settings);
        DemoResult result = FreewayDemo.Run(roadmap, seed: 1, Workload.Queries, rules, settings);
        return result is { Reason: null, Collisions: 0, Violations: 0 }
            ? [.. result.Drive.Queries.Select(query => query.Times)]
            : throw new InvalidOperationException($"The drive failed: {result.Reason}");
    }

    private static void Print(Specification rules, string labels, QueryTimes[] times)
    {
        string Of(Func<QueryTimes, TimeSpan> stage, int percent = 50) =>
            $"{times.Select(query => stage(query).TotalMilliseconds).Percentile(percent):0.0#}";
        Console.WriteLine(
            $"| {rules.Propositions.Count} | {labels} | {Of(t => t.Rasterise)} | {Of(t => t.Label)} | "
                + $"{Of(t => t.Search + t.Check)} | {Of(t => t.Total)} | {Of(t => t.Total, 95)} |"
        );
    }

    /// <summary>The CPU's labeler, which a planner takes for a user's own and so asks for every label.</summary>
    private sealed class WholeProduct(TiledMatrix matrix) : ILabeler
    {
        private readonly CpuLabeler labeler = new(matrix);

        public string Name => labeler.Name;

        public void Label(IReadOnlyList<CellSet> occupied, Labels labels) => labeler.Label(occupied, labels);

        public void Dispose() => labeler.Dispose();
    }
}
