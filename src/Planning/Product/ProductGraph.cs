using QuikGraph;

namespace LtlPlan.Planning;

/// <summary>An edge of the product: a transition, and the way in which the rules take it.</summary>
internal readonly record struct ProductEdge(int Source, int Target, int Transition, Arrow? Arrow) : IEdge<int>;

/// <summary>
/// The product of a transition system and an automaton, as an implicit graph. A node is a pair of a vertex and a state.
/// Nodes are numbered as they are found, a page of neighbouring vertices at a time, and edges are never stored.
/// </summary>
internal sealed class ProductGraph(ITransitionSystem system, ILetterAutomaton automaton, StateBudget budget)
    : IVertexListGraph<int, ProductEdge>
{
    /// <summary>A node that is no pair, with an edge to each start.</summary>
    public const int Root = 0;

    private readonly int pageBits = system.VertexCount < 1024 ? 2 : 4;
    private readonly List<(int Vertex, int State)> pages = [default];

    // For each state and page of vertices, the number of that page of nodes, or 0.
    private int[]?[] tables = new int[4][];
    private int[] starts = [];

    public ITransitionSystem System => system;

    public StateBudget Budget => budget;

    /// <summary>One more than the highest node number.</summary>
    public int NodeLimit => pages.Count << pageBits;

    /// <summary>
    /// The nodes that QuikGraph's algorithms take as all there are: the root, until a search has found more.
    /// </summary>
    public IEnumerable<int> Vertices { get; set; } = [Root];

    /// <summary>The list that <see cref="OutEdges"/> refills, while a search runs that reads one at a time.</summary>
    public List<ProductEdge>? Buffer { get; set; }

    public int VertexCount => Vertices.Count();

    public bool IsVerticesEmpty => false;

    public bool IsDirected => true;

    public bool AllowParallelEdges => true;

    public int VertexOf(int node) => pages[node >> pageBits].Vertex + (node & ((1 << pageBits) - 1));

    public int StateOf(int node) => pages[node >> pageBits].State;

    /// <summary>Forgets all nodes, and gives the root an edge to each of some pairs.</summary>
    public void Restart(IEnumerable<(int Vertex, int State)> pairs)
    {
        foreach (var (first, state) in pages.Skip(1))
        {
            tables[state]![first >> pageBits] = 0;
        }

        budget.Refund((pages.Count - 1) << pageBits);
        pages.RemoveRange(1, pages.Count - 1);
        starts = [.. pairs.Select(pair => Node(pair.Vertex, pair.State))];
    }

    /// <summary>The root's edges have no arrow, and in place of a transition the position of their start.</summary>
    public IEnumerable<ProductEdge> OutEdges(int vertex)
    {
        List<ProductEdge> edges = Buffer ?? [];
        FillOutEdges(vertex, edges);
        return edges;
    }

    /// <summary>Puts a node's edges in a list, in place of what it held.</summary>
    public void FillOutEdges(int node, List<ProductEdge> edges)
    {
        edges.Clear();
        if (node == Root)
        {
            for (int i = 0; i < starts.Length; i++)
            {
                edges.Add(new ProductEdge(Root, starts[i], i, null));
            }

            return;
        }

        int state = StateOf(node);
        Arrow[]? arrows = null;
        ulong last = 0;
        foreach (int transition in system.Outgoing(VertexOf(node)))
        {
            ulong letter = system.Letter(transition);
            if (arrows is null || letter != last)
            {
                (arrows, last) = (automaton.Step(state, letter), letter);
            }

            foreach (Arrow arrow in arrows)
            {
                edges.Add(new ProductEdge(node, Node(system.Target(transition), arrow.Next), transition, arrow));
            }
        }
    }

    public bool ContainsVertex(int vertex) => vertex == Root || (vertex >> pageBits > 0 && vertex < NodeLimit);

    public bool IsOutEdgesEmpty(int vertex) => OutDegree(vertex) == 0;

    public int OutDegree(int vertex) => OutEdges(vertex).Count();

    public ProductEdge OutEdge(int vertex, int index) => OutEdges(vertex).ElementAt(index);

    public bool TryGetOutEdges(int vertex, out IEnumerable<ProductEdge> edges)
    {
        edges = ContainsVertex(vertex) ? OutEdges(vertex) : [];
        return ContainsVertex(vertex);
    }

    public bool ContainsEdge(int source, int target) => TryGetEdge(source, target, out _);

    public bool TryGetEdge(int source, int target, out ProductEdge edge)
    {
        TryGetEdges(source, target, out IEnumerable<ProductEdge> edges);
        edge = edges.FirstOrDefault();
        return edges.Any();
    }

    public bool TryGetEdges(int source, int target, out IEnumerable<ProductEdge> edges)
    {
        bool known = TryGetOutEdges(source, out IEnumerable<ProductEdge> all);
        edges = all.Where(edge => edge.Target == target);
        return known;
    }

    private int Node(int vertex, int state)
    {
        int[] table = ((uint)state < (uint)tables.Length ? tables[state] : null) ?? AddTable(state);
        ref int page = ref table[vertex >> pageBits];
        if (page == 0)
        {
            budget.Spend(1 << pageBits);
            page = pages.Count;
            pages.Add((vertex & (-1 << pageBits), state));
        }

        return (page << pageBits) | (vertex & ((1 << pageBits) - 1));
    }

    private int[] AddTable(int state)
    {
        if (state >= tables.Length)
        {
            Array.Resize(ref tables, 2 * state);
        }

        int length = (system.VertexCount >> pageBits) + 1;
        budget.Spend(length / 12);
        return tables[state] = new int[length];
    }
}
