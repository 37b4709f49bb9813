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

    private readonly Option<int> nesting = Limit("--max-nesting", Limits.Default.MaxNesting, "Levels of a formula.");
    private readonly Option<int> bound = Limit("--max-bound", Limits.Default.MaxBound, "The b of F[a..b].");
    private readonly Option<int> states = Limit("--max-states", Limits.Default.MaxStates, "States of an automaton.");
    private readonly Option<int> edges = Limit("--max-edges", Limits.Default.MaxEdges, "Edges of an automaton.");

    public RuleOptions(Command command)
    {
        foreach (Option option in new Option[] { formula, file, nesting, bound, states, edges })
        {
            command.Add(option);
        }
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
        Limits limits = LimitsOf(parsed);
        return declared => Specification.Parse(text, source, declared, limits: limits);
    }

    public Limits LimitsOf(ParseResult parsed)
    {
        int Value(Option<int> option) =>
            parsed.GetValue(option) is > 0 and int value
                ? value
                : throw new InputException($"{option.Name} must be at least 1");

        return new Limits(Value(nesting), Value(bound), Value(states), Value(edges));
    }

    private static Option<int> Limit(string name, int value, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "n",
            DefaultValueFactory = _ => value,
        };
}
