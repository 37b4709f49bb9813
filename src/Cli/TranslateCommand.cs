using System.CommandLine;
using LtlPlan.Automata;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan translate</c>: one automaton for each rule.</summary>
internal static class TranslateCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "translate", "Prints an automaton for each formula.", "ltlplan translate -f 'G(request -> F grant)'");
        var kind = Choice("--kind", "The kind of automaton.", "buchi", "generalized", "monitor", "finite");
        var format = Choice("--format", "The output format.", "hoa", "never", "dot");
        var deterministic = new Option<bool>("--deterministic")
        {
            Description = "Prefer the minimal weak deterministic Büchi automaton, even where it is larger.",
        };
        command.Add(kind);
        command.Add(format);
        command.Add(deterministic);
        var rules = new RuleOptions(command);

        return command.Runs((parsed, cancellation) =>
        {
            // Console.Out would make a system call for every 256 characters.
            using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16) { AutoFlush = true };
            foreach (Rule rule in rules.Read(parsed).Rules)
            {
                Automaton automaton = parsed.GetValue(kind) switch
                {
                    "generalized" => rule.ToGeneralized(cancellation),
                    "monitor" => rule.ToMonitor(cancellation),
                    "finite" => rule.ToFinite(cancellation),
                    _ => rule.ToBuchi(parsed.GetValue(deterministic), cancellation),
                };
                output.Write(parsed.GetValue(format) switch
                {
                    "never" => automaton.ToNeverClaim(),
                    "dot" => automaton.ToDot(),
                    _ => automaton.ToHoa(),
                });
            }

            return ExitCode.Done;
        });
    }

    /// <summary>An option whose default is the first of its values.</summary>
    private static Option<string> Choice(string name, string description, params string[] values) =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => values[0] }
            .AcceptOnlyFromAmong(values);
}
