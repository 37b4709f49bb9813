using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>
/// Guides a search by the product contracted to its landmarks, the letters that move the rules on. A path pays the
/// least distance from each landmark to the next, and may take any other letter for nothing. Where each landmark is one
/// place and other letters change no state, the bound is exact. For goals in any order this is Held and Karp's method.
/// </summary>
internal sealed class Landmarks
{
    // Listing the automaton may take this many steps of one rule: enough for 18 goals, and about a second.
    private const long MaxRuleSteps = 1 << 27;

    // The bookkeeping of a step takes as long as this many rules do.
    private const int StepOverhead = 4;

    private readonly Space space;
    private readonly Distances distances;
    private readonly LetterAutomaton automaton;
    private readonly Effort effort;

    public Landmarks(Space space, Distances distances, Tolls tolls, LetterAutomaton automaton, Effort effort)
    {
        (this.space, this.distances, Tolls, this.automaton, this.effort) = (space, distances, tolls, automaton, effort);
        Letters = Array.FindAll(distances.Letters, letter => !tolls.Closed[letter]);
    }

    /// <summary>The letters that can be taken, rarest first.</summary>
    public int[] Letters { get; }

    private Tolls Tolls { get; }

    /// <summary>The states that some can reach, nearest first; null if they are too many.</summary>
    public List<int>? StatesFrom(IEnumerable<int> first, int rules)
    {
        List<int> states = [];
        bool[] seen = [];
        void Visit(int state)
        {
            if (!Growing.At(ref seen, state))
            {
                seen[state] = true;
                states.Add(state);
            }
        }

        first.ToList().ForEach(Visit);
        long steps = 0;
        for (int i = 0; i < states.Count && steps <= MaxRuleSteps; i++)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            foreach (int letter in Letters)
            {
                Arrow[] arrows = automaton.Step(states[i], letter);
                steps += Math.Max(1, arrows.Length) * (rules + StepOverhead);
                foreach (Arrow arrow in arrows)
                {
                    Visit(arrow.Next);
                }
            }
        }

        return steps <= MaxRuleSteps ? states : null;
    }

    /// <summary>The guide towards some states, from all of a list that no arrow leaves.</summary>
    public Guide Towards(List<int> states, Func<int, bool> accepts)
    {
        int[] landmarks = Choose(states);
        Weight[][] fields = distances.To(landmarks, Tolls, space, effort.Cancellation);
        Weight[][] between = Array.ConvertAll(landmarks, from =>
            Array.ConvertAll(fields, to => distances.From(from, to, space))
        );
        effort.Spend((int)(states.Count * (1L + landmarks.Length) / 3));

        // Per state, null if it can accept without a landmark; else per landmark, the weight after taking that next.
        var after = new Weight[]?[states.DefaultIfEmpty().Max() + 1];
        Weight[] unknown = Array.ConvertAll(landmarks, _ => Weight.Infinite);
        states.ForEach(state => after[state] = accepts(state) ? null : (Weight[])unknown.Clone());
        int[] positions = Array.ConvertAll(Letters, letter => Array.IndexOf(landmarks, letter));
        while (Sweep(states, after, positions, between)) { }

        var useful = new int[]?[after.Length];
        return (vertex, state) =>
            space.PlaceOf(vertex) is var place && distances.Holds(place) && after[state] is { } rest
                ? Least(fields, place, rest, useful[state] ??= Finite(rest))
                : default;
    }

    private static int[] Finite(Weight[] weights) =>
        [.. Enumerable.Range(0, weights.Length).Where(i => !weights[i].IsInfinite)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Weight Least(Weight[][] fields, int place, Weight[] rest, int[] landmarks)
    {
        Weight least = Weight.Infinite;
        foreach (int landmark in landmarks)
        {
            least = Weight.Min(least, fields[landmark][place] + rest[landmark]);
        }

        return least;
    }

    /// <summary>Lowers a state's bounds by an arrow whose letter is a landmark, or with -1 is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Lower(ref Weight[]? mine, Weight[]? theirs, int landmark, Weight[][] between)
    {
        if (mine is null || (theirs is null && landmark < 0))
        {
            return Interlocked.Exchange(ref mine, null) is not null;
        }

        bool changed = false;
        for (int then = 0; then < mine.Length; then++)
        {
            ref Weight known = ref mine[landmark < 0 ? then : landmark];
            Weight offer =
                landmark < 0 ? theirs![then]
                : theirs is null ? default
                : between[landmark][then] + theirs[then];
            if (offer.Beats(known))
            {
                (known, changed) = (offer, true);
            }
        }

        return changed;
    }

    /// <summary>The rarest letters that lead somewhere that the commonest does not.</summary>
    private int[] Choose(List<int> states)
    {
        bool Moves(int state, int letter) =>
            Array.Exists(automaton.Step(state, letter), arrow =>
                arrow.Next != state
                && !Array.Exists(automaton.Step(state, Letters[^1]), usual => usual.Next == arrow.Next)
            );

        return
        [
            .. Letters
                .Where(letter => letter != Alphabet.Empty && states.Exists(state => Moves(state, letter)))
                .Take(distances.MaxLetters),
        ];
    }

    /// <summary>
    /// One round of Bellman and Ford's algorithm, farthest state first. Returns whether a bound fell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep(List<int> states, Weight[]?[] after, int[] positions, Weight[][] between)
    {
        bool changed = false;
        for (int i = states.Count - 1; i >= 0; i--)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            for (int letter = 0, state = states[i]; letter < Letters.Length; letter++)
            {
                foreach (Arrow arrow in automaton.Step(state, Letters[letter]))
                {
                    changed |=
                        arrow.Next != state && Lower(ref after[state], after[arrow.Next], positions[letter], between);
                }
            }
        }

        return changed;
    }
}
