// The C# side of run.py. It reads the arrays that Python has written into a folder, and prints median milliseconds.
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using LtlPlan.Automata;
using LtlPlan.Labeling;
using LtlPlan.Workspace;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["monitor", var folder, var rule]:
        string[] names = ["time", "speed", "brake"];
        double[][] columns = [.. names.Select(name => Read<double>(folder, name))];
        Print(9, () =>
        {
            var trace = new TraceColumns();
            names.Zip(columns).ToList().ForEach(column => trace.Add(column.First, column.Second));
            return new TraceReader(trace, Specification.Parse(rule)).Monitor().Steps;
        });
        return 0;
    case ["label", var folder]:
        bool[] occupied = Read<bool>(folder, "cells");
        var matrix = TiledMatrix.From(
            new CsrMatrix(Read<long>(folder, "offsets"), Read<int>(folder, "columns"), occupied.Length)
        );
        CellSet[] cells = [new(occupied.Length, Enumerable.Range(0, occupied.Length).Where(cell => occupied[cell]))];
        var labels = new Labels(matrix.RowCount, 1);
        using (var labeler = new CpuLabeler(matrix))
        {
            Print(501, () =>
            {
                labeler.Label(cells, labels);
                return labels.Count(0);
            });
        }

        return 0;
    default:
        Console.Error.WriteLine("Run run.py, which calls this.");
        return 2;
}

static void Print(int runs, Func<long> job)
{
    double Time(int _)
    {
        long began = Stopwatch.GetTimestamp();
        job();
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }

    Console.WriteLine($"{Enumerable.Range(0, runs).Select(Time).Order().ElementAt(runs / 2)} {job()}");
}

static T[] Read<T>(string folder, string name)
    where T : unmanaged
{
    const int Chunk = 1 << 24;
    using FileStream file = File.OpenRead(Path.Combine(folder, name));
    var values = new T[file.Length / System.Runtime.CompilerServices.Unsafe.SizeOf<T>()];
    for (int done = 0; done < values.Length; done += Chunk)
    {
        file.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan(done, Math.Min(Chunk, values.Length - done))));
    }

    return values;
}
