namespace LtlPlan.Planning;

/// <summary>A consistent lower bound on the weight from a node of the product to acceptance, for A*.</summary>
/// <remarks>
/// The product is contracted to its landmarks: the rare letters that change the automaton's state. A path pays the
/// least distance from each landmark to the next, and may take any other letter for nothing. Where each landmark is one
/// place and the other letters change no state, the bound is exact.
/// </remarks>
internal sealed class CostToGo
{
    private const int MaxLandmarks = 32;
    private const int MaxDistances = 1 << 24;
    private const int MaxSteps = 1 << 20;

    // Per landmark and vertex, the weight up to and with the landmark.
    private readonly Weight[][] distances;

    // Per state, null if it can accept without a landmark; else per landmark, the weight after taking that next.
    private readonly Dictionary<int, Weight[]?> after = [];

    private CostToGo(
        SystemIndex index,
        ILetterAutomaton automaton,
        RuleSpace rules,
        OrderedDictionary<int, Arrow[][]> steps,
        CancellationToken cancellation
    )
    {
        int[] letters = [.. Enumerable.Range(0, index.Letters.Count).OrderBy(letter => index.Uses[letter])];
        int[] landmarks =
        [
            .. letters
                .SkipLast(1)
                .Where(letter => steps.Any(state => state.Value[letter].Any(arrow => arrow.Next != state.Key)))
                .Take(Math.Clamp(MaxDistances / index.VertexCount, 1, MaxLandmarks)),
        ];
        (bool, double[]?)[] tolls =
        [
            .. index.Letters.Select((_, letter) => Toll(steps.Values.SelectMany(s => s[letter]), rules)),
        ];
        var found = Array.ConvertAll(landmarks, landmark => index.DistancesTo(landmark, tolls, cancellation));
        distances = [.. found.Select(search => search.Distances)];
        Weight[][] between =
        [
            .. found.Select(from =>
                distances
                    .Select(to => from.Ends.Aggregate(Weight.Infinite, (least, v) => Weight.Min(least, to[v])))
                    .ToArray()
            ),
        ];
        foreach (int state in steps.Keys)
        {
            after[state] = automaton.Accepts(state) ? null : [.. landmarks.Select(_ => Weight.Infinite)];
        }

        int[] positions = [.. index.Letters.Select((_, letter) => Array.IndexOf(landmarks, letter))];
        for (bool changed = true; changed;)
        {
            changed = false;
            foreach (var (state, arrows) in steps.Reverse())
            {
                cancellation.ThrowIfCancellationRequested();
                for (int letter = 0; letter < arrows.Length; letter++)
                {
                    foreach (Arrow arrow in arrows[letter])
                    {
                        changed |= arrow.Next != state && Improve(state, positions[letter], arrow.Next, between);
                    }
                }
            }
        }
    }

    /// <summary>The bound for all states that some can reach, or null if there are too many to list.</summary>
    public static CostToGo? Build(
        SystemIndex index,
        ILetterAutomaton automaton,
        RuleSpace rules,
        IEnumerable<int> starts,
        StateBudget budget
    )
    {
        OrderedDictionary<int, Arrow[][]> steps = new(
            starts.Distinct().Select(state => KeyValuePair.Create(state, (Arrow[][])[]))
        );
        for (int i = 0, size = 0; i < steps.Count; i++)
        {
            int state = steps.GetAt(i).Key;
            steps.SetAt(i, [.. index.Letters.Select(letter => automaton.Step(state, letter))]);
            foreach (Arrow[] arrows in steps[state])
            {
                Array.ForEach(arrows, arrow => steps.TryAdd(arrow.Next, []));

                // A step takes time in proportion to the number of rules.
                if ((size += Math.Max(1, arrows.Length) * Math.Max(1, rules.Readers.Count / 3)) > MaxSteps)
                {
                    budget.GoUnguided();
                    return null;
                }
            }
        }

        return new CostToGo(index, automaton, rules, steps, budget.Cancellation);
    }

    public Weight From(int vertex, int state)
    {
        if (after[state] is not { } rest)
        {
            return default;
        }

        Weight least = Weight.Infinite;
        for (int landmark = 0; landmark < rest.Length; landmark++)
        {
            if (!rest[landmark].IsInfinite)
            {
                least = Weight.Min(least, distances[landmark][vertex] + rest[landmark]);
            }
        }

        return least;
    }

    private static (bool Open, double[]? LeftOut) Toll(IEnumerable<Arrow> arrows, RuleSpace rules) =>
        arrows.Any()
            ? (true, rules.LeftOut(arrows.Aggregate(ulong.MaxValue, (all, arrow) => all & arrow.Skipped)))
            : (false, null);

    /// <summary>Lowers a state's bounds by one arrow, whose letter is a landmark, or with -1 none.</summary>
    private bool Improve(int state, int landmark, int next, Weight[][] between)
    {
        static bool Lower(ref Weight known, Weight offer)
        {
            bool lower = offer.Beats(known);
            known = lower ? offer : known;
            return lower;
        }

        Weight[]? mine = after[state],
            theirs = after[next];
        if (mine is null)
        {
            return false;
        }

        if (theirs is null && landmark < 0)
        {
            after[state] = null;
            return true;
        }

        bool changed = false;
        for (int then = 0; then < mine.Length; then++)
        {
            changed |=
                landmark < 0
                    ? Lower(ref mine[then], theirs![then])
                    : Lower(ref mine[landmark], theirs is null ? default : between[landmark][then] + theirs[then]);
        }

        return changed;
    }
}
