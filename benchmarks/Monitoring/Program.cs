using System.Diagnostics;
using System.Globalization;
using LtlPlan;
using LtlPlan.Automata;
using LtlPlan.Monitoring;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
const int Repeats = 4;
int rows = 1_000_000;
if (args.Length > 2 || (args.Length > 0 && !(int.TryParse(args[0], out rows) && rows >= 100_000)))
{
    Console.Error.WriteLine("Give the number of rows, from 100000, and perhaps part of a pattern's name.");
    return 2;
}

DirectoryInfo folder = Directory.CreateTempSubdirectory("ltlplan-");
string small = Path.Combine(folder.FullName, "10.csv"),
    large = Path.Combine(folder.FullName, "1000.csv");

// The best time of each job, in nanoseconds per row. They take turns, so that a slow spell hits them alike.
double[] Race(long expected, params Func<long>[] jobs)
{
    double Time(Func<long> job)
    {
        var clock = Stopwatch.StartNew();
        return job() == expected
            ? clock.Elapsed.TotalNanoseconds / rows
            : throw new InvalidOperationException("A run ended early.");
    }

    double[][] rounds = [.. Enumerable.Range(0, Repeats).Select(_ => jobs.Select(Time).ToArray())];
    return [.. jobs.Select((_, job) => rounds.Min(round => round[job]))];
}

// From the text of the rule to the end of the file, with any automata built anew.
static long Monitor(string rule, string path)
{
    using TextReader text = TextFile.Open(path);
    return new TraceReader(text, path, Specification.Parse(rule)).Monitor().Steps;
}

// What is allocated after the first tenth of the trace, which bounds how much the memory in use can grow.
long Growth(string rule, string path)
{
    using TextReader text = TextFile.Open(path);
    var reader = new TraceReader(text, path, Specification.Parse(rule));
    var monitor = new RuleMonitor(reader.Specification);
    long before = 0;
    while (reader.Read())
    {
        monitor.Step(reader.Time!.Value, reader.Letter);
        before = monitor.Steps == rows / 10 ? GC.GetAllocatedBytesForCurrentThread() : before;
    }

    return GC.GetAllocatedBytesForCurrentThread() - before;
}

try
{
    Console.WriteLine("pattern\tform\tunit\tns_at_10\tns_at_1000\tratio\tstrings_ns\tspans_ns\tgrowth_bytes");
    foreach (Pattern pattern in Pattern.All.Where(pattern => args.Length < 2 || pattern.Name.Contains(args[1])))
    {
        pattern.Write(small, 10, rows);
        pattern.Write(large, 1000, rows);
        double[] peers = Race(5L * (rows + 1), () => Splitting.IntoStrings(large), () => Splitting.IntoSpans(large));
        foreach (var (past, timed) in new[] { (true, false), (true, true), (false, false), (false, true) })
        {
            string near = pattern.Rule(past, 10, timed),
                far = pattern.Rule(past, 1000, timed);
            double[] own = Race(rows, () => Monitor(near, small), () => Monitor(far, large));
            Console.WriteLine(
                $"{pattern.Name}\t{(past ? "past" : "future")}\t{(timed ? "ms" : "steps")}\t{own[0]:F0}\t{own[1]:F0}\t"
                    + $"{own[1] / own[0]:F2}\t{peers[0]:F0}\t{peers[1]:F0}\t{Growth(far, large)}"
            );
        }
    }
}
finally
{
    folder.Delete(recursive: true);
}

return 0;
