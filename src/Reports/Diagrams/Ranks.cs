using QuikGraph;
using QuikGraph.Algorithms;

namespace LtlPlan.Reports;

/// <summary>How far to the right each node of a graph stands.</summary>
internal static class Ranks
{
    /// <summary>An edge's two ends get different ranks, and only an edge on a cycle leads to a lower one.</summary>
    public static int[] Of(GraphNode[] nodes, GraphEdge[] edges)
    {
        var graph = new BidirectionalGraph<int, SEdge<int>>();
        graph.AddVertexRange(Enumerable.Range(0, nodes.Length));
        graph.AddEdgeRange(edges.Select(edge => new SEdge<int>(edge.Source, edge.Target)));

        // Tarjan's algorithm numbers a component after all those that it leads to.
        var components = new Dictionary<int, int>();
        graph.StronglyConnectedComponents(components);
        int[] ranks = [.. nodes.Select(_ => -1)];
        foreach (int node in graph.Vertices.OrderBy(v => (-components[v], !nodes[v].Initial, v)))
        {
            var neighbours = graph.InEdges(node).Concat(graph.OutEdges(node)).Select(edge => edge.GetOtherVertex(node));
            ranks[node] = 1 + neighbours.Select(other => ranks[other]).DefaultIfEmpty(-1).Max();
        }

        return ranks;
    }
}
