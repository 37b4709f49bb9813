using System.CommandLine;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Reports;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan monitor</c>: the verdict of rules on a trace.</summary>
internal sealed class MonitorCommand
{
    private readonly Argument<string> trace = new("trace")
    {
        Description = "CSV with a header and a row per step, or JSON lines; - is standard input.",
        DefaultValueFactory = _ => "-",
    };

    private readonly Option<bool> finite,
        all,
        json;
    private readonly Option<string?> time,
        unit,
        truth;
    private readonly ReportOption report;
    private readonly RuleOptions rules;

    private MonitorCommand(Command command)
    {
        command.Add(trace);
        finite = command.Option<bool>("--finite", null, "Take the trace as the whole word (LTLf).");
        all = command.Option<bool>("--all", null, "Read on to the end, and list every violation with where it began.");
        time = command.Option<string?>("--time", "COLUMN", "The times; by default time, t, timestamp or stamp.");
        unit = command.Option<string?>("--time-unit", "s|ms|us|ns", "What a number in that column counts.");
        truth = command.Option<string?>(
            "--truth",
            "F.csv",
            "Write each rule's truth at each row; - is standard output."
        );
        report = new ReportOption(command, "Write a page that plots the signals and marks the violations.");
        json = command.Json();

        // A monitor need not unroll a bound, so none is too large.
        rules = new RuleOptions(command, maxBound: int.MaxValue);
        rules.AddPeriod(command, "The seconds between rows, for a trace without times.");
    }

    public static Command Create()
    {
        Command command = Commands.Create(
            "monitor",
            "Check a recorded or live trace against rules.",
            "ltlplan monitor -f 'G(speed > 2 -> F[0..2s] brake >= 0.5)' log.csv"
        );
        return command.Runs(new MonitorCommand(command).Run);
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(trace);
        string? truthPath = parsed.GetValue(truth);
        Require(
            path != "-" || rules.File(parsed) != "-",
            "the rules and the trace cannot both come from standard input"
        );
        Require(
            truthPath != "-" || !(parsed.GetValue(json) || parsed.GetValue(all)),
            "--truth - takes all of standard output; give it a file to use --json or --all too"
        );
        Commands.RequireNotInput(truthPath == "-" ? null : truthPath, [path, rules.File(parsed)]);
        string? reportPath = report.Get(parsed, [path, rules.File(parsed), truthPath]);
        var clock = new TraceClock(parsed.GetValue(time), parsed.GetValue(unit), rules.Period(parsed));

        var readRules = rules.Reader(parsed);
        using TextReader text = TextFile.Open(path);
        var reader = new TraceReader(text, TextFile.NameOf(path), readRules, clock);
        Commands.Warn(reader.Warnings);
        var output = new MonitorOutput(parsed.GetValue(json), parsed.GetValue(all));

        RuleMonitor monitor;
        if (truthPath is not null || reportPath is not null)
        {
            Inspection inspection = reader.Inspect(parsed.GetValue(finite), cancellation);
            monitor = inspection.Monitor;
            WriteTruth(inspection, truthPath);
            if (reportPath is not null)
            {
                Report
                    .Of(inspection, Path.GetFileName(TextFile.NameOf(path)), cancellation)
                    .Save(ReportOption.FileFor(reportPath, path == "-" ? "trace" : path));
            }

            inspection.Violations.ToList().ForEach(output.Add);
        }
        else
        {
            monitor = parsed.GetValue(all)
                ? reader.MonitorAll(output.Add, parsed.GetValue(finite), cancellation)
                : reader.Monitor(parsed.GetValue(finite), cancellation);
        }

        if (truthPath != "-")
        {
            output.Finish(monitor, reader.Specification);
        }

        return monitor.Verdict == Verdict.Violated ? ExitCode.No : ExitCode.Done;
    }

    private static void WriteTruth(Inspection inspection, string? path)
    {
        void Write(Stream stream)
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
            inspection.WriteTruth(writer);
        }

        if (path == "-")
        {
            Write(Console.OpenStandardOutput());
        }
        else if (path is not null)
        {
            AtomicFile.Write(path, Write);
        }
    }

    private static void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw new InputException(cause);
        }
    }
}
