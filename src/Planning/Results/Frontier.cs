namespace LtlPlan.Planning;

/// <summary>How far a search gets under some hard rules, and what stops it.</summary>
internal sealed class Frontier
{
    // The picture is complete enough once the search has been over what it reaches a few times.
    private const int Sweeps = 4,
        MinNodes = 1 << 16;

    public Frontier(Query query, RuleHistory[] hard)
    {
        Product product = query.ProductOf(hard, int.MaxValue);
        PathSearch search = product.Dijkstra();
        Dictionary<(int State, int Letter), int> culprits = [];
        Dictionary<int, List<int>> statesAt = [];
        int most = Math.Max(MinNodes, query.Settings.MaxProductStates / 16);
        while (search.Settled.Length < Math.Min(most, MinNodes + (Sweeps * Reached.Count)) && search.Next(out int node))
        {
            if (statesAt.TryAdd(search[node].Vertex, []))
            {
                Reached.Add(search[node].Vertex);
            }

            statesAt[search[node].Vertex].Add(search[node].State);
        }

        foreach (int vertex in Reached)
        {
            foreach (Link link in query.Space.Leaving(vertex))
            {
                var key = (State: statesAt[vertex][0], link.Letter);
                if (statesAt[vertex].Exists(state => product.Rules.Step(state, link.Letter) is not []))
                {
                    Letters.Add(link.Letter);
                }
                else
                {
                    int rule = culprits.TryGetValue(key, out int known)
                        ? known
                        : culprits[key] = product.Rules.Culprit(key.State, link.Letter);
                    if (rule < hard.Length)
                    {
                        Closed.Add((vertex, link.Target, new Refusal(link.Transition, hard[rule].Part.Whole)));
                    }
                }
            }
        }
    }

    /// <summary>The vertices, nearest first.</summary>
    public List<int> Reached { get; } = [];

    /// <summary>The letters of the transitions that can be taken.</summary>
    public HashSet<int> Letters { get; } = [];

    /// <summary>The transitions that cannot, with their ends.</summary>
    public List<(int Source, int Target, Refusal Refusal)> Closed { get; } = [];

    public Refusal[] Refusals => [.. Closed.Select(closed => closed.Refusal)];
}
