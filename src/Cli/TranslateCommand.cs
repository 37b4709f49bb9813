using System.CommandLine;
using LtlPlan.Automata;
using LtlPlan.Reports;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan translate</c>: one automaton for each rule.</summary>
internal static class TranslateCommand
{
    public static string[] Kinds => ["buchi", "generalized", "monitor", "finite"];

    public static Command Create()
    {
        Command command = Commands.Create(
            "translate",
            "Print an automaton for each formula.",
            "ltlplan translate -f 'G(request -> F grant)'"
        );
        var kind = Choice("--kind", "The kind of automaton.", Kinds);
        var format = Choice("--format", "The output format.", "hoa", "never", "dot", "svg");
        var deterministic = new Option<bool>("--deterministic")
        {
            Description = "Prefer the minimal weak deterministic Büchi automaton, even where it is larger.",
        };
        command.Add(kind);
        command.Add(format);
        command.Add(deterministic);
        var rules = new RuleOptions(command);
        rules.AddPeriod(command);

        return command.Runs(
            (parsed, cancellation) =>
            {
                // Console.Out would make a system call for every 256 characters.
                using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16)
                {
                    AutoFlush = true,
                };
                Specification read = rules.Read(parsed);
                Commands.Warn(read.WarningsOnWords(finite: parsed.GetValue(kind) == "finite"));
                IEnumerable<Automaton> automata = read.Rules.Select(rule =>
                    Translate(rule, parsed.GetRequiredValue(kind), parsed.GetValue(deterministic), cancellation)
                );
                IEnumerable<string> texts =
                    parsed.GetValue(format) == "svg"
                        ? [Draw(automata, cancellation)]
                        : automata.Select(automaton => Print(automaton, parsed.GetRequiredValue(format)));
                foreach (string text in texts)
                {
                    output.Write(text);
                }

                return ExitCode.Done;
            }
        );
    }

    public static Automaton Translate(Rule rule, string kind, bool deterministic, CancellationToken cancellation) =>
        kind switch
        {
            "generalized" => rule.ToGeneralized(cancellation),
            "monitor" => rule.ToMonitor(cancellation),
            "finite" => rule.ToFinite(cancellation),
            _ => rule.ToBuchi(deterministic, cancellation),
        };

    public static string Print(Automaton automaton, string format) =>
        format switch
        {
            "never" => automaton.ToNeverClaim(),
            "dot" => automaton.ToDot(),
            _ => automaton.ToHoa(),
        };

    /// <summary>One document for all, since SVG files cannot be joined as the other formats can.</summary>
    private static string Draw(IEnumerable<Automaton> automata, CancellationToken cancellation) =>
        Picture.Stack(automata.Select(automaton => Picture.Of(automaton, cancellation))).ToSvg();

    /// <summary>An option whose default is the first of its values.</summary>
    private static Option<string> Choice(string name, string description, params string[] values) =>
        new Option<string>(name)
        {
            Description = description,
            DefaultValueFactory = _ => values[0],
        }.AcceptOnlyFromAmong(values);
}
