using QuikGraph.Algorithms.ConnectedComponents;

namespace LtlPlan.Planning;

/// <summary>Finds few nodes of which every accepting cycle passes one.</summary>
internal static class Anchors
{
    /// <summary>
    /// The acceptance set whose edges end at the fewest nodes, and those nodes. Only edges count that lie within a
    /// strongly connected component with all sets, so an accepting cycle passes through each of the nodes.
    /// </summary>
    public static (ulong Closing, int[] Nodes) Find(ProductGraph graph, List<int> reached, RuleSpace rules)
    {
        // QuikGraph's tables for a node take several times the memory of the node itself.
        graph.Budget.Spend(4 * reached.Count);
        graph.Vertices = reached;
        var algorithm = new StronglyConnectedComponentsAlgorithm<int, ProductEdge>(graph);
        using (graph.Budget.Cancellation.Register(algorithm.Abort))
        {
            algorithm.Compute();
        }

        graph.Budget.Refund(4 * reached.Count);
        graph.Budget.Cancellation.ThrowIfCancellationRequested();
        int[] component = new int[graph.NodeLimit];
        reached.ForEach(node => component[node] = algorithm.Components[node]);
        ulong[] inside = new ulong[algorithm.ComponentCount], arriving = new ulong[graph.NodeLimit];
        List<ProductEdge> edges = [];
        foreach (int node in reached)
        {
            graph.FillOutEdges(node, edges);
            foreach (ProductEdge edge in edges)
            {
                if (component[edge.Target] == component[node])
                {
                    inside[component[node]] |= edge.Arrow!.Marks;
                    arriving[edge.Target] |= edge.Arrow.Marks;
                }
            }
        }

        int[] recurrent = [.. reached.Where(node => arriving[node] != 0 && inside[component[node]] == rules.AllMarks)];
        ulong closing = Enumerable.Range(0, rules.AcceptanceSets).Select(set => 1UL << set)
            .MinBy(mark => recurrent.Count(node => (arriving[node] & mark) != 0));
        return (closing, [.. recurrent.Where(node => (arriving[node] & closing) != 0)]);
    }
}
