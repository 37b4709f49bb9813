namespace LtlPlan.Planning;

/// <summary>
/// The rules together with the acceptance sets that a lap has visited so far, in whatever order. A lap may end on an
/// arrow of the closing set once all sets are visited; any accepting cycle has a rotation that ends so.
/// </summary>
internal sealed class LapAutomaton : LetterAutomaton
{
    private readonly RuleProduct rules;
    private readonly Effort effort;
    private readonly ulong closing;
    private readonly Tuples states = new(3);

    /// <param name="rules">The rules.</param>
    /// <param name="closing">One acceptance set, or 0 where there is none and any cycle accepts.</param>
    /// <param name="effort">Counts the states.</param>
    public LapAutomaton(RuleProduct rules, ulong closing, Effort effort) =>
        (this.rules, this.closing, this.effort) = (rules, closing, effort);

    /// <summary>The state in which a lap begins.</summary>
    public int Begin(int ruleState) => Number(ruleState, 0);

    /// <summary>The state in which it ends. No other has the closing set, or with none, any set.</summary>
    public int End(int ruleState) => Number(ruleState, ulong.MaxValue);

    /// <summary>The rules' part of a state.</summary>
    public int RuleState(int state) => states[state][0];

    protected override Arrow[] Explore(int state, int letter)
    {
        ulong visited = (uint)states[state][1] | ((ulong)states[state][2] << 32);
        List<Arrow> found = [];
        foreach (Arrow arrow in visited == ulong.MaxValue ? [] : rules.Step(RuleState(state), letter))
        {
            found.Add(arrow with { Next = Number(arrow.Next, (visited | arrow.Marks) & ~closing) });
            if ((visited | arrow.Marks) == rules.AllMarks)
            {
                found.Add(arrow with { Next = End(arrow.Next) });
            }
        }

        return [.. found];
    }

    private int Number(int ruleState, ulong visited)
    {
        int known = states.Count,
            state = states.Number([ruleState, (int)visited, (int)(visited >> 32)]);
        effort.Spend(state == known ? 8 : 0);
        return state;
    }
}
