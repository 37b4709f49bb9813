using System.Runtime.InteropServices;

namespace LtlPlan.Planning;

/// <summary>
/// A transition system's letters as they are now, and its transitions by target, for searching backwards.
/// </summary>
internal sealed class SystemIndex
{
    private readonly ITransitionSystem system;
    private readonly int[] firstIncoming;
    private readonly (int Source, int Transition, int Letter)[] incoming;

    public SystemIndex(ITransitionSystem system)
    {
        this.system = system;
        firstIncoming = new int[system.VertexCount + 1];
        for (int v = 0; v < system.VertexCount; v++)
        {
            foreach (int transition in system.Outgoing(v))
            {
                firstIncoming[system.Target(transition)]++;
            }
        }

        for (int v = 0; v < system.VertexCount; v++)
        {
            firstIncoming[v + 1] += firstIncoming[v];
        }

        incoming = new (int, int, int)[firstIncoming[^1]];
        Dictionary<ulong, int> numbers = [];
        for (int v = 0, number = -1; v < system.VertexCount; v++)
        {
            foreach (int transition in system.Outgoing(v))
            {
                ulong letter = system.Letter(transition);
                if ((number < 0 || Letters[number] != letter) && !numbers.TryGetValue(letter, out number))
                {
                    numbers[letter] = number = Letters.Count;
                    Letters.Add(letter);
                    Uses.Add(0);
                }

                CollectionsMarshal.AsSpan(Uses)[number]++;
                incoming[--firstIncoming[system.Target(transition)]] = (v, transition, number);
            }
        }
    }

    /// <summary>The different letters. Elsewhere in this class a letter is a position in this list.</summary>
    public List<ulong> Letters { get; } = [];

    /// <summary>The number of transitions that have each letter.</summary>
    public List<int> Uses { get; } = [];

    public int VertexCount => system.VertexCount;

    /// <summary>
    /// From each vertex, the least weight of a path that ends with a letter; and where such paths end.
    /// </summary>
    /// <param name="letter">The last letter.</param>
    /// <param name="tolls">
    /// Per letter, whether it can be taken at all, and the soft rules that it always breaks.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public (Weight[] Distances, List<int> Ends) DistancesTo(
        int letter,
        (bool Open, double[]? LeftOut)[] tolls,
        CancellationToken cancellation
    )
    {
        var distances = new Weight[VertexCount];
        Array.Fill(distances, Weight.Infinite);
        var open = new WeightQueue();
        void Relax(in (int Source, int Transition, int Letter) edge, in Weight rest)
        {
            ref Weight known = ref distances[edge.Source];
            if (
                tolls[edge.Letter] is (true, var leftOut)
                && rest.Beats(known)
                && rest + Weight.Of(system, edge.Transition, leftOut) is var total
                && total.Beats(known)
            )
            {
                open.Enqueue(edge.Source, known = total);
            }
        }

        List<int> ends = [];
        for (int v = 0; v < VertexCount; v++)
        {
            foreach (ref readonly var edge in Incoming(v))
            {
                if (edge.Letter == letter)
                {
                    Relax(edge, default);
                    ends.Add(v);
                }
            }
        }

        while (open.TryDequeue(out int v, out Weight rest))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (ref readonly var edge in distances[v].Beats(rest) ? [] : Incoming(v))
            {
                Relax(edge, rest);
            }
        }

        return (distances, ends);
    }

    private ReadOnlySpan<(int Source, int Transition, int Letter)> Incoming(int vertex) =>
        incoming.AsSpan(firstIncoming[vertex]..firstIncoming[vertex + 1]);
}
