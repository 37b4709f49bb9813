using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Labeling;
using LtlPlan.Workspace;

namespace LtlPlan.Benchmarks;

/// <summary>The CPU labeler at each vector width, on one core and on all.</summary>
internal static class Widths
{
    public static void Run(int transitions)
    {
        Roadmap roadmap = Workload.Roadmap(transitions);
        var experiment = new LabelingExperiment(roadmap, Workload.Queries);
        CellSet[][] queries =
        [
            .. Enumerable.Range(0, Workload.Queries / 3).Select(query => experiment.CellsAt(3 * query, Workload.Ten)),
        ];
        Console.WriteLine(
            "| Bits | Threads | moving_vehicle ms | not_nominal_lane ms | Ten ms | Bytes allocated per query |\n| "
                + "--- | --- | --- | --- | --- | --- |"
        );
        foreach (
            var (bits, threads) in new[]
            {
                (512, Environment.ProcessorCount),
                (256, Environment.ProcessorCount),
                (128, Environment.ProcessorCount),
                (256, 1),
            }
        )
        {
            using var labeler = new CpuLabeler(roadmap.Swept, new() { VectorBits = bits, Threads = threads });
            var paper = experiment.Measure(labeler);
            var labels = new Labels(roadmap.Transitions.Length, Workload.Ten.Count);
            double[] ten = new double[queries.Length];
            long before = GC.GetTotalAllocatedBytes(precise: true);
            for (int query = 0; query < queries.Length; query++)
            {
                ten[query] = Workload.Milliseconds(() => labeler.Label(queries[query], labels));
            }

            long bytes = (GC.GetTotalAllocatedBytes(precise: true) - before) / queries.Length;
            Console.WriteLine(
                $"| {bits} | {threads} | "
                    + $"{string.Join(" | ", paper.Values.Select(time => $"{time.Milliseconds:0.00}"))} | "
                    + $"{ten.Median():0.0} | {bytes} |"
            );
        }
    }
}
