using System.CommandLine;
using LtlPlan.Automata;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan check</c>: what rules allow, and how they compare with others.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "check",
            "Find conflicts among rules, or compare them with others.",
            "ltlplan check -f 'G(a -> X b)' --implies 'G(a -> F b)'"
        );
        var implies = new Option<string>("--implies") { Description = "A formula, or @FILE, that should follow." };
        var equivalent = new Option<string>("--equivalent") { Description = "A formula, or @FILE, to compare with." };
        command.Add(implies);
        command.Add(equivalent);
        Option<bool> finite = command.Option<bool>("--finite", null, "Ask about finite words (LTLf).");
        Option<bool> json = command.Json();
        var rules = new RuleOptions(command);
        rules.AddPeriod(command);

        return command.Runs(
            (parsed, cancellation) =>
            {
                bool isFinite = parsed.GetValue(finite);
                Specification own = rules.Read(parsed);
                Specification? other = (parsed.GetValue(implies), parsed.GetValue(equivalent)) switch
                {
                    (null, null) => null,
                    (string text, null) => rules.ReadOther(parsed, text, implies.Name),
                    (null, string text) => rules.ReadOther(parsed, text, equivalent.Name),
                    _ => throw new InputException("give --implies or --equivalent, not both"),
                };
                Commands.Warn(new Specification([.. own.Rules, .. other?.Rules ?? []]).WarningsOnWords(isFinite));
                Answer answer =
                    other is null ? Examine(own, isFinite, Commands.Warn, cancellation)
                    : parsed.GetValue(implies) is null
                        ? Compare("equivalent", Checks.FindDifference(own, other, isFinite, cancellation))
                    : Compare("implies", Checks.FindCounterexample(own, other, isFinite, cancellation));
                if (parsed.GetValue(json))
                {
                    Commands.PrintJson(answer.Json);
                }
                else
                {
                    Console.WriteLine(string.Join(Environment.NewLine, answer.Lines));
                }

                return answer.Holds ? ExitCode.Done : ExitCode.No;
            }
        );
    }

    private static Answer Compare(string question, Lasso? counterexample) =>
        new(
            counterexample is null,
            [counterexample is null ? $"{question}: yes" : $"{question}: no, see {counterexample}"],
            new Dictionary<string, object?> { [question] = counterexample is null, ["counterexample"] = counterexample }
        );

    public static Answer Examine(
        Specification specification,
        bool finite,
        Action<string> warn,
        CancellationToken cancellation
    )
    {
        Lasso? example = Checks.FindSatisfying(specification, finite, cancellation);
        Lasso? violation = Checks.FindViolating(specification, finite, cancellation);
        string[][] conflicts =
        [
            .. Checks
                .FindConflicts(specification, finite, cancellation)
                .Select(set => set.Select(rule => rule.Name).ToArray()),
        ];
        var rules = specification
            .Rules.Select(rule => new
            {
                rule.Name,
                Class = finite ? null : Classify(rule, warn, cancellation),
                AlwaysTrue = Checks.FindViolating(new Specification([rule]), finite, cancellation) is null,
            })
            .ToArray();

        var (satisfiable, alwaysTrue) = (example is not null, violation is null);
        return new Answer(
            satisfiable,
            [
                satisfiable ? $"satisfiable: yes, see {example}" : "satisfiable: no",
                alwaysTrue ? "always true: yes" : $"always true: no, see {violation}",
                .. conflicts.Select(names => $"conflict: {string.Join(", ", names)}"),
                .. from rule in rules
                let traits = new[] { rule.Class, rule.AlwaysTrue ? "always true" : null }.OfType<string>()
                where traits.Any()
                select $"rule {rule.Name}: {string.Join(", ", traits)}",
            ],
            new
            {
                satisfiable,
                example,
                alwaysTrue,
                violation,
                conflicts,
                rules,
            }
        );
    }

    /// <summary>This can take the product of a rule and its negation, and must not cost the other answers.</summary>
    private static string Classify(Rule rule, Action<string> warn, CancellationToken cancellation)
    {
        try
        {
            return Checks.Classify(rule, cancellation) switch
            {
                RuleClass.Safety => "safety",
                RuleClass.CoSafety => "co-safety",
                RuleClass.Both => "safety and co-safety",
                _ => "neither safety nor co-safety",
            };
        }
        catch (InputException e)
        {
            warn(e.Message);
            return "not classified";
        }
    }

    public sealed record Answer(bool Holds, string[] Lines, object Json);
}
