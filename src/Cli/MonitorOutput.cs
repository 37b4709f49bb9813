using LtlPlan.Automata;

namespace LtlPlan.Cli;

/// <summary>What <c>ltlplan monitor</c> prints: text, with each violation as it is found, or one JSON object.</summary>
internal sealed class MonitorOutput(bool json, bool listsViolations)
{
    private readonly List<Violation> held = [];
    private long count;

    public void Add(Violation violation)
    {
        if (!listsViolations)
        {
            return;
        }

        count++;
        if (json)
        {
            held.Add(violation);
            return;
        }

        var (first, last, decided) = (violation.First, violation.Last, violation.Decided);
        Console.WriteLine(
            $"violation of {violation.Rule.Name}\n  began at {first}"
                + (last.Step == first.Step ? "" : $"\n  lasted to {last.Place}")
                + (decided.Step == first.Step ? "" : $"\n  decided at {decided}")
        );
    }

    public void Finish(RuleMonitor monitor, Specification specification)
    {
        if (json)
        {
            Commands.PrintJson(Describe(monitor, specification, listsViolations ? held : null));
            return;
        }

        Console.WriteLine(
            monitor.DecidingRule is { } rule
                ? $"{Name(monitor.Verdict)} at step {monitor.DecidingStep}: {rule.Name}"
                : $"inconclusive after {Counted(monitor.Steps, "step")}"
        );
        if (monitor.DecidingRow is { } row)
        {
            Console.WriteLine($"  {row}");
        }

        if (listsViolations)
        {
            Console.WriteLine($"{Counted(count, "violation")} in {Counted(monitor.Steps, "step")}");
        }
    }

    public static object Describe(
        RuleMonitor monitor,
        Specification specification,
        IEnumerable<Violation>? violations
    ) =>
        new
        {
            Verdict = Name(monitor.Verdict),
            Step = monitor.DecidingStep,
            Rule = monitor.DecidingRule?.Name,
            monitor.Steps,
            Rules = specification.Rules.Zip(monitor.Verdicts, (rule, verdict) =>
                new { rule.Name, Verdict = Name(verdict) }
            ),
            monitor.DecidingRow?.Time,
            monitor.DecidingRow?.Date,
            Values = monitor.DecidingRow is { } row ? Values(row) : null,
            Violations = violations?.OrderBy(violation => violation.First.Step).Select(Describe),
        };

    private static object Describe(Violation violation) =>
        new
        {
            Rule = violation.Rule.Name,
            First = Describe(violation.First),
            Last = Describe(violation.Last),
            Decided = Describe(violation.Decided),
        };

    private static object Describe(TraceRow row) =>
        new
        {
            row.Step,
            row.Time,
            row.Date,
            Values = Values(row),
        };

    /// <summary>JSON has no infinite number, so one is given as text.</summary>
    private static Dictionary<string, object> Values(TraceRow row) =>
        row.Values.ToDictionary(
            pair => pair.Key,
            pair => pair.Value is double number && double.IsInfinity(number) ? $"{number}" : pair.Value
        );

    private static string Counted(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Name(Verdict verdict) => verdict.ToString().ToLowerInvariant();
}
