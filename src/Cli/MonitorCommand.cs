using System.CommandLine;
using LtlPlan.Automata;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan monitor</c>: the verdict of rules on a CSV trace.</summary>
internal static class MonitorCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "monitor",
            "Check a CSV trace against rules.",
            "ltlplan monitor -f 'G(request -> X grant)' trace.csv"
        );
        var trace = new Argument<string>("trace")
        {
            Description = "A header of proposition names and a row per step; - is standard input.",
            DefaultValueFactory = _ => "-",
        };
        var finite = new Option<bool>("--finite") { Description = "Take the trace as the whole word (LTLf)." };
        command.Add(trace);
        command.Add(finite);
        Option<bool> json = command.Json();
        var rules = new RuleOptions(command);

        return command.Runs(
            (parsed, cancellation) =>
            {
                string path = parsed.GetRequiredValue(trace);
                if (path == "-" && rules.UsesStandardInput(parsed))
                {
                    throw new InputException("the rules and the trace cannot both come from standard input");
                }

                var readRules = rules.Reader(parsed);
                using TextReader text = TextFile.Open(path);
                var reader = new TraceReader(text, TextFile.NameOf(path), readRules);
                RuleMonitor monitor = reader.Monitor(parsed.GetValue(finite), cancellation);
                if (parsed.GetValue(json))
                {
                    PrintJson(monitor, reader.Specification);
                }
                else
                {
                    Console.WriteLine(Describe(monitor));
                }

                return monitor.Verdict == Verdict.Violated ? ExitCode.No : ExitCode.Done;
            }
        );
    }

    private static string Describe(RuleMonitor monitor) =>
        monitor.DecidingRule is { } rule
            ? $"{Name(monitor.Verdict)} at step {monitor.DecidingStep}: {rule.Name}"
            : $"inconclusive after {monitor.Steps} step{(monitor.Steps == 1 ? "" : "s")}";

    private static void PrintJson(RuleMonitor monitor, Specification specification) =>
        Commands.PrintJson(
            new
            {
                Verdict = Name(monitor.Verdict),
                Step = monitor.DecidingStep,
                Rule = monitor.DecidingRule?.Name,
                monitor.Steps,
                Rules = specification.Rules.Zip(monitor.Verdicts, (rule, verdict) =>
                    new { rule.Name, Verdict = Name(verdict) }
                ),
            }
        );

    private static string Name(Verdict verdict) => verdict.ToString().ToLowerInvariant();
}
