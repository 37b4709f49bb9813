namespace LtlPlan.Planning;

/// <summary>
/// A priority queue of nodes by weight. Weights without a violation come before all others and are most of them, so
/// they have a heap of their own, of plain numbers.
/// </summary>
internal sealed class WeightQueue
{
    private readonly PriorityQueue<int, double> clean = new();
    private readonly PriorityQueue<int, Weight> violating = new();

    public int Count => clean.Count + violating.Count;

    /// <summary>The nodes in no particular order.</summary>
    public IEnumerable<int> Nodes =>
        clean.UnorderedItems.Select(item => item.Element).Concat(violating.UnorderedItems.Select(item => item.Element));

    public void Enqueue(int node, in Weight weight)
    {
        if (weight.IsClean)
        {
            clean.Enqueue(node, weight.Cost);
        }
        else
        {
            violating.Enqueue(node, weight);
        }
    }

    /// <summary>The queue must not be empty.</summary>
    public int Peek() => clean.Count > 0 ? clean.Peek() : violating.Peek();

    public bool TryDequeue(out int node, out Weight weight)
    {
        if (!clean.TryDequeue(out node, out double cost))
        {
            return violating.TryDequeue(out node, out weight);
        }

        weight = new Weight(null, cost);
        return true;
    }

    public void Clear()
    {
        clean.Clear();
        violating.Clear();
    }
}
