using System.CommandLine;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Cli;

/// <summary>The options that give a command its rules, and the limits on them.</summary>
internal sealed class RuleOptions
{
    private readonly Option<string> formula = new("--formula", "-f") { Description = "A formula." };

    private readonly Option<string> file = new("--spec", "-F")
    {
        Description = "A file with one rule per line, or an automaton in HOA; - is standard input.",
        HelpName = "file",
    };

    private readonly LimitOptions limits;

    public RuleOptions(Command command)
    {
        command.Add(formula);
        command.Add(file);
        limits = new LimitOptions(command);
    }

    public bool UsesStandardInput(ParseResult parsed) => parsed.GetValue(file) == "-";

    public Specification Read(ParseResult parsed)
    {
        Specification rules = Reader(parsed)(null);
        Commands.Warn(rules.Warnings);
        return rules;
    }

    /// <summary>Reads the text once, and returns a function that parses it with the given declared names.</summary>
    public Func<IReadOnlyList<string>?, Specification> Reader(ParseResult parsed)
    {
        var (text, source) = (parsed.GetValue(formula), parsed.GetValue(file)) switch
        {
            (string typed, null) => (typed, "formula"),
            (null, string path) => (TextFile.Read(path, Specification.MaxBytes), TextFile.NameOf(path)),
            _ => throw new InputException("give either a formula with -f or a file with --spec"),
        };
        Limits given = LimitsOf(parsed);
        return declared => Specification.Parse(text, source, declared, limits: given);
    }

    public Limits LimitsOf(ParseResult parsed) => limits.Get(parsed);
}
