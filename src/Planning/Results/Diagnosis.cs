using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>Works out why a question has no plan, by asking it again with fewer rules and on freer systems.</summary>
internal sealed class Diagnosis(Question question, RuleProgress progress)
{
    private readonly RuleHistory[] hard = progress.Hard;

    public Obstruction Explain()
    {
        if (!question.Settings.Explain)
        {
            return new Obstruction(ObstructionKind.Unexplained, "no path obeys the hard rules");
        }

        if (hard.FirstOrDefault(history => !history.Reader.IsSatisfiable) is { } impossible)
        {
            return Unsatisfiable([impossible.Reader.Rule]);
        }

        if (hard.FirstOrDefault(history => history.States.Count == 0)?.Reader.Rule is { } broken)
        {
            return new(ObstructionKind.StartBreaksRule, $"what has been executed breaks {Named([broken])}")
            {
                Rules = [broken],
            };
        }

        var frontier = new Frontier(question, hard);
        return Blame(frontier) with { Reached = frontier.Reached, Refusals = frontier.Refusals };
    }

    internal static string Listed(IEnumerable<string> names) =>
        names.Select(name => $"'{name}'").ToArray() switch
        {
            [var only] => only,
            var all => $"{string.Join(", ", all[..^1])} and {all[^1]}",
        };

    private static string Named(Rule[] rules) =>
        $"{(rules.Length == 1 ? "rule" : "rules")} {Listed(rules.Select(rule => rule.Name))}";

    /// <summary>A search that grows past its limits shows nothing, and so blames nothing.</summary>
    private static bool Shows(Func<bool> test)
    {
        try
        {
            return test();
        }
        catch (InputException)
        {
            return false;
        }
    }

    private Obstruction Unsatisfiable(Rule[] rules)
    {
        string word = question.Kind == QueryKind.Finish ? "finite word" : "infinite word";
        string message =
            rules.Length == 1
                ? $"{Named(rules)} is unsatisfiable: no {word} obeys it"
                : $"{Named(rules)} are unsatisfiable together: no {word} obeys them";
        return new Obstruction(ObstructionKind.Unsatisfiable, message) { Rules = rules };
    }

    private Obstruction Blame(Frontier frontier)
    {
        RuleHistory[] conflict = Subsets.Smallest(hard, some => Shows(() => question.Solve(some) is null));
        Rule[] rules = [.. conflict.Select(history => history.Reader.Rule)];
        if (rules is [] || question.System.Outgoing(question.Start).IsEmpty)
        {
            return new Obstruction(
                ObstructionKind.NoRoute,
                question.System.Outgoing(question.Start).IsEmpty ? "no transition leaves the start"
                    : question.Kind == QueryKind.Repeat ? "no cycle can be reached from the start"
                    : "no path leads from the start to the goal"
            );
        }

        if (
            rules.Length > 1
            && Shows(() => !new RuleReader(Rule.Conjunction(rules), question.Kind, question.Cancellation).IsSatisfiable)
        )
        {
            return Unsatisfiable(rules);
        }

        if (!frontier.Moves)
        {
            Rule[] refusing =
            [
                .. Subsets.Smallest(hard, some => !new Frontier(question, some).Moves).Select(h => h.Reader.Rule),
            ];
            return new(ObstructionKind.StartBreaksRule, $"every transition from the start breaks {Named(refusing)}")
            {
                Rules = refusing,
            };
        }

        return Missing(conflict) is ([_, ..] missing, bool needed)
            ? new(
                ObstructionKind.OutOfReach,
                needed
                    ? $"{Listed(missing)}, needed by {Named(rules)}, cannot be reached from the start"
                    : $"{Listed(missing)} cannot be reached from the start, and some are needed by {Named(rules)}"
            )
            {
                Rules = rules,
                Propositions = missing,
            }
            : new(
                ObstructionKind.Conflict,
                rules.Length == 1 ? $"no path obeys {Named(rules)}" : $"{Named(rules)} conflict: no path obeys them all"
            )
            {
                Rules = rules,
            };
    }

    /// <summary>
    /// Propositions that hold nowhere in reach, but with which the rules could be obeyed: the fewest if each of them is
    /// needed, and else all that there are to choose from.
    /// </summary>
    private (string[] Names, bool Needed) Missing(RuleHistory[] conflict)
    {
        IReadOnlyList<string> names = question.System.Propositions;
        string[][] letters = [.. new Frontier(question, []).Letters.Select(letter => SystemPlan.Chosen(names, letter))];
        string[] absent =
        [
            .. conflict.SelectMany(h => h.Reader.Rule.Propositions).Except(letters.SelectMany(letter => letter)),
        ];

        // One vertex with a loop for each letter has all words over them.
        bool CanBeObeyedWith(string[] added)
        {
            var free = new TransitionSystem(names);
            foreach (string[] extra in added.Select(name => (string[])[name]).Append(added).Append([]))
            {
                Array.ForEach(letters, letter => free.Add("here", "here", 1, [.. letter, .. extra]));
            }

            return Shows(() =>
                new Question(free, question.Kind, 0, null, question.Settings, question.Cancellation).Solve(conflict)
                    is not null
            );
        }

        string[] fewest = absent.Length > 0 && CanBeObeyedWith(absent) ? Subsets.Smallest(absent, CanBeObeyedWith) : [];
        string[] needed = [.. fewest.Where(name => !CanBeObeyedWith([.. absent.Except([name])]))];
        return needed.Length > 0 || fewest is [] ? (needed, true) : (absent, false);
    }
}
