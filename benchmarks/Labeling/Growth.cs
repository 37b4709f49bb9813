using System.Diagnostics;
using System.Globalization;
using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Labeling;

namespace LtlPlan.Benchmarks;

/// <summary>Time and memory against the roadmap's size. Loading runs in a process of its own.</summary>
internal static class Growth
{
    public static void Run(string? plotPath)
    {
        Console.WriteLine(
            "| Transitions | Cells each | Build s | Load s | Matrix MB | moving_vehicle ms | not_nominal_lane ms |"
        );
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat(" --- |", 7))}");
        List<(int Size, double[] Milliseconds)> points = [];
        foreach (int size in LabelingExperiment.PaperSizes)
        {
            var settings = new RoadmapSettings { Transitions = size };
            Roadmap? roadmap = null;
            double build = Workload.Milliseconds(() => roadmap = Roadmap.Sample(new Bicycle(), settings)) / 1000;
            string path = RoadmapCache.Default.PathOf(new Bicycle(), settings);
            AtomicFile.CreateFolder(Path.GetDirectoryName(path)!);
            roadmap!.Save(path);
            using var labeler = new CpuLabeler(roadmap.Swept);
            double[] labeling =
            [
                .. new LabelingExperiment(roadmap, Workload.Queries)
                    .Measure(labeler)
                    .Values.Select(time => time.Milliseconds),
            ];
            points.Add((size, labeling));
            Console.WriteLine(
                $"| {size:N0} | {100.0 * roadmap.Swept.EntryCount / size / roadmap.Grid.CellCount:0.0000}% | "
                    + $"{build:0.0} | {LoadInChild(size)} | {roadmap.Swept.Bytes / 1e6:0} "
                    + $"| {labeling[0]:0.00} | {labeling[1]:0.00} |"
            );
        }

        if (plotPath is not null)
        {
            AtomicFile.WriteText(plotPath, Plot.Lines(points, LabelingExperiment.PaperPropositions));
        }
    }

    /// <summary>Prints the seconds that a new process takes to load and check the file, JIT included.</summary>
    public static void Load(int transitions) =>
        Console.WriteLine($"{Workload.Milliseconds(() => Workload.Roadmap(transitions)) / 1000:0.00}");

    private static string LoadInChild(int size)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Environment.ProcessPath!, ["load", size.ToString(CultureInfo.InvariantCulture)])
            {
                RedirectStandardOutput = true,
            }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Trim() : throw new InvalidOperationException($"'load {size}' failed.");
    }
}
