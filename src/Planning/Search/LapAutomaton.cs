namespace LtlPlan.Planning;

/// <summary>
/// The rules' automaton together with the set of acceptance sets visited so far, in whatever order. A lap may end on an
/// arrow of the closing set once all sets are visited; any accepting cycle has a rotation that ends so.
/// </summary>
internal sealed class LapAutomaton(RuleSpace rules, ulong closing, StateBudget budget) : ILetterAutomaton
{
    private readonly OrderedDictionary<(int State, ulong Visited), Dictionary<ulong, Arrow[]>> states = [];

    /// <summary>The state in which a lap begins.</summary>
    public int Begin(int ruleState) => Number(ruleState, 0);

    /// <summary>The rules' part of a state.</summary>
    public int RuleState(int state) => states.GetAt(state).Key.State;

    public bool Accepts(int state) => (states.GetAt(state).Key.Visited & closing) != 0;

    public Arrow[] Step(int state, ulong letter)
    {
        var ((ruleState, visited), known) = states.GetAt(state);
        if (known.TryGetValue(letter, out Arrow[]? arrows))
        {
            return arrows;
        }

        List<Arrow> found = [];
        foreach (Arrow arrow in Accepts(state) ? [] : rules.Step(ruleState, letter))
        {
            ulong all = visited | arrow.Marks;
            found.Add(arrow with { Next = Number(arrow.Next, all & ~closing) });
            if (all == rules.AllMarks)
            {
                found.Add(arrow with { Next = Number(arrow.Next, all) });
            }
        }

        budget.Spend(2 + (2 * found.Count));
        return known[letter] = [.. found];
    }

    private int Number(int ruleState, ulong visited)
    {
        if (states.IndexOf((ruleState, visited)) is >= 0 and int number)
        {
            return number;
        }

        budget.Spend(8);
        states.Add((ruleState, visited), []);
        return states.Count - 1;
    }
}
