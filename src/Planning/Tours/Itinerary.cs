namespace LtlPlan.Planning;

/// <summary>One visit that a goal asks for: any letter that leads its automaton from one state to another.</summary>
internal sealed record Stop(RuleReader Goal, int From, int To)
{
    public bool IsMadeBy(string[] letter) => Array.Exists(Goal.Choices(From, letter), c => c.Next == To && !c.Skips);
}

/// <summary>
/// A hard rule that stands for many goals: make their stops in one order, once or round and round. Its state is the
/// number of stops made, so it has n + 1 states where the goals together have 2^n.
/// </summary>
internal sealed class Itinerary(Stop[] stops, bool circular, QueryKind kind) : IReader
{
    public int? Priority => null;

    public int AcceptanceSets => kind == QueryKind.Repeat ? 1 : 0;

    public bool Accepts(int state) => state == stops.Length;

    public bool Reads(string proposition) => true;

    public Choice[] Choices(int state, string[] letter)
    {
        int next = state;
        while (next < (circular ? state + stops.Length : stops.Length) && stops[next % stops.Length].IsMadeBy(letter))
        {
            next++;
        }

        return [new Choice(circular ? next % stops.Length : next, next >= stops.Length ? (ulong)AcceptanceSets : 0)];
    }
}
