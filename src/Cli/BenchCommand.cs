using System.CommandLine;
using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Labeling;
using LtlPlan.Labeling.Gpu;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan bench</c>.</summary>
internal static class BenchCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "bench",
            "Repeat the paper's labeling experiment on this machine.",
            "ltlplan bench --transitions 154776 --queries 50"
        );
        Option<int?> transitions = command.Option<int?>(
            "--transitions",
            "N",
            "One size of roadmap. The default is the paper's five, which take about 1 GB of cache."
        );
        Option<int?> queries = command.Option<int?>("--queries", "Q", "The number of scenes. The default is 150.");
        Option<string?> export = command.Option<string?>(
            "--export",
            "DIR",
            "Write the last size's matrix, cells and labels as NumPy files."
        );
        Option<bool> paper = command.Option<bool>("--paper-kernel", null, "On a GPU, run the paper's CSR kernel.");
        var (device, json) = (new DeviceOption(command), command.Json());
        return command.Runs(
            (parsed, cancellation) =>
            {
                int count = Commands.Queries(parsed.GetValue(queries));

                // The job is to time the device, so auto takes a GPU from the first query on.
                GpuKernel kernel = parsed.GetValue(paper) ? GpuKernel.Csr : GpuKernel.Tiled;
                var newLabeler = device.Get(parsed, new GpuSettings { Kernel = kernel, StartAfter = TimeSpan.Zero });
                IReadOnlyList<int> sizes = parsed.GetValue(transitions) is { } one
                    ? [one]
                    : LabelingExperiment.PaperSizes;
                List<Row> rows = [];
                foreach (int size in sizes)
                {
                    Roadmap roadmap = RoadmapOptions.Cached(new RoadmapSettings { Transitions = size }, cancellation);
                    var experiment = new LabelingExperiment(roadmap, count, cancellation: cancellation);
                    using ILabeler labeler = newLabeler(roadmap.Swept);
                    double share =
                        (double)roadmap.Swept.EntryCount
                        / Math.Max(1, roadmap.Transitions.Length)
                        / roadmap.Grid.CellCount;
                    var times = experiment.Measure(labeler, cancellation);
                    rows.Add(
                        new Row(roadmap.Transitions.Length, roadmap.Grid.CellCount, share, count, labeler.Name, times)
                    );
                    if (!parsed.GetValue(json))
                    {
                        Print(rows[^1], withHeader: rows.Count == 1);
                    }

                    if (parsed.GetValue(export) is { } folder && rows.Count == sizes.Count)
                    {
                        experiment.Export(folder, labeler, cancellation);
                    }
                }

                if (kernel == GpuKernel.Csr && rows.Any(row => row.Device.StartsWith("CPU,", StringComparison.Ordinal)))
                {
                    Commands.Warn("--paper-kernel is for GPUs, and the CPU has run its own kernel");
                }

                if (parsed.GetValue(json))
                {
                    Commands.PrintJson(rows[^1] with { Sizes = rows });
                }

                return ExitCode.Done;
            }
        );
    }

    private static void Print(Row row, bool withHeader)
    {
        if (withHeader)
        {
            Console.WriteLine($"{row.Device}; {row.Cells} cells; median of {row.Queries} queries");
            Console.WriteLine(
                "transitions  cells each"
                    + string.Concat(row.Propositions.Keys.Select(name => $"  {name,16}  occupancy"))
            );
        }

        string times = string.Concat(
            row.Propositions.Values.Select(time =>
                $"  {time.Milliseconds,13:0.00} ms  {100 * time.Occupancy,8:0.00}%"
            )
        );
        Console.WriteLine($"{row.Transitions,11}  {100 * row.TransitionOccupancy,9:0.0000}%{times}");
    }

    private sealed record Row(
        int Transitions,
        int Cells,
        double TransitionOccupancy,
        int Queries,
        string Device,
        IReadOnlyDictionary<string, LabelingTime> Propositions
    )
    {
        [System.Text.Json.Serialization.JsonIgnore(
            Condition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull
        )]
        public IReadOnlyList<Row>? Sizes { get; init; }
    }
}
