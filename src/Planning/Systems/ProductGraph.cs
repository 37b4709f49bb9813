using LtlPlan.Automata;
using QuikGraph;

namespace LtlPlan.Planning;

/// <summary>A vertex of a system, and a state of all rules together.</summary>
/// <param name="Vertex">The system's vertex.</param>
/// <param name="State">
/// A number that its <see cref="ProductGraph"/> gives to the rules' states as it meets them.
/// </param>
public readonly record struct ProductVertex(int Vertex, int State);

/// <summary>A transition of a system, and one way in which the rules take it.</summary>
/// <param name="Source">Where it begins.</param>
/// <param name="Target">Where it ends.</param>
/// <param name="Transition">Its number in the system.</param>
/// <param name="Cost">Its cost.</param>
/// <param name="Marks">For a repeat question, bit i says that it is in acceptance set i.</param>
/// <param name="Breaks">The soft rules that leave it out of their word.</param>
public sealed record ProductEdge(
    ProductVertex Source,
    ProductVertex Target,
    int Transition,
    double Cost,
    ulong Marks,
    IReadOnlyList<Rule> Breaks
) : IEdge<ProductVertex>;

/// <summary>
/// The product of a system and the rules' automata, as a QuikGraph graph. Edges are made when their source is asked for
/// them, and only <see cref="Vertices"/> and <see cref="Edges"/> visit all that can be reached. Letters are the
/// system's as far as it knows them. One serves one thread.
/// </summary>
public sealed class ProductGraph : IVertexAndEdgeListGraph<ProductVertex, ProductEdge>
{
    private readonly Product product;
    private readonly Dictionary<ProductVertex, ProductEdge[]?> known;

    internal ProductGraph(Space space, int start, RuleProgress progress, SearchSettings settings)
    {
        var effort = new Effort(settings.MaxProductStates, nameof(SearchSettings), default);
        product = LimitException.Shown(() => new Product(space, start, progress.Histories, effort));
        Starts =
        [
            .. product.Starts.OrderBy(first => first.Weight).Select(first => new ProductVertex(start, first.State)),
        ];
        known = Starts.Distinct().ToDictionary(first => first, _ => default(ProductEdge[]));
    }

    /// <summary>
    /// Where paths begin. There are several where the past has left a choice or a soft rule may be given up; the first
    /// has broken least.
    /// </summary>
    public IReadOnlyList<ProductVertex> Starts { get; }

    /// <summary>For a repeat question, the marks that the edges of an accepting cycle have between them.</summary>
    public ulong AllMarks => LimitException.Shown(() => product.Rules.AllMarks);

    /// <inheritdoc/>
    public IEnumerable<ProductVertex> Vertices => field ??= Reachable();

    /// <inheritdoc/>
    public IEnumerable<ProductEdge> Edges => Vertices.SelectMany(OutEdges);

    /// <inheritdoc/>
    public int VertexCount => Vertices.Count();

    /// <inheritdoc/>
    public int EdgeCount => Edges.Count();

    bool IVertexSet<ProductVertex>.IsVerticesEmpty => Starts.Count == 0;

    bool IEdgeSet<ProductVertex, ProductEdge>.IsEdgesEmpty => !Starts.SelectMany(OutEdges).Any();

    bool IGraph<ProductVertex, ProductEdge>.IsDirected => true;

    bool IGraph<ProductVertex, ProductEdge>.AllowParallelEdges => true;

    /// <summary>Whether the rules let a safe or a finish plan end at a vertex.</summary>
    public bool IsAccepting(ProductVertex vertex) => product.Rules.Accepts(vertex.State);

    /// <inheritdoc/>
    public bool ContainsVertex(ProductVertex vertex) => known.ContainsKey(vertex) || Vertices.Contains(vertex);

    /// <inheritdoc/>
    public IEnumerable<ProductEdge> OutEdges(ProductVertex vertex) =>
        ContainsVertex(vertex)
            ? known[vertex] ??= LimitException.Shown(() => Unfold(vertex))
            : throw new VertexNotFoundException();

    bool IImplicitGraph<ProductVertex, ProductEdge>.TryGetOutEdges(
        ProductVertex vertex,
        out IEnumerable<ProductEdge> edges
    )
    {
        edges = ContainsVertex(vertex) ? OutEdges(vertex) : [];
        return ContainsVertex(vertex);
    }

    bool IImplicitGraph<ProductVertex, ProductEdge>.IsOutEdgesEmpty(ProductVertex vertex) => !OutEdges(vertex).Any();

    int IImplicitGraph<ProductVertex, ProductEdge>.OutDegree(ProductVertex vertex) => OutEdges(vertex).Count();

    ProductEdge IImplicitGraph<ProductVertex, ProductEdge>.OutEdge(ProductVertex vertex, int index) =>
        OutEdges(vertex).ElementAt(index);

    bool IEdgeSet<ProductVertex, ProductEdge>.ContainsEdge(ProductEdge edge) =>
        Between(edge.Source, edge.Target).Contains(edge);

    bool IIncidenceGraph<ProductVertex, ProductEdge>.ContainsEdge(ProductVertex source, ProductVertex target) =>
        Between(source, target).Any();

    bool IIncidenceGraph<ProductVertex, ProductEdge>.TryGetEdge(
        ProductVertex source,
        ProductVertex target,
        out ProductEdge edge
    ) => (edge = Between(source, target).FirstOrDefault()!) is not null;

    bool IIncidenceGraph<ProductVertex, ProductEdge>.TryGetEdges(
        ProductVertex source,
        ProductVertex target,
        out IEnumerable<ProductEdge> edges
    )
    {
        edges = Between(source, target);
        return ContainsVertex(source);
    }

    private IEnumerable<ProductEdge> Between(ProductVertex source, ProductVertex target) =>
        ContainsVertex(source) ? OutEdges(source).Where(edge => edge.Target == target) : [];

    private ProductEdge[] Unfold(ProductVertex source)
    {
        ProductEdge[] edges =
        [
            .. from link in product.Space.Leaving(source.Vertex).ToArray()
            from arrow in product.Rules.Step(source.State, link.Letter)
            let breaks = Array.ConvertAll(arrow.Breach?.Rules ?? [], rule => product.Histories[rule].Part.Whole)
            select new ProductEdge(
                source,
                new(link.Target, arrow.Next),
                link.Transition,
                link.Cost,
                arrow.Marks,
                breaks
            ),
        ];
        Array.ForEach(edges, edge => known.TryAdd(edge.Target, null));
        product.Effort.Spend(1 + edges.Length);
        return edges;
    }

    private HashSet<ProductVertex> Reachable()
    {
        HashSet<ProductVertex> seen = [.. Starts];
        for (Queue<ProductVertex> open = new(seen); open.TryDequeue(out ProductVertex vertex);)
        {
            foreach (ProductEdge edge in OutEdges(vertex).Where(edge => seen.Add(edge.Target)))
            {
                open.Enqueue(edge.Target);
            }
        }

        return seen;
    }
}
