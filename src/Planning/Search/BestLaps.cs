namespace LtlPlan.Planning;

/// <summary>The nodes that lie on a cheapest lap from one anchor, with one such lap through each.</summary>
internal sealed class BestLaps
{
    private readonly Dictionary<int, (int Node, Hop Hop)> before = [], after = [];
    private readonly int end;

    public BestLaps(ProductGraph graph, LapAutomaton laps, CheapestPaths paths, List<int> settled, int end)
    {
        this.end = end;
        Hop HopOf(ProductEdge edge) => new(edge.Transition, edge.Arrow! with { Next = laps.RuleState(edge.Arrow.Next) });
        ILookup<int, ProductEdge> tight = settled.SelectMany(graph.OutEdges)
            .Where(edge => paths.IsSettled(edge.Target) && !paths[edge.Target].Beats(paths.Through(edge)))
            .ToLookup(edge => edge.Target);
        for (var open = new Queue<int>([end]); open.TryDequeue(out int node);)
        {
            if (paths.EdgeTo(node) is { Arrow: not null } last)
            {
                before[node] = (last.Source, HopOf(last));
            }

            foreach (ProductEdge edge in tight[node].Where(edge => !after.ContainsKey(edge.Source)))
            {
                after[edge.Source] = (node, HopOf(edge));
                Entries.Add((graph.VertexOf(edge.Source), laps.RuleState(graph.StateOf(edge.Source)), edge.Source));
                open.Enqueue(edge.Source);
            }
        }
    }

    /// <summary>Where a path may join a lap, and in which state of the rules the lap is there.</summary>
    public List<(int Vertex, int State, int Node)> Entries { get; } = [];

    /// <summary>A cheapest lap from an entry round to it again.</summary>
    public List<Hop> From(int entry)
    {
        List<Hop> hops = [];
        for (int node = entry; node != end; node = after[node].Node)
        {
            hops.Add(after[node].Hop);
        }

        int rest = hops.Count;
        for (int node = entry; before.TryGetValue(node, out var last); node = last.Node)
        {
            hops.Add(last.Hop);
        }

        hops.Reverse(rest, hops.Count - rest);
        return hops;
    }
}
