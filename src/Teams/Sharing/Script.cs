using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>A short word that satisfies some clauses, and that the team can bring about letter by letter.</summary>
/// <param name="Clauses">The clauses.</param>
/// <param name="Path">The letters. Those of a finish question end with the one that holds when all is done.</param>
/// <param name="Cycle">For a repeat question, the letters that follow again and again.</param>
internal sealed record Script(Clause[] Clauses, List<HashSet<string>> Path, List<HashSet<string>> Cycle)
{
    // With more clauses than this, any word that finishes will do, since looking for the cheapest takes too long.
    private const int MaxJudged = 6;

    // That search counts a letter that is still to come as this much, which is more than any distance.
    private const double Haste = 1e9;

    private static readonly SearchSettings Settings = new() { MaxProductStates = 1_000_000, Explain = false };

    public int Length => Path.Count + Cycle.Count;

    /// <summary>
    /// Per letter of the cycle, the propositions that the clauses wait to see false on it. No finite stretch shows that
    /// a lap lacks such a moment, so it is asked for as a chore.
    /// </summary>
    public HashSet<string>[] Absent => field ??= FindAbsent();

    /// <summary>The script that the one search finds on the clauses' <see cref="LetterSpace"/>, or null.</summary>
    public static Script? For(Problem problem, Clause[] clauses)
    {
        var space = new LetterSpace(problem, clauses);
        var query = new Query(space, 0, clauses[0].Progress, Settings, problem.Budget.Cancellation);
        RuleHistory[] histories = Array.ConvertAll(clauses, clause => clause.History);
        Route? route;
        try
        {
            route =
                problem.Repeats || clauses.Length <= MaxJudged
                    ? query.Solve(histories)
                    : LimitException.Shown(() => Hasty(query.ProductOf(histories)));
        }
        catch (InputException)
        {
            return null;
        }

        List<HashSet<string>> Letters(IEnumerable<Hop> hops) => [.. hops.Select(hop => space.NamesAt(hop.Link.Target))];
        return route is null
            ? null
            : new Script(clauses, Letters(route.Path), Letters(route.Cycle)).Loosened(space.NamesAt(0));
    }

    /// <summary>The word from a position on.</summary>
    public Word From(int position)
    {
        static Stretch[] Stretches(IEnumerable<HashSet<string>> letters) =>
            [.. letters.Select(letter => new Stretch(letter, 1))];
        return new Word(Stretches(Path.Concat(Cycle).Skip(position)), Stretches(Cycle));
    }

    /// <summary>The clauses that a letter means something to.</summary>
    public IEnumerable<Clause> Reading(HashSet<string> letter) =>
        Clauses.Where(clause => letter.Overlaps(clause.Rule.Propositions));

    private HashSet<string>[] FindAbsent()
    {
        var fullest = new Script(Clauses, Path, Cycle.ConvertAll(letter => letter.ToHashSet()));
        string[] shunned = [.. Clauses.SelectMany(clause => Shapes.Shunned(clause.Rule)).Distinct()];
        bool IsNeeded(string name, HashSet<string> letter) =>
            letter.Add(name)
            && !Reading([name]).All(clause => fullest.From(0).Satisfies(clause))
            && letter.Remove(name);
        return [.. fullest.Cycle.Select(letter => shunned.Where(name => IsNeeded(name, letter)).ToHashSet())];
    }

    /// <summary>A search that always takes the letter that leaves the fewest to come.</summary>
    private static Route? Hasty(Product product)
    {
        RuleProduct rules = product.Rules;
        Dictionary<(int, int), double> known = [];
        double LettersLeft(int rule, int state)
        {
            HashSet<int> seen = [state];
            for (var (count, now) = (0, new[] { state }); now is not []; count++)
            {
                if (Array.Exists(now, rules.Readers[rule].Accepts))
                {
                    return count;
                }

                now =
                [
                    .. now.SelectMany(from => product.Distances.Letters.SelectMany(l => rules.Choices(rule, from, l)))
                        .Select(c => c.Next)
                        .Where(seen.Add),
                ];
            }

            return double.PositiveInfinity;
        }

        double Left(int state, int rule) =>
            known.TryGetValue((rule, state), out double left) ? left : known[(rule, state)] = LettersLeft(rule, state);
        var search = new PathSearch(product.Space, rules, product.Effort, product.Starts, (_, state) =>
            new Weight(null, Haste * rules[state].Select(Left).Sum())
        );
        while (search.Next(out int node))
        {
            if (rules.Accepts(search[node].State))
            {
                var (first, hops) = search.PathTo(node);
                return new Route(rules, first, hops, []);
            }
        }

        return null;
    }

    /// <summary>
    /// Lets the robots go after the last letter if the clauses allow, and leaves out what they do not need.
    /// </summary>
    private Script Loosened(HashSet<string> atStart)
    {
        List<HashSet<string>> end = Cycle is [] ? Path : Cycle;
        end.Add([]);
        if (!Clauses.All(clause => From(0).Satisfies(clause)))
        {
            end[^1] = end.Count > 1 ? end[^2] : atStart;
            end.RemoveRange(end.Count - 1, Cycle is [] ? 0 : 1);
        }

        for (int i = 0; i < Path.Count - (Cycle is [] ? 1 : 0); i++)
        {
            (HashSet<string> letter, Path[i]) = (Path[i], []);
            Path[i] = Reading(letter).All(clause => From(0).Satisfies(clause)) ? Path[i] : letter;
        }

        return this;
    }
}
