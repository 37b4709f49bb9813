using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Properties.Cells;
using LtlPlan.Properties.Roadmaps;
using LtlPlan.Testing;
using LtlPlan.Workspace;
using QuikGraph;
using QuikGraph.Algorithms;

namespace LtlPlan.Properties.Search;

/// <summary>The searches over arrays, held to QuikGraph's Dijkstra on systems too large for brute force.</summary>
public class QuikGraphProperties
{
    private const int Vertices = 25;

    [Property(MaxTest = 500)]
    public Property A_guided_search_finds_the_weight_that_dijkstra_does() =>
        Prop.ForAll(SearchCase.Of(QueryKind.Finish, 3, 0, Vertices), question =>
        {
            // A second of breaking the soft rule outweighs any cost.
            Rule[] rules = [.. question.Rules.Rules, Specification.Parse("soft (priority 1): G !(a & b)").Rules[0]];
            question = question with { Rules = new(rules) };
            ProductGraph product = ProductOf(question);
            double Weigh(ProductEdge edge) =>
                edge.Cost + (1e4 * edge.Breaks.Count * question.System.Duration(edge.Transition));
            Assert.Equal(
                product.Starts.Select(start => Least(product, start, Weigh, product.IsAccepting)).Min(),
                question.Ask().Plan is { } plan ? plan.Cost + (1e4 * plan.Broken.Sum(broken => broken.Duration)) : null
            );
        });

    [Property(MaxTest = 200)]
    public Property The_best_lap_is_the_least_that_dijkstra_finds_from_any_vertex() =>
        Prop.ForAll(SearchCase.Of(QueryKind.Repeat, 2, 0, Vertices), question =>
        {
            ProductGraph product = ProductOf(question);
            var laps =
                new AdjacencyGraph<(ProductVertex At, ulong? Marks), TaggedEdge<(ProductVertex, ulong?), double>>();
            laps.AddVerticesAndEdgeRange(
                from edge in product.Edges
                from marks in Enumerable.Range(0, (int)product.AllMarks + 1).Select(bits => (ulong?)bits).Append(null)
                select new TaggedEdge<(ProductVertex, ulong?), double>(
                    (edge.Source, marks),
                    (edge.Target, (marks ?? 0) | edge.Marks),
                    edge.Cost
                )
            );
            Assert.Equal(
                laps.Vertices.Where(start => start.Marks is null)
                    .Select(start => Least(laps, start, edge => edge.Tag, end => end == (start.At, product.AllMarks)))
                    .Min(),
                question.Ask().Plan?.CycleCost
            );
        });

    [Property(MaxTest = 100)]
    public Property Distances_to_a_letter_are_dijkstras() =>
        Prop.ForAll(Arb.From(TransitionSystems.Small(["a", "b"], Vertices)), system =>
        {
            var space = new SystemSpace(system);
            var distances = new Distances(space, 0, default);
            foreach (int letter in distances.Letters.Except([Planning.Alphabet.Empty]))
            {
                var graph = new AdjacencyGraph<string, TaggedEdge<string, double>>();
                graph.AddVertexRange(Enumerable.Range(0, system.VertexCount).Select(system.NameOf));
                graph.AddVerticesAndEdgeRange(
                    system.Select(t => new TaggedEdge<string, double>(
                        t.From,
                        t.Labels.Order().SequenceEqual(space.Alphabet[letter]) ? "end" : t.To,
                        t.Cost
                    ))
                );
                Weight[] field = distances.To([letter], new Tolls(new bool[4], new Breach?[4]), space, default)[0];
                Assert.All(Enumerable.Range(0, system.VertexCount).Where(distances.Holds), vertex =>
                    Assert.Equal(
                        Least(graph, system.NameOf(vertex), edge => edge.Tag, end => end == "end")
                            ?? double.PositiveInfinity,
                        field[vertex].Cost
                    )
                );
            }
        });

