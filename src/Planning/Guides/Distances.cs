namespace LtlPlan.Planning;

/// <summary>
/// The part of a space that lies ahead of a start, turned round, and the distances from everywhere in it to its
/// letters. They are lower bounds for any space with the same numbers and some of the same transitions, so they can be
/// kept.
/// </summary>
internal sealed class Distances
{
    // The distances that are kept take at most half a gigabyte.
    private const int MaxEntries = 1 << 25;

    private readonly int[] firstIncoming;
    private readonly Incoming[] incoming;
    private readonly Dictionary<string, Weight[]?[]> fields = [];
    private bool[] seen = [];
    private int[] uses = [];
    private List<int>?[] ends = [];

    public Distances(Space space, int start, CancellationToken cancellation)
    {
        var (links, targets, count) = Flood(space, start, cancellation);
        Letters = [.. Enumerable.Range(0, uses.Length).Where(letter => uses[letter] > 0).OrderBy(Uses)];
        firstIncoming = new int[Places + 1];
        for (int i = 0; i < count; i++)
        {
            firstIncoming[targets[i]]++;
        }

        for (int place = 0; place < Places; place++)
        {
            firstIncoming[place + 1] += firstIncoming[place];
        }

        incoming = new Incoming[count];
        for (int i = 0; i < count; i++)
        {
            incoming[--firstIncoming[targets[i]]] = links[i];
        }
    }

    /// <summary>The letters that occur, rarest first.</summary>
    public int[] Letters { get; }

    /// <summary>How many letters can have their distances at once.</summary>
    public int MaxLetters => Math.Max(1, MaxEntries / Math.Max(1, Places));

    /// <summary>The number of vertices that were reached.</summary>
    public int Size { get; private set; }

    private int Places { get; set; }

    /// <summary>Whether a vertex was reached. The start is only if a transition leads back to it.</summary>
    public bool Holds(int vertex) => vertex < seen.Length && seen[vertex];

    /// <summary>The number of transitions that have a letter.</summary>
    public int Uses(int letter) => uses[letter];

    /// <summary>
    /// The vertices that transitions with a letter lead to. They are not listed for the empty letter.
    /// </summary>
    public List<int> Ends(int letter) => ends[letter]!;

    /// <summary>From each place, the least weight of a path that ends with a letter other than the empty one.</summary>
    public Weight[] To(int letter, Tolls tolls, Space space, CancellationToken cancellation)
    {
        if (!fields.TryGetValue(tolls.Key, out Weight[]?[]? known))
        {
            fields[tolls.Key] = known = new Weight[uses.Length][];
        }

        if (known[letter] is null && fields.Values.Sum(all => all.Count(field => field is not null)) >= MaxLetters)
        {
            fields.Values.ToList().ForEach(Array.Clear);
        }

        return known[letter] ??= Measure(letter, tolls, space, cancellation);
    }

    /// <summary>The least of some distances at the ends of a letter.</summary>
    public Weight From(int letter, Weight[] distances, Space space)
    {
        Weight least = Weight.Infinite;
        foreach (int vertex in Ends(letter))
        {
            least = Weight.Min(least, distances[space.PlaceOf(vertex)]);
        }

        return least;
    }

    private (Incoming[] Links, int[] Targets, int Count) Flood(Space space, int start, CancellationToken cancellation)
    {
        var (links, targets, count) = (new Incoming[1024], new int[1024], 0);
        var (queue, queued) = (new int[1024], 0);
        foreach (Link first in space.Leaving(start))
        {
            Visit(first.Target, ref queue, ref queued);
        }

        for (int next = 0; next < queued; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            int source = space.PlaceOf(queue[next]);
            Places = Math.Max(Places, source + 1);
            foreach (ref readonly Link link in space.Leaving(queue[next]))
            {
                Visit(link.Target, ref queue, ref queued);
                Growing.At(ref uses, link.Letter)++;
                if (link.Letter != Alphabet.Empty)
                {
                    (Growing.At(ref ends, link.Letter) ??= []).Add(link.Target);
                }

                if (space.PlaceOf(link.Target) is var target && (target != source || link.Letter != Alphabet.Empty))
                {
                    Growing.At(ref targets, count) = target;
                    Growing.At(ref links, count++) = new Incoming(source, link.Letter, link.Cost, link.Duration);
                }
            }
        }

        Size = queued;
        ends = Array.ConvertAll(ends, vertices => vertices?.Distinct().ToList());
        return (links, targets, count);
    }

    private void Visit(int vertex, ref int[] queue, ref int queued)
    {
        if (!Growing.At(ref seen, vertex))
        {
            (seen[vertex], Growing.At(ref queue, queued++)) = (true, vertex);
        }
    }

    /// <summary>Dijkstra's algorithm, backwards from the transitions that have a letter.</summary>
    private Weight[] Measure(int letter, Tolls tolls, Space space, CancellationToken cancellation)
    {
        var (distances, open) = (new Weight[Places], new WeightQueue());
        foreach (ref Weight distance in distances.AsSpan())
        {
            distance = Weight.Infinite;
        }

        foreach (int end in Ends(letter).Select(space.PlaceOf).Distinct())
        {
            Spread(end, default, letter, tolls, distances, open);
        }

        while (open.TryDequeue(out int place, out Weight rest))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!distances[place].Beats(rest))
            {
                Spread(place, rest, -1, tolls, distances, open);
            }
        }

        return distances;
    }

    /// <summary>Relaxes the transitions into a place that have a letter, or with -1 all of them.</summary>
    private void Spread(int place, Weight rest, int letter, Tolls tolls, Weight[] distances, WeightQueue open)
    {
        var (closed, breaches) = (tolls.Closed, tolls.Breaches);
        for (int i = firstIncoming[place], end = firstIncoming[place + 1]; i < end; i++)
        {
            ref Incoming link = ref incoming[i];
            Weight total = rest.After(link.Cost, link.Duration, breaches[link.Letter]);
            if (total.Beats(distances[link.Source]) && !closed[link.Letter] && (letter < 0 || link.Letter == letter))
            {
                open.Enqueue(link.Source, distances[link.Source] = total);
            }
        }
    }

    private readonly record struct Incoming(int Source, int Letter, double Cost, double Duration);
}
