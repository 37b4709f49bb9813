using System.CommandLine;
using System.Globalization;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Cli;

/// <summary>The options that give a command its rules, and the limits on them.</summary>
internal sealed class RuleOptions
{
    private readonly Option<string> formula = new("--formula", "-f") { Description = "A formula." };

    private readonly Option<string> file = new("--spec", "-F")
    {
        Description = "A file with one rule per line, or an automaton in HOA or as a never claim; - is standard input.",
        HelpName = "file",
    };

    private readonly Option<string> syntax = new("--syntax")
    {
        Description = "Where operators stand: between their operands, by default, or before them as in '& F a G b'.",
    };

    private readonly LimitOptions limits;
    private Option<string>? period;

    public RuleOptions(Command command, int? maxBound = null)
    {
        command.Add(formula);
        command.Add(file);
        command.Add(syntax.AcceptOnlyFromAmong("infix", "prefix"));
        limits = new LimitOptions(command, maxBound);
    }

    public void AddPeriod(Command command, string description = "The seconds of one step, for bounds in seconds.") =>
        period = command.Option<string>("--period", "SECONDS", description);

    public decimal? Period(ParseResult parsed) =>
        period is null || parsed.GetValue(period) is not { } text ? null
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal seconds) ? seconds
        : throw new InputException($"--period is a number of seconds, such as 0.1, not '{text}'");

    public string? File(ParseResult parsed) => parsed.GetValue(file);

    /// <summary>The rules for any names, with their bounds in steps if there is a period.</summary>
    public Specification Read(ParseResult parsed) => Sampled(parsed, Reader(parsed)(null));

    /// <summary>The same for a formula, or for a file as @PATH, that another option gives.</summary>
    public Specification ReadOther(ParseResult parsed, string text, string option) =>
        Sampled(parsed, (text.StartsWith('@') ? FileReader(parsed, text[1..]) : Reader(parsed, text, option))(null));

    /// <summary>Reads the text once, and returns a function that parses it with the given declared names.</summary>
    public Func<IReadOnlyList<string>?, Specification> Reader(ParseResult parsed) =>
        (parsed.GetValue(formula), parsed.GetValue(file)) switch
        {
            (string typed, null) => Reader(parsed, typed, "formula"),
            (null, string path) => FileReader(parsed, path),
            _ => throw new InputException("give either a formula with -f or a file with --spec"),
        };

    public static Func<IReadOnlyList<string>?, Specification> Reader(
        string text,
        string source,
        bool prefix,
        Limits limits
    ) =>
        prefix
            ? declared => Specification.ParsePrefix(text, source, declared, limits)
            : declared => Specification.Parse(text, source, declared, limits: limits);

    private Func<IReadOnlyList<string>?, Specification> FileReader(ParseResult parsed, string path) =>
        Reader(parsed, TextFile.Read(path, Specification.MaxBytes), TextFile.NameOf(path));

    private Func<IReadOnlyList<string>?, Specification> Reader(ParseResult parsed, string text, string source) =>
        Reader(text, source, parsed.GetValue(syntax) == "prefix", limits.Get(parsed));

    private Specification Sampled(ParseResult parsed, Specification rules) =>
        Period(parsed) is { } seconds ? rules.Sampled(seconds) : rules;
}
