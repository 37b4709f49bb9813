using System.CommandLine;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Cli;

/// <summary>The options that raise the limits on formulas and their automata.</summary>
internal sealed class LimitOptions(Command command, int? maxBound = null)
{
    private readonly Func<ParseResult, int> nesting = Add(
            command,
            "--max-nesting",
            Limits.Default.MaxNesting,
            "Levels of a formula."
        ),
        bound = Add(command, "--max-bound", maxBound ?? Limits.Default.MaxBound, "The b of F[a..b]."),
        states = Add(command, "--max-states", Limits.Default.MaxStates, "States of an automaton."),
        edges = Add(command, "--max-edges", Limits.Default.MaxEdges, "Edges of an automaton.");

    /// <summary>Adds the option of one limit, and returns the function that reads it.</summary>
    public static Func<ParseResult, int> Add(Command command, string name, int usual, string description)
    {
        Option<int> option = command.Option<int>(name, "N", description);
        option.DefaultValueFactory = _ => usual;
        return parsed =>
            parsed.GetValue(option) is > 0 and int value
                ? value
                : throw new InputException($"{name} must be at least 1");
    }

    public Limits Get(ParseResult parsed) => new(nesting(parsed), bound(parsed), states(parsed), edges(parsed));
}
