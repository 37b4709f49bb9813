namespace LtlPlan.Planning;

/// <summary>One rule as a deterministic automaton over its own propositions, in which -1 is the state of no return.</summary>
/// <param name="Propositions">Bit i of the letters that <paramref name="Step"/> reads is the i-th of these.</param>
/// <param name="Initial">The first state.</param>
/// <param name="Step">The next state.</param>
/// <param name="IsSoft">Whether a transition may be left out of the rule's word.</param>
internal sealed record RuleAutomaton(IReadOnlyList<string> Propositions, int Initial, Func<int, ulong, int> Step, bool IsSoft);

/// <summary>One way for all rules to take a transition.</summary>
/// <param name="Next">The state that they reach together.</param>
/// <param name="Skipped">Bit r is set when soft rule r leaves the transition out of its word.</param>
internal readonly record struct Move(int Next, ulong Skipped);

/// <summary>
/// The product of the rules' automata, built only as far as it is visited. A soft rule may leave any transition out of its
/// word (Tumova et al., minimum-violation planning), so a letter can allow several moves.
/// </summary>
internal sealed class RuleProduct
{
    public const int MaxRules = 64;

    // Each soft rule that changes state on a letter doubles its moves.
    private const int MaxMoves = 1 << 12;

    private readonly RuleAutomaton[] rules;
    private readonly int[][] bits;
    private readonly List<int[]> states = [];
    private readonly Dictionary<int[], int> numbers = new(new SameStates());
    private readonly List<Dictionary<ulong, Move[]>> moves = [];

    /// <param name="rules">The rules.</param>
    /// <param name="propositions">The names of the bits in the letters that the product reads.</param>
    public RuleProduct(IEnumerable<RuleAutomaton> rules, IReadOnlyList<string> propositions)
    {
        this.rules = [.. rules];
        if (this.rules.Length > MaxRules)
        {
            throw new InputException($"there are {this.rules.Length} rules, past a planner's limit of {MaxRules}");
        }

        Dictionary<string, int> bitOf = propositions.Index().ToDictionary(p => p.Item, p => p.Index);
        bits = [.. this.rules.Select(rule => rule.Propositions.Select(name => bitOf[name]).ToArray())];
        Initial = Number([.. this.rules.Select(rule => rule.Initial)]);
    }

    public int Initial { get; }

    /// <summary>The number of states visited so far.</summary>
    public int Count => states.Count;

    /// <summary>Each rule's own state.</summary>
    public IReadOnlyList<int> this[int state] => states[state];

    /// <summary>The number of the state in which each rule is in its given state.</summary>
    public int Number(int[] ruleStates)
    {
        if (numbers.TryAdd(ruleStates, states.Count))
        {
            states.Add(ruleStates);
            moves.Add([]);
        }

        return numbers[ruleStates];
    }

    /// <summary>The moves on a letter: none when a hard rule forbids it.</summary>
    public Move[] Step(int state, ulong letter) =>
        moves[state].TryGetValue(letter, out Move[]? known) ? known : moves[state][letter] = Explore(state, letter);

    /// <summary>Where one rule goes on a letter.</summary>
    public int StepRule(int state, int rule, ulong letter)
    {
        ulong own = 0;
        for (int i = 0; i < bits[rule].Length; i++)
        {
            own |= ((letter >> bits[rule][i]) & 1) << i;
        }

        return states[state][rule] < 0 ? -1 : rules[rule].Step(states[state][rule], own);
    }

    private Move[] Explore(int state, ulong letter)
    {
        int[] now = states[state], next = [.. rules.Select((_, rule) => StepRule(state, rule, letter))];
        if (rules.Where((rule, r) => !rule.IsSoft && next[r] < 0).Any())
        {
            return [];
        }

        List<ulong> choices = [0];
        for (int r = 0; r < rules.Length; r++)
        {
            ulong bit = 1UL << r;
            if (next[r] < 0)
            {
                choices = [.. choices.Select(skipped => skipped | bit)];
            }
            else if (rules[r].IsSoft && next[r] != now[r])
            {
                choices = choices.Count < MaxMoves
                    ? [.. choices, .. choices.Select(skipped => skipped | bit)]
                    : throw new InputException("more than 12 soft rules change state on one transition, which is a planner's limit");
            }
        }

        return [.. choices.Select(skipped => new Move(Number([.. next.Select((n, r) => ((skipped >> r) & 1) != 0 ? now[r] : n)]), skipped))];
    }

    private sealed class SameStates : IEqualityComparer<int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] obj) => obj.Aggregate(0, HashCode.Combine);
    }
}
