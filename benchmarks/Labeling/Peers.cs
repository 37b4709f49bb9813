using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;
using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Labeling;
using LtlPlan.Workspace;

namespace LtlPlan.Benchmarks;

/// <summary>Our labeler beside its peers, on one matrix and the same queries, with all labels compared.</summary>
internal static class Peers
{
    private const string Wide = "ours, 512-bit",
        Avx2 = "ours, 256-bit",
        Loop = "CSR loop",
        Pull = "GraphBLAS pull",
        Push = "GraphBLAS push";

    private static string Ours => new CpuLabelerSettings().VectorBits == 512 ? Wide : Avx2;

    public static void Run(int transitions, int every)
    {
        Roadmap roadmap = Workload.Roadmap(transitions);
        double wholeQuery = WholeQuery.Measure(roadmap).Select(times => times.Total.TotalMilliseconds).Percentile(95);
        var experiment = new LabelingExperiment(roadmap, Workload.Queries);
        CsrMatrix csr = roadmap.Swept.ToCsr();
        var loop = new CsrLoop(csr);
        GraphBlas? graphBlas = GraphBlas.IsInstalled ? new GraphBlas(csr) : null;
        using CpuLabeler widest = new(roadmap.Swept, new() { VectorBits = 512 }),
            narrower = new(roadmap.Swept, new() { VectorBits = 256 });
        Console.WriteLine(
            $"{csr.RowCount} transitions, {csr.Columns.Length} entries; ratios are for the default here, {Ours}"
        );
        Console.WriteLine(
            graphBlas is null ? "GraphBLAS is not installed (Debian: libgraphblas-dev), and is left out." : ""
        );

        List<(string Case, string Who, double Milliseconds)> times = [];
        void Race(string name, CellSet[] cells, bool withGraphBlas)
        {
            Labels labels = new(csr.RowCount, cells.Length),
                again = new(csr.RowCount, cells.Length);
            void Agree(string who, int p, Func<int, bool> label)
            {
                if (Enumerable.Range(0, csr.RowCount).Any(t => label(t) != labels[t, p]))
                {
                    throw new InvalidOperationException($"{who} disagrees with our labels on {name}.");
                }
            }

            // Each of ours runs just after a peer, which has pushed our matrix out of the caches.
            times.Add((name, Wide, Workload.Milliseconds(() => widest.Label(cells, labels))));
            times.Add(
                (
                    name,
                    Loop,
                    cells
                        .Select(
                            (occupied, p) =>
                            {
                                double milliseconds = Workload.Milliseconds(() => loop.Label(occupied));
                                Agree(Loop, p, t => loop.Labels[t]);
                                return milliseconds;
                            }
                        )
                        .Sum()
                )
            );
            times.Add((name, Avx2, Workload.Milliseconds(() => narrower.Label(cells, again))));
            Enumerable.Range(0, cells.Length).ToList().ForEach(p => Agree(Avx2, p, t => again[t, p]));
            foreach (string who in withGraphBlas && graphBlas is not null ? [Pull, Push] : Array.Empty<string>())
            {
                var (milliseconds, theirs) = graphBlas!.Label(cells[0], who == Push);
                times.Add((name, who, milliseconds));
                Agree(who, 0, t => theirs[t]);
            }
        }

        var random = new Random(1);
        for (int query = 0; query < Workload.Queries; query += every)
        {
            Race("ten propositions", experiment.CellsAt(query, Workload.Ten), withGraphBlas: false);
            foreach (string name in LabelingExperiment.PaperPropositions)
            {
                CellSet[] cells = experiment.CellsAt(query, name);
                Race(name, cells, withGraphBlas: true);
                double share = (double)cells[0].Count / csr.ColumnCount;
                Race(
                    $"{name}, as random voxels",
                    [
                        new CellSet(
                            csr.ColumnCount,
                            Enumerable.Range(0, csr.ColumnCount).Where(_ => random.NextDouble() < share)
                        ),
                    ],
                    false
                );
            }
        }

        var medians = times
            .GroupBy(t => (t.Case, t.Who))
            .ToDictionary(g => g.Key, g => g.Select(t => t.Milliseconds).Median());
        Print(medians);
        double paperTwo = LabelingExperiment.PaperPropositions.Sum(name => medians[(name, Loop)]);
        Console.WriteLine($"\nAll labels agree, on {(Workload.Queries + every - 1) / every} queries.");
        Console.WriteLine(
            $"A whole query with ten propositions, 95th percentile: {wholeQuery:0.0} ms, "
                + $"{wholeQuery / paperTwo:0.00} of the CSR loop's {paperTwo:0} ms for the paper's two."
        );
        double bandwidth = Bandwidth(csr);
        Console.WriteLine(
            $"Memory reads at {bandwidth:0.0} GB/s: "
                + $"once through the CSR takes {csr.Columns.Length * 4.0 / 1e6 / bandwidth:0} ms, "
                + $"and through our matrix {roadmap.Swept.Bytes / 1e6 / bandwidth:0} ms."
        );
        foreach (string name in LabelingExperiment.PaperPropositions)
        {
            Console.WriteLine(
                $"In the time that we take for {name}, memory can deliver {medians[(name, Ours)] * bandwidth:0} MB."
            );
        }
    }

    private static void Print(Dictionary<(string Case, string Who), double> medians)
    {
        Console.WriteLine(
            $"| Median ms | {Wide} | {Avx2} | {Loop} | {Pull} | {Push} | CSR loop / ours | "
                + $"GraphBLAS / ours |\n|{string.Concat(Enumerable.Repeat(" --- |", 8))}"
        );
        foreach (string name in medians.Keys.Select(key => key.Case).Distinct())
        {
            double Of(string who) => medians.GetValueOrDefault((name, who), double.NaN);
            double[] row =
            [
                Of(Wide),
                Of(Avx2),
                Of(Loop),
                Of(Pull),
                Of(Push),
                Of(Loop) / Of(Ours),
                Math.Min(Of(Pull), Of(Push)) / Of(Ours),
            ];
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", row.Select(value => double.IsNaN(value) ? "" : $"{value:0.0#}"))} |"
            );
        }
    }

    /// <summary>GB/s when all cores read the CSR's columns straight through: the best of five.</summary>
    private static double Bandwidth(CsrMatrix csr) =>
        csr.Columns.Length
        * 4.0
        / 1e6
        / Enumerable
            .Range(0, 5)
            .Min(_ =>
                Workload.Milliseconds(() =>
                    Parallel.ForEach(Partitioner.Create(0, csr.Columns.Length, 1 << 22), range =>
                    {
                        Vector<int> all = default;
                        foreach (
                            Vector<int> next in MemoryMarshal.Cast<int, Vector<int>>(
                                csr.Columns.Span[range.Item1..range.Item2]
                            )
                        )
                        {
                            all |= next;
                        }

                        ArgumentOutOfRangeException.ThrowIfNegative(all[0]);
                    })
                )
            );
}
