namespace LtlPlan.Planning;

/// <summary>The automata of several rules run side by side, built only as far as a search visits them.</summary>
internal sealed class RuleSpace : ILetterAutomaton
{
    /// <summary>
    /// The most ways in which the rules may take one letter. Each soft rule that changes state doubles them.
    /// </summary>
    public const int MaxChoices = 1 << 12;

    // A search starts with each subset of them given up.
    private const int MaxSoftGoals = 12;

    private const int MaxStarts = 1 << 15;

    private readonly JointStates joint;
    private readonly int[] firstMark,
        levels,
        givingUpLevels;
    private readonly List<(bool Accepts, Dictionary<ulong, Arrow[]> Arrows)> states = [];
    private readonly Dictionary<(int Rule, int State, ulong Letter), RuleChoice[]> choicesOf = [];
    private readonly Dictionary<ulong, double[]?> leftOut = new() { [0] = null };
    private readonly ulong alwaysMarked;
    private readonly StateBudget budget;

    public RuleSpace(IReadOnlyList<RuleReader> readers, IReadOnlyList<string> propositions, StateBudget budget)
    {
        (Readers, this.budget) = (readers, budget);
        joint = new JointStates(readers.Select(reader => reader.Rule.Propositions), propositions);
        firstMark = [.. readers.Select((_, r) => readers.Take(r).Sum(reader => reader.AcceptanceSets))];

        // Within a priority, the number of rules that are given up counts before the seconds that are left out.
        (int? Priority, bool Seconds)[] order =
        [
            .. readers
                .Where(reader => reader.IsSoft)
                .SelectMany(reader =>
                    new[] { (reader.Rule.Priority, true), (reader.Rule.Priority, !reader.MayBeGivenUp) }
                )
                .Distinct()
                .Order(),
        ];
        levels = [.. readers.Select(reader => Array.IndexOf(order, (reader.Rule.Priority, true)))];
        givingUpLevels = [.. readers.Select(reader => Array.IndexOf(order, (reader.Rule.Priority, false)))];
        LevelCount = order.Length;
        if (readers.Count(reader => reader.MayBeGivenUp) is > MaxSoftGoals and int goals)
        {
            throw new InputException(
                $"{goals} soft rules ask for something to happen, past the limit of {MaxSoftGoals}"
            );
        }

        int sets = readers.Sum(reader => reader.AcceptanceSets);
        if (sets > 64)
        {
            throw new InputException($"the rules ask for {sets} things again and again, past the limit of 64");
        }

        (AcceptanceSets, alwaysMarked) = sets == 0 ? (1, 1UL) : (sets, 0);
    }

    public IReadOnlyList<RuleReader> Readers { get; }

    /// <summary>The length of a violation: one for each priority, and one more where rules may be given up.</summary>
    public int LevelCount { get; }

    public int AcceptanceSets { get; }

    public ulong AllMarks => ulong.MaxValue >> (64 - AcceptanceSets);

    /// <summary>Each rule's own state.</summary>
    public IReadOnlyList<int> this[int state] => joint[state];

    public bool Accepts(int state) => states[state].Accepts;

    public Arrow[] Step(int state, ulong letter)
    {
        Dictionary<ulong, Arrow[]> known = states[state].Arrows;
        return known.TryGetValue(letter, out Arrow[]? arrows) ? arrows : known[letter] = Explore(state, letter);
    }

    public RuleChoice[] Choices(int state, int rule, ulong letter)
    {
        var key = (rule, State: joint[state][rule], Letter: joint.Project(rule, letter));
        return choicesOf.TryGetValue(key, out RuleChoice[]? known)
            ? known
            : choicesOf[key] = [.. Readers[rule].Choices(key.State, key.Letter)];
    }

