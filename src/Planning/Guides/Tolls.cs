namespace LtlPlan.Planning;

/// <summary>
/// What each letter costs in whichever state the rules are: it may be closed, or always break soft rules.
/// </summary>
/// <param name="Closed">Per letter, whether a hard rule always forbids it.</param>
/// <param name="Breaches">Per letter, the soft rules that always leave it out.</param>
internal sealed record Tolls(bool[] Closed, Breach?[] Breaches)
{
    /// <summary>Equal for tolls that give the same distances.</summary>
    public string Key { get; } =
        string.Join(';', Closed.Select((closed, l) => closed ? "x" : string.Join(' ', Breaches[l]?.Counts ?? [])));

    public Weight Weigh(Link link) =>
        Closed[link.Letter] ? Weight.Infinite : default(Weight).After(link.Cost, link.Duration, Breaches[link.Letter]);

    /// <summary>
    /// Works out the tolls from some states on, rule by rule, so that their product need not be listed.
    /// </summary>
    public static Tolls Of(RuleProduct rules, int[] states, int[] letters)
    {
        bool[] closed = new bool[letters.DefaultIfEmpty().Max() + 1];
        List<int>[] skipping = Array.ConvertAll(closed, _ => new List<int>());
        for (int rule = 0; rule < rules.Readers.Length; rule++)
        {
            bool[] read = new bool[closed.Length];
            List<int> own = [.. states.Select(state => rules[state][rule]).Distinct()];
            HashSet<int> seen = [.. own];
            for (int i = 0; i < own.Count; i++)
            {
                foreach (int letter in letters)
                {
                    foreach (Choice choice in rules.Choices(rule, own[i], letter))
                    {
                        read[letter] |= !choice.Skips;
                        own.AddRange(seen.Add(choice.Next) ? [choice.Next] : []);
                    }
                }
            }

            foreach (int letter in letters.Where(letter => !read[letter]))
            {
                closed[letter] |= rules.Readers[rule].Priority is null;
                skipping[letter].AddRange(rules.Readers[rule].Priority is null ? [] : [rule]);
            }
        }

        return new Tolls(closed, Array.ConvertAll(skipping, rules.Levels.BreachOf));
    }
}
