namespace LtlPlan.Planning;

/// <summary>
/// One rule as a deterministic automaton over its own propositions, in which -1 is the state of no return.
/// </summary>
/// <param name="Propositions">Bit i of the letters that <paramref name="Step"/> reads is the i-th of these.</param>
/// <param name="Initial">The first state.</param>
/// <param name="Step">The next state.</param>
/// <param name="IsSoft">Whether a transition may be left out of the rule's word.</param>
internal sealed record RuleAutomaton(
    IReadOnlyList<string> Propositions,
    int Initial,
    Func<int, ulong, int> Step,
    bool IsSoft
);

/// <summary>One way for all rules to take a transition.</summary>
/// <param name="Next">The state that they reach together.</param>
/// <param name="Skipped">Bit r is set when soft rule r leaves the transition out of its word.</param>
internal readonly record struct Move(int Next, ulong Skipped);

/// <summary>
/// The product of the rules' automata, built only as far as it is visited. A soft rule may leave any transition out of
/// its word (Tumova et al., minimum-violation planning), so a letter can allow several moves.
/// </summary>
internal sealed class RuleProduct
{
    // Each soft rule that changes state on a letter doubles its moves.
    private const int MaxFreeRules = 6;

    private readonly RuleAutomaton[] rules;
    private readonly JointStates states;
    private readonly List<(Dictionary<ulong, Move[]> Forced, Dictionary<ulong, Move[]?> All)> moves = [];

    /// <param name="rules">The rules.</param>
    /// <param name="propositions">The names of the bits in the letters that the product reads.</param>
    public RuleProduct(IEnumerable<RuleAutomaton> rules, IReadOnlyList<string> propositions)
    {
        this.rules = [.. rules];
        states = new JointStates(this.rules.Select(rule => rule.Propositions), propositions);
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
        int state = states.Number(ruleStates);
        if (state == moves.Count)
        {
            moves.Add(([], []));
        }

        return state;
    }

    /// <summary>
    /// The move that leaves a letter out only of rules that it would break: none when a hard rule forbids it.
    /// </summary>
    public Move[] Forced(int state, ulong letter)
    {
        if (!moves[state].Forced.TryGetValue(letter, out Move[]? known))
        {
            ulong broken = Mask(r => rules[r].IsSoft && StepRule(state, r, letter) < 0);
            moves[state].Forced[letter] = known = Take(state, letter, broken) is { } move ? [move] : [];
        }

        return known;
    }

    /// <summary>All moves on a letter, or null if they are too many.</summary>
    public Move[]? All(int state, ulong letter) =>
        moves[state].All.TryGetValue(letter, out Move[]? known)
            ? known
            : moves[state].All[letter] = Explore(state, letter);

    /// <summary>The move in which some rules leave a letter out, or null if it breaks one of the others.</summary>
    public Move? Take(int state, ulong letter, ulong skipped)
    {
        bool Skips(int rule) => ((skipped >> rule) & 1) != 0;
        int[] next = [.. states[state].Select((now, rule) => Skips(rule) ? now : StepRule(state, rule, letter))];
        return next.Where((to, rule) => to < 0 && !Skips(rule)).Any() ? null : new Move(Number(next), skipped);
    }

    /// <summary>Where one rule goes on a letter.</summary>
    public int StepRule(int state, int rule, ulong letter) =>
        states[state][rule] < 0 ? -1 : rules[rule].Step(states[state][rule], states.Project(rule, letter));

    private ulong Mask(Func<int, bool> holds) =>
        Enumerable.Range(0, rules.Length).Where(holds).Aggregate(0UL, (all, r) => all | (1UL << r));

    private Move[]? Explore(int state, ulong letter)
    {
        if (Forced(state, letter) is not [var forced])
        {
            return [];
        }

        ulong free = Mask(r => rules[r].IsSoft && states[forced.Next][r] != states[state][r]);
        if (System.Numerics.BitOperations.PopCount(free) > MaxFreeRules)
        {
            return null;
        }

        List<Move> all = [forced];
        for (ulong also = free; also != 0; also = (also - 1) & free)
        {
            all.Add(Take(state, letter, forced.Skipped | also)!.Value);
        }

        return [.. all];
    }
}
