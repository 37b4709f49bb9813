using System.Runtime.CompilerServices;

namespace LtlPlan.Planning;

/// <summary>
/// A priority queue of numbers by weight. Weights without a violation come before all others and are most of them, so
/// they have a heap of plain numbers. That heap is written out here because .NET's is generic, and so would not be
/// precompiled.
/// </summary>
internal sealed class WeightQueue
{
    private double[] costs = new double[64];
    private int[] items = new int[64];
    private int count;
    private PriorityQueue<int, Weight>? violating;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Enqueue(int item, in Weight weight)
    {
        if (!weight.IsClean)
        {
            (violating ??= new()).Enqueue(item, weight);
            return;
        }

        if (count + 1 == costs.Length)
        {
            Array.Resize(ref costs, 2 * costs.Length);
            Array.Resize(ref items, 2 * items.Length);
        }

        Rise(++count, item, weight.Cost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryDequeue(out int item, out Weight weight)
    {
        if (count == 0)
        {
            (item, weight) = (0, default);
            return violating is not null && violating.TryDequeue(out item, out weight);
        }

        // The root is at 1. Its hole sinks to a leaf without a branch to mispredict, and the last entry fills it.
        var (heap, numbers, last) = (costs, items, count--);
        (item, weight) = (numbers[1], new Weight(null, heap[1]));
        int hole = 1;
        for (int child = 2; child < last; child = 2 * hole)
        {
            child += heap[child + 1] < heap[child] ? 1 : 0;
            heap[hole] = heap[child];
            numbers[hole] = numbers[child];
            hole = child;
        }

        if (hole < last)
        {
            Rise(hole, numbers[last], heap[last]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise(int hole, int item, double cost)
    {
        var (heap, numbers) = (costs, items);
        for (; hole > 1 && cost < heap[hole >> 1]; hole >>= 1)
        {
            heap[hole] = heap[hole >> 1];
            numbers[hole] = numbers[hole >> 1];
        }

        heap[hole] = cost;
        numbers[hole] = item;
    }
}
