using QuikGraph.Algorithms.ConnectedComponents;

namespace LtlPlan.Planning;

/// <summary>A node from which laps are searched, with the weight of the cheapest path to it.</summary>
internal readonly record struct Anchor(int Vertex, int State, Weight Path);

/// <summary>Finds few nodes of which every accepting cycle passes one.</summary>
internal static class Anchors
{
    /// <summary>The acceptance set whose edges end at the fewest nodes, and those nodes.</summary>
    /// <param name="graph">The product.</param>
    /// <param name="reached">All its nodes.</param>
    /// <param name="rules">The automaton.</param>
    /// <param name="certain">Whether to keep only nodes that an accepting cycle does pass, which takes longer.</param>
    public static (ulong Closing, int[] Nodes) Find(
        ProductGraph graph,
        List<int> reached,
        RuleSpace rules,
        bool certain
    )
    {
        int[] component = certain ? Components(graph, reached) : new int[graph.NodeLimit];
        ulong[] inside = new ulong[component.Max() + 1],
            arriving = new ulong[graph.NodeLimit];
        List<ProductEdge> edges = [];
        foreach (int node in reached)
        {
            graph.FillOutEdges(node, edges);
            foreach (ProductEdge edge in edges)
            {
                if (edge.Arrow!.Marks != 0 && component[edge.Target] == component[node])
                {
                    inside[component[node]] |= edge.Arrow.Marks;
                    arriving[edge.Target] |= edge.Arrow.Marks;
                }
            }
        }

        int[] recurrent = [.. reached.Where(node => arriving[node] != 0 && inside[component[node]] == rules.AllMarks)];
        ulong closing = Enumerable
            .Range(0, rules.AcceptanceSets)
            .Select(set => 1UL << set)
            .MinBy(mark => recurrent.Count(node => (arriving[node] & mark) != 0));
        return (closing, [.. recurrent.Where(node => (arriving[node] & closing) != 0)]);
    }

    private static int[] Components(ProductGraph graph, List<int> reached)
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
        return component;
    }
}
