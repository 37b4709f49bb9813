using System.Buffers;
using System.Runtime.CompilerServices;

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

    // The list that is turned round begins at this length, and is borrowed, since making it takes as long as filling
    // it.
    private const int UsualLinks = 1 << 19;

    private readonly Dictionary<(string Tolls, int Letter), Weight[]> fields = [];
    private readonly Incoming[] incoming;

    // Per place, where its transitions begin in `incoming`, and whether it was reached.
    private int[] first = [];
    private bool[] seen = [];

    // A lattice's transitions are of few kinds, alike in all but their ends.
    private Link[] kinds = [];
    private int kindCount;
    private int[] uses = [];
    private List<int>?[] ends = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Distances(Space space, int start, CancellationToken cancellation)
    {
        var (outgoing, count) = Flood(space, start, cancellation);
        Letters = [.. Enumerable.Range(0, uses.Length).Where(letter => uses[letter] > 0).OrderBy(l => uses[l])];
        ends = Array.ConvertAll(ends, vertices => vertices?.Distinct().ToList());
        Array.Resize(ref first, Places + 1);
        for (int place = 0; place < Places; place++)
        {
            first[place + 1] += first[place];
        }

        incoming = new Incoming[first[Places]];
        for (int i = 0, source = 0; i < count; i++)
        {
            var (place, kind) = outgoing[i];
            if (kind < 0)
            {
                source = place;
            }
            else
            {
                incoming[--first[place]] = new Incoming(source, kind);
            }
        }

        if (outgoing.Length == UsualLinks)
        {
            ArrayPool<Incoming>.Shared.Return(outgoing);
        }
    }

    /// <summary>The letters that occur, rarest first.</summary>
    public int[] Letters { get; }

    /// <summary>How many letters can have their distances at once.</summary>
    public int MaxLetters => Math.Max(1, MaxEntries / Math.Max(1, Places));

    /// <summary>The number of transitions between the places.</summary>
    public int Size => incoming.Length;

    private int Places { get; set; }

    /// <summary>Whether a place was reached. The start's is only if a transition leads back to it.</summary>
    public bool Holds(int place) => place < seen.Length && seen[place];

    /// <summary>The vertices that transitions with a letter other than the empty one lead to.</summary>
    public List<int> Ends(int letter) => ends[letter]!;

    /// <summary>Per letter other than the empty one, and place: the least weight of a path that ends with it.</summary>
    public Weight[][] To(int[] letters, Tolls tolls, Space space, CancellationToken cancellation)
    {
        Weight[]?[] found = Array.ConvertAll(letters, letter => fields.GetValueOrDefault((tolls.Key, letter)));
        if (found.Contains(null))
        {
            Weight[] weights = Array.ConvertAll(kinds[..kindCount], tolls.Weigh);
            int[][] targets = Array.ConvertAll(letters, l => Ends(l).Select(space.PlaceOf).Distinct().ToArray());
            Parallel.For(0, letters.Length, new() { CancellationToken = cancellation }, i =>
                found[i] ??= Measure(letters[i], targets[i], weights)
            );
            if (fields.Count + letters.Length > MaxLetters)
            {
                fields.Clear();
            }

            Array.ForEach([.. Enumerable.Range(0, letters.Length)], i => fields[(tolls.Key, letters[i])] = found[i]!);
        }

        return found!;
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

    /// <summary>Lists each place, without a kind, and after it the targets of its transitions with theirs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Incoming[] List, int Count) Flood(Space space, int start, CancellationToken cancellation)
    {
        var (list, count, queue, queued, kindOf) = (
            ArrayPool<Incoming>.Shared.Rent(UsualLinks),
            0,
            new int[1024],
            0,
            new int[1]
        );
        for (int next = -1; next < queued; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            Growing.At(ref list, count++) = new Incoming(next < 0 ? 0 : queue[next], -1);
            foreach (ref readonly Link link in next < 0 ? space.Leaving(start) : space.LeavingPlace(queue[next]))
            {
                int target = space.PlaceOf(link.Target);
                if (!Growing.At(ref seen, target))
                {
                    (seen[target], Places) = (true, Math.Max(Places, target + 1));
                    Growing.At(ref queue, queued++) = target;
                }

                if (next >= 0)
                {
                    Growing.At(ref first, target)++;
                    Growing.At(ref list, count++) = new Incoming(
                        target,
                        Note(link, ref Growing.At(ref kindOf, Math.Max(0, link.Transition)))
                    );
                }
            }
        }

        return (list, count);
    }

    /// <summary>
    /// Counts a transition, and gives its kind: that of the last one with its number, if they are alike.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Note(in Link link, ref int kind)
    {
        Growing.At(ref uses, link.Letter)++;
        if (link.Letter != Alphabet.Empty)
        {
            (Growing.At(ref ends, link.Letter) ??= []).Add(link.Target);
        }

        if (
            kind >= kindCount
            || kinds[kind].Letter != link.Letter
            || kinds[kind].Cost != link.Cost
            || kinds[kind].Duration != link.Duration
        )
        {
            Growing.At(ref kinds, kind = kindCount++) = link;
        }

        return kind;
    }

    /// <summary>Dijkstra's algorithm, backwards from the transitions that have a letter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Weight[] Measure(int letter, int[] targets, Weight[] weights)
    {
        var (distances, open) = (new Weight[Places], new WeightQueue());
        distances.AsSpan().Fill(Weight.Infinite);
        foreach (int target in targets)
        {
            foreach (var (source, kind) in incoming.AsSpan(first[target]..first[target + 1]))
            {
                if (kinds[kind].Letter == letter && weights[kind].Beats(distances[source]))
                {
                    open.Enqueue(source, distances[source] = weights[kind]);
                }
            }
        }

        while (open.TryDequeue(out int place, out Weight rest))
        {
            foreach (
                var (source, kind) in distances[place].Beats(rest)
                    ? []
                    : incoming.AsSpan(first[place]..first[place + 1])
            )
            {
                if (rest + weights[kind] is var total && total.Beats(distances[source]))
                {
                    open.Enqueue(source, distances[source] = total);
                }
            }
        }

        return distances;
    }

    private readonly record struct Incoming(int Place, int Kind);
}
