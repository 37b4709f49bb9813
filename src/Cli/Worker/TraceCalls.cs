using System.Text.Json;
using LtlPlan.Automata;

namespace LtlPlan.Cli;

/// <summary>Python's calls on traces, which are files, columns, or rows that come one by one.</summary>
internal static class TraceCalls
{
    /// <summary>Which of a table's columns are read, so that Python sends no others.</summary>
    public static object Columns(Call call)
    {
        var columns = new TraceColumns();
        Array.ForEach(call.Texts("names"), name => columns.Adopt(name, Array.Empty<double>()));
        var reader = new TraceReader(columns, Rules(call), Clock(call));
        return new { Used = reader.UsedColumns, Time = reader.TimeColumn };
    }

    public static object Monitor(Call call) => Reading(call, reader =>
        {
            List<Violation>? violations = call.Flag("all") ? [] : null;
            RuleMonitor monitor = violations is null
                ? reader.Monitor(call.Flag("finite"), call.Cancellation)
                : reader.MonitorAll(violations.Add, call.Flag("finite"), call.Cancellation);
            return MonitorOutput.Describe(monitor, reader.Specification, violations);
        });

    public static object Inspect(Call call) => Reading(call, reader =>
        {
            Inspection inspection = reader.Inspect(call.Flag("finite"), call.Cancellation);
            var (steps, rules) = ((int)inspection.Monitor.Steps, reader.Specification.Rules.Count);
            double[] truth = new double[checked(steps * rules)];
            for (int i = 0; i < truth.Length; i++)
            {
                truth[i] = inspection.TruthAt(i / rules, i % rules) switch
                {
                    Verdict.Satisfied => 1,
                    Verdict.Violated => 0,
                    _ => double.NaN,
                };
            }

            return new
            {
                Kept = new Kept(inspection),
                Truth = Bulk.Of<double>("float64", truth, steps, rules),
                Common = MonitorOutput.Describe(inspection.Monitor, reader.Specification, inspection.Violations),
            };
        });

    public static object NewMonitor(Call call)
    {
        Specification rules = Rules(call)(null);
        call.Warnings.AddRange(rules.Warnings);
        var monitor = new RuleMonitor(rules, call.Flag("finite"), call.Cancellation);
        return new
        {
            Kept = new Kept(monitor),
            monitor.Verdict,
            rules.Signals,
            rules.IsTimed,
        };
    }

    public static object? Step(Call call) =>
        call.With<RuleMonitor>(monitor => monitor.Step(call.Number("time") ?? 0, call.Array<double>("signals")));

    public static object? Finish(Call call) => call.With<RuleMonitor>(monitor => monitor.Finish());

    // A monitor need not unroll a bound, so none is too large.
    private static Func<IReadOnlyList<string>?, Specification> Rules(Call call) =>
        call.RuleReader(maxBound: int.MaxValue);

    private static TraceClock Clock(Call call) =>
        new(call.TextOrNull("time"), call.TextOrNull("time_unit"), call.Exact("period"));

    private static object Reading(Call call, Func<TraceReader, object> read)
    {
        using TextReader? text = call.TextOrNull("path") is { } path ? TextFile.Open(path) : null;
        TraceReader reader = text is null
            ? new(Table(call), Rules(call), Clock(call))
            : new(text, call.Text("path"), Rules(call), Clock(call));
        call.Warnings.AddRange(reader.Warnings);
        return read(reader);
    }

    /// <summary>Each column is its name and its values; one of texts has their numbers, and then the texts.</summary>
    private static TraceColumns Table(Call call)
    {
        var table = new TraceColumns();
        foreach (JsonElement column in call.List("columns", "a list", column => column))
        {
            string[]? texts =
                column.GetArrayLength() > 2 ? [.. column[2].EnumerateArray().Select(text => text.GetString()!)] : null;
            Array values = call.ArrayAt(column[1]);
            table.Adopt(
                column[0].GetString()!,
                texts is null ? values : Array.ConvertAll((int[])values, i => texts[i])
            );
        }

        return table;
    }
}
