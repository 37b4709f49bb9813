namespace LtlPlan.Planning;

/// <summary>
/// The laps of least weight. Those of each anchor are a graph without cycles, in whose nodes a path may join them.
/// </summary>
internal sealed class BestLaps(Space space)
{
    // Laps of equal weight can be exponentially many, so only this many are tried through one node.
    private const int MaxVariants = 16;

    // All lists are chains of numbers from 1, which end in 0.
    private Entry[] entries = new Entry[64];
    private Step[] steps = new Step[64];
    private int[] firstAt = [],
        numbers = [];
    private int stepCount;

    public int Count { get; private set; }

    /// <summary>Adds the laps of an anchor for which alone a subgraph has just been measured.</summary>
    public void Add(Subgraph graph, int end, PathSearch search, LapAutomaton laps)
    {
        int before = Count;
        Queue<int> open = [];
        int Number(int node)
        {
            if (Growing.At(ref numbers, node) <= before)
            {
                // The end is the start again, and so no place to join.
                var (vertex, state, _, _, _) = search[search.Settled[node]];
                ref int first = ref Growing.At(ref firstAt, vertex);
                Growing.At(ref entries, ++Count) = new Entry(vertex, laps.RuleState(state), first, 0, 0);
                first = node == end ? first : Count;
                numbers[node] = Count;
                open.Enqueue(node);
            }

            return numbers[node];
        }

        void Connect(Arc arc)
        {
            var (from, to) = (Number(arc.From), numbers[arc.To]);
            Growing.At(ref steps, ++stepCount) = new Step(
                from,
                to,
                arc.Link,
                arc.Arrow,
                entries[from].Out,
                entries[to].In
            );
            entries[from].Out = entries[to].In = stepCount;
        }

        Action<Arc> connect = Connect;
        for (Number(end); open.TryDequeue(out int node);)
        {
            graph.ForEachBestInto(node, connect);
        }
    }

    /// <summary>The nodes at a vertex.</summary>
    public IEnumerable<int> At(int vertex)
    {
        for (int entry = vertex < firstAt.Length ? firstAt[vertex] : 0; entry != 0; entry = entries[entry].Next)
        {
            yield return entry;
        }
    }

    public bool Passes(int vertex) => vertex < firstAt.Length && firstAt[vertex] != 0;

    /// <summary>The state that the rules are in when a lap passes a node.</summary>
    public int StateAt(int entry) => entries[entry].State;

    /// <summary>Some of the laps from a node round to it again.</summary>
    public IEnumerable<List<Hop>> From(int entry)
    {
        for (int variant = 0; variant < MaxVariants; variant++)
        {
            int choices = variant;
            List<Hop> onwards = Follow(entry, forwards: true, ref choices),
                back = Follow(entry, forwards: false, ref choices);
            if (choices > 0)
            {
                yield break;
            }

            back.Reverse();
            yield return [.. onwards, .. back];
        }
    }

    /// <summary>Walks to the end of a graph, and takes a digit of <paramref name="choices"/> at each fork.</summary>
    private List<Hop> Follow(int entry, bool forwards, ref int choices)
    {
        List<Hop> hops = [];
        for (
            List<int> options = [];
            (forwards ? entries[entry].Out : entries[entry].In) is not 0 and int first;
            options.Clear()
        )
        {
            for (int s = first; s != 0; s = forwards ? steps[s].NextOut : steps[s].NextIn)
            {
                options.Add(s);
            }

            (choices, int option) = Math.DivRem(choices, options.Count);
            var (from, to, link, arrow, _, _) = steps[options[option]];
            int source = entries[from].Vertex;
            hops.Add(new Hop(source, space.Leaving(source)[link], arrow with { Next = entries[to].State }));
            entry = forwards ? to : from;
        }

        return hops;
    }

    private record struct Entry(int Vertex, int State, int Next, int Out, int In);

    private readonly record struct Step(int From, int To, int Link, Arrow Arrow, int NextOut, int NextIn);
}
