using System.CommandLine;
using LtlPlan.Automata;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan parse</c>: how each formula is read.</summary>
internal static class ParseCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "parse",
            "Print each formula in full parentheses.",
            "ltlplan parse -f 'a U b & GFc'"
        );
        var rules = new RuleOptions(command);

        return command.Runs(
            (parsed, _) =>
            {
                Specification read = rules.Read(parsed);
                Commands.Warn(read.Warnings);
                foreach (Rule rule in read.Rules)
                {
                    Console.WriteLine(rule.Formula?.ToParenthesizedString() ?? rule.Text);
                }

                return ExitCode.Done;
            }
        );
    }
}