    /// <summary>The nodes that a search starts at, each with the violation that it takes to be there.</summary>
    public (int Vertex, int State, Weight Weight)[] Starts(int vertex, IReadOnlyList<RuleHistory> histories)
    {
        // Of too many, those are kept that have left out least, and then those that give up most: if any
        // start has a plan, such a one has.
        (int[] Parts, Weight LeftOut, Weight GivenUp)[] starts = [([], default, default)];
        foreach (var (r, history) in histories.Index())
        {
            starts =
            [
                .. (
                    from start in starts
                    from option in history.States
                    let givesUp = history.Reader.IsGivenUp(option.Key)
                    select (
                        Parts: (int[])[.. start.Parts, givesUp ? history.Reader.GivenUpAs : option.Key],
                        LeftOut: start.LeftOut + Violation(levels[r], option.Value),
                        GivenUp: start.GivenUp + Violation(givingUpLevels[r], givesUp ? 1 : 0)
                    )
                )
                    .OrderBy(start => start.LeftOut)
                    .ThenByDescending(start => start.GivenUp)
                    .Take(MaxStarts),
            ];
        }

        return [.. starts.Select(start => (vertex, Number(start.Parts), start.LeftOut + start.GivenUp))];
    }

    /// <summary>
    /// The acceptance sets in groups that the past last visited together, longest ago first. None before any visit.
    /// </summary>
    public ulong[] Neglected(IReadOnlyList<RuleHistory> histories)
    {
        var groups = histories
            .SelectMany(
                (history, r) => history.Ages.Select((age, set) => (Age: age, Mark: 1UL << (firstMark[r] + set)))
            )
            .GroupBy(set => set.Age, set => set.Mark)
            .OrderByDescending(group => group.Key)
            .ToArray();
        return groups.Length < 2 ? [] : [.. groups.Select(group => group.Aggregate((all, mark) => all | mark))];
    }

    /// <summary>How many of the rules whose bits are set have each priority; null for none.</summary>
    public double[]? LeftOut(ulong skipped) =>
        leftOut.TryGetValue(skipped, out double[]? known)
            ? known
            : leftOut[skipped] = [
                .. Enumerable
                    .Range(0, LevelCount)
                    .Select(level => levels.Where((l, r) => l == level && ((skipped >> r) & 1) != 0).Count()),
            ];

    private Weight Violation(int level, double amount) =>
        amount == 0 ? default : new([.. Enumerable.Range(0, LevelCount).Select(l => l == level ? amount : 0)], 0);

    private int Number(int[] parts)
    {
        int state = joint.Number(parts);
        if (state == states.Count)
        {
            budget.Spend(8 + (parts.Length / 8));
            states.Add((Readers.Select((reader, r) => reader.Accepts(parts[r])).All(accepts => accepts), []));
        }

        return state;
    }

    private Arrow[] Explore(int state, ulong letter)
    {
        var choices = new RuleChoice[Readers.Count][];
        double count = 1;
        for (int rule = 0; rule < choices.Length; rule++)
        {
            choices[rule] = Choices(state, rule, letter);
            count *= choices[rule].Length;
        }

        if (count > MaxChoices)
        {
            throw new InputException(
                $"the rules can take one transition in {count} ways, past the limit of {MaxChoices}; "
                    + "use fewer soft rules"
            );
        }

        budget.Spend(2 + (4 * (int)count));
        var arrows = new Arrow[(int)count];
        for (int i = 0; i < arrows.Length; i++)
        {
            int[] next = new int[choices.Length];
            ulong marks = alwaysMarked,
                skipped = 0;
            for (int r = 0, rest = i; r < choices.Length; rest /= choices[r++].Length)
            {
                RuleChoice choice = choices[r][rest % choices[r].Length];
                next[r] = choice.Next;
                marks |= choice.Marks << firstMark[r];
                skipped |= (choice.Skips ? 1UL : 0) << r;
            }

            arrows[i] = new Arrow(Number(next), marks, skipped, LeftOut(skipped));
        }

        return arrows;
    }
}
