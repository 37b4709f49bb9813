using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>Works out why a query has no plan, by asking it again with fewer rules and on freer systems.</summary>
internal sealed class Diagnosis(Query query)
{
    private readonly RuleHistory[] hard = query.Hard;
    private readonly QueryKind kind = query.Progress.Kind;

    public Obstruction Explain()
    {
        if (!query.Settings.Explain)
        {
            return new Obstruction(ObstructionKind.Unexplained, "no path obeys the hard rules");
        }

        if (Array.Find(hard, history => !history.Part.IsSatisfiable) is { } impossible)
        {
            return Unsatisfiable([impossible]);
        }

        bool HasNoFuture(RuleHistory[] some) => query.ProductOf(some, int.MaxValue).Starts is [];
        if (HasNoFuture(hard))
        {
            RuleHistory[] broken = Subsets.Smallest(hard, HasNoFuture);
            return IsUnsatisfiable(broken)
                ? Unsatisfiable(broken)
                : Blaming(
                    broken,
                    ObstructionKind.StartBreaksRule,
                    $"what has been executed breaks {Named(broken)}"
                ) with
                {
                    RestsOnSystem = false,
                };
        }

        return (Late() ?? Blame()) with
        {
            Reached = query.Frontier.Reached,
            Refusals = query.Frontier.Refusals,
        };
    }

    public static string Listed(IEnumerable<string> names) =>
        names.Select(name => $"'{name}'").ToArray() switch
        {
            [var only] => only,
            var all => $"{string.Join(", ", all[..^1])} and {all[^1]}",
        };

    private static string Named(RuleHistory[] rules) =>
        $"{(rules.Length == 1 ? "rule" : "rules")} {Listed(rules.Select(rule => rule.Part.Rule.Name))}";

    private static Obstruction Blaming(RuleHistory[] rules, ObstructionKind kind, string message) =>
        new(kind, message) { Rules = [.. rules.Select(rule => rule.Part.Whole).Distinct()] };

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

    private bool IsUnsatisfiable(RuleHistory[] rules)
    {
        Rule all = Rule.Conjunction(rules.Select(rule => rule.Part.Rule));
        return rules.Length > 1 && Shows(() => !new RuleReader(all, all, kind, query.Cancellation).IsSatisfiable);
    }

    private Obstruction Unsatisfiable(RuleHistory[] rules)
    {
        string word = kind == QueryKind.Finish ? "finite word" : "infinite word";
        string message =
            rules.Length == 1
                ? $"{Named(rules)} is unsatisfiable: no {word} obeys it"
                : $"{Named(rules)} are unsatisfiable together: no {word} obeys them";
        return Blaming(rules, ObstructionKind.Unsatisfiable, message + Advice(rules)) with { RestsOnSystem = false };
    }

    /// <summary>A finite word satisfies <c>GF a</c> only by ending with a, which is seldom what was meant.</summary>
    private string Advice(RuleHistory[] rules) =>
        kind == QueryKind.Finish
        && rules.Any(rule =>
            rule.Part.Rule.Formula is { } all
            && FormulaShape.Conjuncts(all).Any(part => FormulaShape.RepeatedGoal(part) is not null)
        )
            ? "; in a plan that finishes, GF holds only of the last transition, so use 'repeat' for a patrol"
            : "";

    /// <summary>The deadlines that are missed, if there is a plan that only misses some.</summary>
    private Obstruction? Late()
    {
        Route? route = null;
        if (
            !hard.Any(rule => rule.Reader.Clocks.Any(clock => clock.Upper >= 0))
            || !Shows(() => (route = (query with { IsLenient = true }).Solve(hard)) is not null)
        )
        {
            return null;
        }

        Lateness[] late = [.. route!.Path.Concat(route.Cycle).SelectMany(hop => hop.Late)];
        RuleHistory[] missed = Array.FindAll(hard, rule => late.Any(one => one.Rule == rule.Reader));
        double seconds = late.Sum(one => one.Seconds);
        string message = FormattableString.Invariant($"the best plan is {seconds:0.###} s late");
        return late is []
            ? null
            : Blaming(missed, ObstructionKind.Conflict, $"{Named(missed)} cannot be kept: {message}") with
            {
                Lateness = seconds,
            };
    }

