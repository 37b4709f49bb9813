namespace LtlPlan.Abstraction;

/// <summary>The vertices of one instant, with a search for those nearest to a state.</summary>
internal sealed class Layer
{
    private readonly ISampler sampler;
    private readonly KdTree tree;

    public Layer(ISampler sampler, ReadOnlySpan<State> states)
    {
        this.sampler = sampler;
        int dimensions = sampler.Dimensions;
        float[] points = new float[states.Length * dimensions];
        for (int i = 0; i < states.Length; i++)
        {
            sampler.Embed(states[i], points.AsSpan(i * dimensions, dimensions));
        }

        tree = new KdTree(points, dimensions, leafSize: 8);
    }

    /// <summary>The positions in the layer of the nearest vertices, nearest first, as many as fit.</summary>
    public Span<int> Nearest(in State state, Span<int> found)
    {
        Span<float> point = stackalloc float[sampler.Dimensions];
        sampler.Embed(state, point);
        int count = tree.Nearest(point, found).Length;
        return found[..count];
    }
}
