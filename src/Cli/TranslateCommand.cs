using System.CommandLine;
using LtlPlan.Automata;
using LtlPlan.Reports;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan translate</c>: one automaton for each rule.</summary>
internal static class TranslateCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "translate",
            "Print an automaton for each formula.",
            "ltlplan translate -f 'G(request -> F grant)'"
        );
        var kind = Choice("--kind", "The kind of automaton.", "buchi", "generalized", "monitor", "finite");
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
                IEnumerable<Automaton> automata = read
                    .Rules.Select(rule =>
                        parsed.GetValue(kind) switch
                        {
                            "generalized" => rule.ToGeneralized(cancellation),
                            "monitor" => rule.ToMonitor(cancellation),
                            "finite" => rule.ToFinite(cancellation),
                            _ => (Automaton)rule.ToBuchi(parsed.GetValue(deterministic), cancellation),
                        }
                    );
                IEnumerable<string> texts = parsed.GetValue(format) switch
                {
                    "svg" => [Draw(automata, cancellation)],
                    "never" => automata.Select(automaton => automaton.ToNeverClaim()),
                    "dot" => automata.Select(automaton => automaton.ToDot()),
                    _ => automata.Select(automaton => automaton.ToHoa()),
                };
                foreach (string text in texts)
                {
                    output.Write(text);
                }

                return ExitCode.Done;
            }
        );
    }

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
