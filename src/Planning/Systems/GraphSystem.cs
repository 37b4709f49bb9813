using QuikGraph;

namespace LtlPlan.Planning;

/// <summary>
/// A QuikGraph graph as a system to plan on. Vertices and edges are numbered as a search comes to them, so the graph
/// may be implicit, and even endless. It must not change meanwhile. One serves one thread.
/// </summary>
/// <typeparam name="TVertex">The graph's vertices.</typeparam>
/// <typeparam name="TEdge">Its edges.</typeparam>
public sealed class GraphSystem<TVertex, TEdge> : ITransitionSystem, IOpenSystem
    where TVertex : notnull
    where TEdge : IEdge<TVertex>
{
    private readonly IImplicitGraph<TVertex, TEdge> graph;
    private readonly Func<TEdge, double> cost;
    private readonly Func<TEdge, IEnumerable<string>> labels;
    private readonly Vocabulary propositions = new();
    private readonly OrderedDictionary<TVertex, int[]?> vertices = [];
    private readonly List<(TEdge Edge, int Target, double Cost, double Duration, int[] Letter)> edges = [];

    /// <param name="graph">The graph.</param>
    /// <param name="propositions">The names that rules may use. Other labels are no part of a letter.</param>
    /// <param name="labels">What holds on an edge.</param>
    /// <param name="cost">An edge's cost: finite, and zero or more.</param>
    public GraphSystem(
        IImplicitGraph<TVertex, TEdge> graph,
        IEnumerable<string> propositions,
        Func<TEdge, IEnumerable<string>> labels,
        Func<TEdge, double> cost
    )
    {
        (this.graph, this.labels, this.cost) = (graph, labels, cost);
        this.propositions.Add(propositions);
    }

    /// <summary>How long an edge lasts, which is what breaking a soft rule on it counts. The default is 1.</summary>
    public Func<TEdge, double> Seconds { get; init; } = _ => 1;

    /// <inheritdoc/>
    public IReadOnlyList<string> Propositions => propositions.Names;

    int ITransitionSystem.VertexCount => vertices.Count;

    bool IOpenSystem.IsFinite => graph is IVertexSet<TVertex>;

    /// <summary>The number of a vertex, for starting a search there.</summary>
    public int NumberOf(TVertex vertex) =>
        vertices.ContainsKey(vertex) || graph.TryGetOutEdges(vertex, out _)
            ? Number(vertex)
            : throw new InputException($"the graph has no vertex '{vertex}'");

    /// <summary>The vertex with a number, such as a step's target.</summary>
    public TVertex VertexAt(int number) => vertices.GetAt(number).Key;

    /// <summary>The edge with a number, such as a step's transition.</summary>
    public TEdge EdgeAt(int transition) => edges[transition].Edge;

    ReadOnlySpan<int> ITransitionSystem.Outgoing(int vertex) =>
        vertices[VertexAt(vertex)] ??= [.. graph.OutEdges(VertexAt(vertex)).Select(Add)];

    int ITransitionSystem.Target(int transition) => edges[transition].Target;

    double ITransitionSystem.Cost(int transition) => edges[transition].Cost;

    double ITransitionSystem.Duration(int transition) => edges[transition].Duration;

    ulong ITransitionSystem.Letter(int transition) => propositions.Word(edges[transition].Letter);

    void ITransitionSystem.ReadLetter(int transition, Span<ulong> words) =>
        Vocabulary.Write(edges[transition].Letter, words);

    string IOpenSystem.NameOf(int vertex) => $"{VertexAt(vertex)}";

    private int Number(TVertex vertex) => vertices.TryAdd(vertex, null) ? vertices.Count - 1 : vertices.IndexOf(vertex);

    private int Add(TEdge edge)
    {
        var (price, seconds) = (cost(edge), Seconds(edge));
        TransitionSystem.RequireFinite(edge.Source, edge.Target, price, seconds);
        edges.Add((edge, Number(edge.Target), price, seconds, propositions.Find(labels(edge))));
        return edges.Count - 1;
    }
}