    [Property(MaxTest = 10)]
    public void A_replanning_query_finds_the_weight_that_dijkstra_does(DoNotSize<int> seed)
    {
        var draw = new Draw(seed.Item);
        var scene = new Scene
        {
            { "a", Region.Circle(draw.Between(10, 60), draw.Between(-5, 5), 4) },
            { "b", Region.Rectangle(draw.Between(5, 30), draw.Between(-30, 3), 90, 30) },
        };
        var rules = Specification.Parse("G(a -> X !a)\nsoft (priority 1): G(b -> X a)");
        var word = new DrivenWord(rules, Cars.Small.Body, 2);
        var asked = new Situation(
            new State(0, 0, 0, draw.Between(3, 20)),
            scene,
            Goal.Minimising(state => Math.Abs(state.Y)),
            word,
            word.Product(int.MaxValue, 0),
            [],
            new(),
            default
        );
        using var labeled = new LabeledRoadmap(Cars.Small, word.Names);
        var (graph, joiner) = (new QueryGraph(labeled, asked), new Joiner(Cars.Small, 40));
        graph.Reset(Frame.World, exact: true);
        joiner.Join(graph, Frame.World, Reach.Around, null, []);
        HorizonResult plan = new HorizonSearch(graph, joiner, asked).Run().Result;

        // Dijkstra also gets the joins that the query saw no need to label.
        graph.Admit(int.MaxValue, double.PositiveInfinity);
        var product = new ProductGraph(graph, graph.Start, RuleProgress.Begin(rules, QueryKind.Safe), new());
        Assert.Equal(
            Least(
                product,
                product.Starts[0],
                edge => edge.Cost + (1e6 * edge.Breaks.Count),
                end => graph.StateOf(end.Vertex).Time > 5
            )!.Value,
            plan.Cost + (1e6 * plan.Steps.Sum(step => step.Broken.Count)),
            1e-6
        );
    }

    [Fact]
    public void A_users_graph_is_planned_on()
    {
        var graph = new AdjacencyGraph<string, TaggedEdge<string, double>>();
        graph.AddVerticesAndEdgeRange([
            new("hall", "lab", 1),
            new("lab", "dock", 1),
            new("hall", "dock", 5),
            new("dock", "hall", 1),
        ]);
        var system = new GraphSystem<string, TaggedEdge<string, double>>(
            graph,
            ["lab", "dock"],
            edge => [edge.Target],
            edge => edge.Tag
        );
        var search = new ProductSearch(system);
        SystemPlan plan = search.Finish(Specification.Parse("!lab U dock"), system.NumberOf("hall")).Plan!;
        Assert.Equal(("hall dock", 5), (plan.ToString(), system.EdgeAt(plan.Path[0].Transition).Tag));
        Assert.Equal(
            "hall (lab dock hall)*",
            search.Repeat(Specification.Parse("GF dock"), system.NumberOf("hall")).ToString()
        );
        Assert.Contains("no vertex 'roof'", Assert.Throws<InputException>(() => system.NumberOf("roof")).Message);
    }

    [Fact]
    public void An_endless_graph_is_searched_only_as_far_as_the_plan()
    {
        var numbers = new DelegateImplicitGraph<long, Edge<long>>(
            (long n, out IEnumerable<Edge<long>> edges) => (edges = [new(n, n + 1), new(n, 2 * n)]) is not null
        );
        var system = new GraphSystem<long, Edge<long>>(numbers, ["7", "29"], edge => [$"{edge.Target}"], _ => 1);
        SearchResult result = new ProductSearch(system).Finish(
            Specification.Parse("F \"7\" & F \"29\""),
            system.NumberOf(1)
        );
        Assert.Equal("1 2 3 6 7 14 28 29", result.ToString());
    }

    internal static double? Least<TVertex, TEdge>(
        IVertexAndEdgeListGraph<TVertex, TEdge> graph,
        TVertex start,
        Func<TEdge, double> weigh,
        Func<TVertex, bool> isEnd
    )
        where TEdge : IEdge<TVertex>
    {
        TryFunc<TVertex, IEnumerable<TEdge>> pathTo = graph.ShortestPathsDijkstra(weigh, start);
        return graph
            .Vertices.Where(isEnd)
            .Min(end =>
                end!.Equals(start) ? 0
                : pathTo(end, out var path) ? path.Sum(weigh)
                : (double?)null
            );
    }

    private static ProductGraph ProductOf(SearchCase question) =>
        new ProductSearch(question.System).Product(RuleProgress.Begin(question.Rules, question.Kind), 0);
}
