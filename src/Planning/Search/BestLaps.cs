namespace LtlPlan.Planning;

/// <summary>The cheapest laps from one anchor, as a graph without cycles.</summary>
internal sealed class BestLaps
{
    // Laps of equal weight can be exponentially many, so only this many are tried through one node.
    private const int MaxVariants = 16;

    private readonly Dictionary<int, List<(int Node, Hop Hop)>> before = [],
        after = [];

    /// <param name="tube">A tube that has just been measured for the anchor alone.</param>
    /// <param name="end">The node at which its laps end.</param>
    /// <param name="laps">The tube's automaton.</param>
    /// <param name="pairOf">A node's vertex and state.</param>
    public BestLaps(Tube tube, int end, LapAutomaton laps, Func<int, (int Vertex, int State)> pairOf)
    {
        after[end] = [];
        for (var open = new Queue<int>([end]); open.TryDequeue(out int node);)
        {
            before[node] = [];
            foreach (var (source, _, _, (transition, arrow)) in tube.CheapestInto(node))
            {
                if (after.TryAdd(source, []))
                {
                    Entries.Add((pairOf(source).Vertex, laps.RuleState(pairOf(source).State), source));
                    open.Enqueue(source);
                }

                var hop = new Hop(transition, arrow with { Next = laps.RuleState(arrow.Next) });
                before[node].Add((source, hop));
                after[source].Add((node, hop));
            }
        }
    }

    /// <summary>Where a path may join a lap, and in which state of the rules the lap is there.</summary>
    public List<(int Vertex, int State, int Node)> Entries { get; } = [];

    /// <summary>Some of the cheapest laps from an entry round to it again.</summary>
    public IEnumerable<List<Hop>> From(int entry)
    {
        for (int variant = 0; variant < MaxVariants; variant++)
        {
            int choices = variant;
            List<Hop> onwards = Follow(after, entry, ref choices),
                back = Follow(before, entry, ref choices);
            if (choices > 0)
            {
                yield break;
            }

            back.Reverse();
            yield return [.. onwards, .. back];
        }
    }

    /// <summary>Walks to the end of a graph, and takes a digit of <paramref name="choices"/> at each fork.</summary>
    private static List<Hop> Follow(Dictionary<int, List<(int Node, Hop Hop)>> links, int node, ref int choices)
    {
        List<Hop> hops = [];
        while (links[node] is [_, ..] options)
        {
            (choices, int option) = Math.DivRem(choices, options.Count);
            (node, Hop hop) = options[option];
            hops.Add(hop);
        }

        return hops;
    }
}
