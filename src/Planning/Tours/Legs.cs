using QuikGraph;
using QuikGraph.Algorithms;

namespace LtlPlan.Planning;

/// <summary>
/// The graph of letters that a space contracts to: lower bounds on the way from each letter to each other.
/// </summary>
internal sealed class Legs(Product product, Tolls tolls)
{
    /// <summary>Stands for the start where a letter is asked for.</summary>
    public const int Start = -1;

    // Lengths are single numbers here, so a second of violation counts as more than any usual detour.
    private const double ViolationCost = 1e6;

    private readonly Distances distances = product.Distances;
    private readonly Space space = product.Space;
    private readonly double[]?[] to = new double[tolls.Closed.Length][];

    /// <summary>The letters that can be taken.</summary>
    public int[] Letters { get; } = Array.FindAll(product.Distances.Letters, letter => !tolls.Closed[letter]);

    public int[] LettersOf(Stop stop) => Array.FindAll(Letters, letter => stop.IsMadeBy(space.Alphabet[letter]));

    /// <summary>The shortest leg from any of some letters to any of others. One transition may be of both.</summary>
    public double Between(int[] from, int[] targets)
    {
        double least = double.PositiveInfinity;
        foreach (int target in targets)
        {
            foreach (int letter in from)
            {
                least = Math.Min(least, letter == target ? 0 : (to[target] ??= Measure(target))[letter + 1]);
            }
        }

        return least;
    }

    /// <summary>
    /// The stops of the shortest way to fulfil one goal from some of its states, by QuikGraph's Dijkstra on the pairs
    /// of a state and the last letter. Null if these letters cannot fulfil it.
    /// </summary>
    public Stop[]? StopsOf(RuleReader goal, IEnumerable<int> states, IEnumerable<int> letters)
    {
        // Letters that the goal does not read are alike to it, and lie anywhere.
        int[] read =
        [
            .. letters.Select(l => Array.Exists(space.Alphabet[l], goal.Reads) ? l : Alphabet.Empty).Distinct(),
        ];
        (int State, int Letter) source = (-1, Start),
            sink = (-2, Start);
        var graph = new AdjacencyGraph<(int State, int Letter), TaggedEdge<(int State, int Letter), double>>();
        Queue<(int State, int Letter)> open = new([source]);
        graph.AddVertexRange([source, sink]);
        while (open.TryDequeue(out var node))
        {
            IEnumerable<((int, int) Next, double Length)> steps =
                node == source ? states.Select(state => ((state, Start), 0.0))
                : goal.IsFulfilled(node.State) ? [(sink, 0)]
                : from letter in read
                  from choice in goal.Choices(node.State, space.Alphabet[letter])
                  where choice.Next != node.State
                  select ((choice.Next, letter), Between([node.Letter], [letter]));
            foreach (var (next, length) in steps.Where(step => double.IsFinite(step.Length)))
            {
                if (graph.AddVertex(next))
                {
                    open.Enqueue(next);
                }

                graph.AddEdge(new(node, next, length));
            }
        }

        return graph.ShortestPathsDijkstra(edge => edge.Tag, source)(sink, out var path)
            ? [.. path.Skip(1).SkipLast(1).Select(edge => new Stop(goal, edge.Source.State, edge.Target.State))]
            : null;
    }

    /// <summary>
    /// A lower bound on any walk that takes one letter of each set: their least spanning tree, by QuikGraph's Kruskal.
    /// A closed walk has one more leg, which is no shorter than the tree's longest.
    /// </summary>
    public double LeastWalk(int[][] sets, bool closed)
    {
        var graph = new UndirectedGraph<int, TaggedEdge<int, double>>();
        graph.AddVertexRange(Enumerable.Range(0, sets.Length));
        for (int i = 0; i < sets.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double back = sets[j] is [Start] ? double.PositiveInfinity : Between(sets[i], sets[j]);
                graph.AddEdge(new(j, i, Math.Min(back, Between(sets[j], sets[i]))));
            }
        }

        double[] tree = [.. graph.MinimumSpanningTreeKruskal(edge => edge.Tag).Select(edge => edge.Tag)];
        return tree.Sum() + (closed ? tree.DefaultIfEmpty().Max() : 0);
    }

    /// <summary>The legs to a letter: from the start, and then from each letter.</summary>
    private double[] Measure(int target)
    {
        double[] legs = new double[to.Length + 1];
        if (target != Alphabet.Empty)
        {
            Weight[] field = distances.To([target], tolls, space, product.Effort.Cancellation)[0];
            legs[0] = product
                .FirstLinks.Select(link =>
                    link.Cost + (link.Letter == target ? 0 : Length(field[space.PlaceOf(link.Target)]))
                )
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
            foreach (int letter in Letters.Where(letter => letter != Alphabet.Empty))
            {
                legs[letter + 1] = Length(distances.From(letter, field, space));
            }
        }

        return legs;
    }

    private double Length(Weight weight) =>
        weight.Cost + (ViolationCost * Enumerable.Range(0, product.Rules.Levels.Count).Sum(weight.Violation));
}