    private Obstruction Blame()
    {
        bool stuck = query.Space.Leaving(query.Start).IsEmpty;
        RuleHistory[] conflict = stuck ? [] : Subsets.Smallest(hard, some => Shows(() => query.Solve(some) is null));
        if (conflict is [])
        {
            return new Obstruction(
                ObstructionKind.NoRoute,
                stuck ? "no transition leaves the start"
                    : kind == QueryKind.Repeat ? "no cycle can be reached from the start"
                    : "no path leads from the start to the goal"
            );
        }

        if (IsUnsatisfiable(conflict))
        {
            return Unsatisfiable(conflict);
        }

        if (!Moves(hard))
        {
            RuleHistory[] refusing = Subsets.Smallest(hard, some => !Moves(some));
            return Blaming(
                refusing,
                ObstructionKind.StartBreaksRule,
                $"every transition from the start breaks {Named(refusing)}"
            );
        }

        var (missing, needed) = Missing(conflict);
        string message =
            missing is []
                ? (
                    conflict is [_]
                        ? $"no path obeys {Named(conflict)}"
                        : $"{Named(conflict)} conflict: no path obeys them all"
                ) + Advice(conflict)
            : needed ? $"{Listed(missing)}, needed by {Named(conflict)}, cannot be reached from the start"
            : $"{Listed(missing)} cannot be reached from the start, and some are needed by {Named(conflict)}";
        return Blaming(conflict, missing is [] ? ObstructionKind.Conflict : ObstructionKind.OutOfReach, message) with
        {
            Propositions = missing,
            RestsOnSystem = missing is not [] || Advice(conflict) == "",
        };
    }

    private bool Moves(RuleHistory[] rules)
    {
        Product product = query.ProductOf(rules, int.MaxValue);
        return product.Seeds.Length > product.Starts.Length;
    }

    /// <summary>
    /// Propositions that hold nowhere in reach, but with which the rules could be obeyed: the fewest if each of them is
    /// needed, and else all that there are to choose from.
    /// </summary>
    private (string[] Names, bool Needed) Missing(RuleHistory[] conflict)
    {
        Alphabet alphabet = query.Space.Alphabet;
        string[][] letters = [.. new Frontier(query, []).Letters.Select(letter => alphabet[letter])];
        string[] absent =
        [
            .. conflict
                .SelectMany(h => h.Part.Rule.Propositions)
                .Intersect(alphabet.Propositions)
                .Except(letters.SelectMany(l => l)),
        ];

        // One vertex with a loop for each letter has all words over them. A name brings along the propositions that
        // tell when in a transition it holds, whose first line it is.
        bool CanBeObeyedWith(string[] added)
        {
            var free = new TransitionSystem(alphabet.Propositions);
            foreach (string[] extra in added.Select(name => (string[])[name]).Append(added).Append([]))
            {
                Array.ForEach(letters, letter =>
                    free.Add(
                        "here",
                        "here",
                        1,
                        [.. letter, .. alphabet.Propositions.Where(p => extra.Contains(p.Split('\n')[0]))]
                    )
                );
            }

            var freer = new Query(new SystemSpace(free), 0, query.Progress, query.Settings, query.Cancellation);
            return Shows(() => freer.Solve(conflict) is not null);
        }

        string[] fewest = absent.Length > 0 && CanBeObeyedWith(absent) ? Subsets.Smallest(absent, CanBeObeyedWith) : [];
        string[] needed = [.. fewest.Where(name => !CanBeObeyedWith([.. absent.Except([name])]))];
        return needed.Length > 0 || fewest is [] ? (needed, true) : (absent, false);
    }
}
