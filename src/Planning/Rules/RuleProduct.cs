namespace LtlPlan.Planning;

/// <summary>
/// The automata of all rules, run side by side. A soft rule may leave any letter out of its word (Tumova et al.,
/// minimum-violation planning), so a letter can have several arrows.
/// </summary>
internal sealed class RuleProduct : LetterAutomaton
{
    /// <summary>
    /// The most soft rules that ask for something to happen: a search starts with each subset given up.
    /// </summary>
    public const int MaxSoftGoals = 12;

    private const int MaxStarts = 1 << 15;

    private readonly Alphabet alphabet;
    private readonly Effort effort;
    private readonly HardRules[] clashing;
    private readonly Tuples tuples;
    private readonly int[] firstMark;

    // Per rule, one more than its state, and letter.
    private readonly Choice[]?[]?[][] choices;
    private readonly Choice[][] options;
    private readonly int[] next;
    private readonly List<int> skipping = [];
    private Joint[] states = [];

    public RuleProduct(IReader[] readers, Alphabet alphabet, Effort effort, Levels? levels = null)
    {
        (Readers, this.alphabet, this.effort, Levels) = (readers, alphabet, effort, levels ?? new Levels(readers));
        (clashing, tuples, firstMark) = (HardRules.Among(readers), new Tuples(readers.Length), new int[readers.Length]);
        (options, next) = (new Choice[readers.Length][], new int[readers.Length]);
        choices = Array.ConvertAll(readers, _ => Array.Empty<Choice[]?[]?>());
        for (int rule = 0; rule < readers.Length; AcceptanceSets += readers[rule++].AcceptanceSets)
        {
            firstMark[rule] = AcceptanceSets;
        }
    }

    public IReader[] Readers { get; }

    public Levels Levels { get; }

    /// <summary>
    /// The most arrows on one letter. Each soft rule that changes state doubles them, and past this many, rules leave
    /// out only the letters that would break them.
    /// </summary>
    public int MaxArrows { get; init; } = 1 << 12;

    /// <summary>
    /// False once <see cref="MaxArrows"/> has cost an arrow, so that a violation may not be the least.
    /// </summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>The number of states so far.</summary>
    public int Count => tuples.Count;

    public int AcceptanceSets { get; }

    public ulong AllMarks =>
        AcceptanceSets switch
        {
            0 => 0,
            <= 64 => ulong.MaxValue >> (64 - AcceptanceSets),
            _ => throw new LimitException(
                $"the rules ask for {AcceptanceSets} things again and again, past the limit of 64"
            ),
        };

    /// <summary>Each rule's own state.</summary>
    public int[] this[int state] => states[state].Parts ??= tuples[state].ToArray();

    /// <summary>One rule's acceptance sets, among an arrow's marks.</summary>
    public ulong MarksOf(int rule) => Readers[rule].AllMarks << firstMark[rule];

    public bool Accepts(int state) => states[state].Accepts;

    /// <summary>The states that a search starts in, each with the violation that it takes to be there.</summary>
    public Start[] Starts(int vertex, IReadOnlyList<RuleHistory> histories)
    {
        if (Readers.Count(reader => reader is RulePart { MayBeGivenUp: true }) is > MaxSoftGoals and int goals)
        {
            throw new LimitException(
                $"{goals} soft rules ask for something to happen, past the limit of {MaxSoftGoals}"
            );
        }

        List<Origin> origins = [new Origin(new int[Readers.Length], default, default, [], 0)];
        for (int rule = 0; rule < Readers.Length; rule++)
        {
            origins = [.. origins.SelectMany(origin => Extend(origin, rule, histories[rule]))];

            // Of too many, those are kept that have left out least, and then those that give up most: if any
            // start has a plan, such a one has.
            if (origins.Count > MaxStarts)
            {
                origins = [.. origins.OrderBy(o => o.LeftOut).ThenByDescending(o => o.GivenUp).Take(MaxStarts)];
            }
        }

        return
        [
            .. from origin in origins
            where Clash(origin.States) is null
            select new Start(vertex, Number(origin.States), origin.LeftOut + origin.GivenUp)
            {
                Clocks = origin.Clocks,
                Live = origin.Live,
            },
        ];
    }

    /// <summary>The acceptance sets in groups that the past last visited together, longest ago first.</summary>
    public ulong[] Neglected(IReadOnlyList<RuleHistory> histories)
    {
        long[] ages = [.. histories.SelectMany(history => history.Ages)];
        ulong SetsOf(long age) => ages.Select((own, set) => own == age ? 1UL << set : 0).Aggregate((a, b) => a | b);
        return ages.All(age => age == ages[0]) ? [] : [.. ages.Distinct().OrderDescending().Select(SetsOf)];
    }

    /// <summary>How one rule can take a letter in one of its own states.</summary>
    public Choice[] Choices(int rule, int state, int letter)
    {
        Choice[]?[] row = Growing.At(ref choices[rule], state + 1) ?? [];
        if (letter >= row.Length || row[letter] is not { } known)
        {
            known =
                letter == Alphabet.Empty || Array.Exists(alphabet[letter], Readers[rule].Reads)
                    ? Readers[rule].Choices(state, alphabet[letter])
                    : Choices(rule, state, Alphabet.Empty);
            row = choices[rule][state + 1] ?? [];
            Growing.At(ref row, letter) = known;
            choices[rule][state + 1] = row;
        }

        return known;
    }

    /// <summary>A hard rule that forbids a letter, alone or with others; -1 if the letter has an arrow.</summary>
    public int Culprit(int state, int letter)
    {
        Choice[][] all = [.. this[state].Select((own, rule) => Choices(rule, own, letter))];
        return Array.FindIndex(all, own => own is []) is >= 0 and int alone
            ? alone
            : Clash([.. all.Select(own => own[0].Next)])?.Members.MaxBy(r => all[r][0].Next != this[state][r]) ?? -1;
    }

    /// <summary>The hard rules that cannot all be kept from their states in a tuple, or null.</summary>
    public HardRules? Clash(int[] tuple) =>
        clashing is [] ? null : Array.Find(clashing, group => !group.CanBeKept(tuple, effort.Cancellation));

    protected override Arrow[] Explore(int state, int letter)
    {
        double count = 1;
        ReadOnlySpan<int> own = tuples[state];
        for (int rule = 0; rule < options.Length && count > 0; rule++)
        {
            options[rule] = Choices(rule, own[rule], letter);
            count *= options[rule].Length;
        }

        if (count > MaxArrows)
        {
            count = DropNeedlessSkips();
        }

        if (count == 0 || ArrowFor(0) is not { } first)
        {
            return [];
        }

        if (count == 1)
        {
            return first is { Marks: 0, Breach: null, Timing: null } ? states[first.Next].Into ??= [first] : [first];
        }

        effort.Spend(2 * (int)count);
        return [first, .. Enumerable.Range(1, (int)count - 1).Select(index => ArrowFor(index)!)];
    }

    private IEnumerable<Origin> Extend(Origin origin, int rule, RuleHistory history)
    {
        foreach (var (state, seconds, clocks, live) in history.Recalls)
        {
            int[] tuple = history.Recalls.Count == 1 ? origin.States : [.. origin.States];
            bool givesUp = history.Reader is RulePart reader && reader.IsGivenUp(state);
            tuple[rule] = givesUp ? history.Part.GivenUpAs : state;
            yield return new Origin(
                tuple,
                origin.LeftOut + Levels.LeavingOut(rule, seconds),
                origin.GivenUp + (givesUp ? Levels.GivingUp(rule) : default),
                live == 0
                    ? origin.Clocks
                    :
                    [
                        .. Enumerable
                            .Range(0, 64)
                            .Select(c => origin.Clocks.ElementAtOrDefault(c) + clocks.ElementAtOrDefault(c)),
                    ],
                origin.Live | live
            );
        }
    }

    private double DropNeedlessSkips()
    {
        IsComplete = false;
        double count = 1;
        for (int rule = 0; rule < options.Length; count *= options[rule++].Length)
        {
            options[rule] = options[rule] is [_, .., { Skips: true }] ? options[rule][..^1] : options[rule];
        }

        return count <= MaxArrows
            ? count
            : throw new LimitException(
                $"the rules can take one transition in {count} ways, past the limit of {MaxArrows}"
            );
    }

    /// <summary>The arrow whose choices are the digits of a number, or null if its hard rules clash.</summary>
    private Arrow? ArrowFor(int index)
    {
        ulong marks = 0;
        Timing? timing = null;
        skipping.Clear();
        for (int rule = 0; rule < options.Length; rule++)
        {
            (index, int digit) = index == 0 ? (0, 0) : Math.DivRem(index, options[rule].Length);
            Choice choice = options[rule][digit];
            next[rule] = choice.Next;
            marks |= choice.Marks << firstMark[rule];
            timing = choice.Timing is null ? timing : (timing ?? Timing.None).And(choice.Timing, rule);
            if (choice.Skips)
            {
                skipping.Add(rule);
            }
        }

        return Clash(next) is null
            ? new Arrow(Number(next), marks, Levels.BreachOf(skipping)) { Timing = timing }
            : null;
    }

    public int Number(int[] tuple)
    {
        int known = tuples.Count,
            state = tuples.Number(tuple);
        if (state == known)
        {
            effort.Spend(4 + (tuple.Length / 4));
            bool accepts = true;
            for (int rule = 0; accepts && rule < tuple.Length; rule++)
            {
                accepts = Readers[rule].Accepts(tuple[rule]);
            }

            Growing.At(ref states, state).Accepts = accepts;
        }

        return state;
    }

    /// <summary>A state. All plain arrows into it are one array, since a product has millions.</summary>
    private record struct Joint(bool Accepts, int[]? Parts, Arrow[]? Into);

    private sealed record Origin(int[] States, Weight LeftOut, Weight GivenUp, double[] Clocks, ulong Live);
}
