namespace LtlPlan.Planning;

/// <summary>Coordinates for some vertices of a system that has none: their distances from a few among them.</summary>
internal static class Embedding
{
    private const int Pivots = 5;

    /// <summary>
    /// Each pivot is the vertex farthest from those before it. Vertices that lie close get close points.
    /// </summary>
    public static double[][] Of(ITransitionSystem system, int[] vertices, CancellationToken cancellation)
    {
        double[][] points = [.. vertices.Select(_ => new double[Pivots])];
        double[] nearest = [.. vertices.Select(_ => double.PositiveInfinity)],
            distances = new double[system.VertexCount];
        for (int axis = 0; axis < Pivots; axis++)
        {
            double farthest = Spread(system, vertices[Array.IndexOf(nearest, nearest.Max())], vertices, distances);
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < vertices.Length; i++)
            {
                points[i][axis] = Math.Min(distances[vertices[i]], 2 * farthest);
                nearest[i] = Math.Min(nearest[i], distances[vertices[i]]);
            }
        }

        return points;
    }

    /// <summary>
    /// Dijkstra's algorithm until the targets are settled. Returns the last distance that it settled.
    /// </summary>
    private static double Spread(ITransitionSystem system, int source, int[] targets, double[] distances)
    {
        Array.Fill(distances, double.PositiveInfinity);
        HashSet<int> left = [.. targets];
        var open = new PriorityQueue<int, double>([(source, distances[source] = 0)]);
        double last = 0;
        while (left.Count > 0 && open.TryDequeue(out int vertex, out double known))
        {
            if (known > distances[vertex])
            {
                continue;
            }

            last = known;
            left.Remove(vertex);
            foreach (int transition in system.Outgoing(vertex))
            {
                int next = system.Target(transition);
                if (known + system.Cost(transition) is var total && total < distances[next])
                {
                    open.Enqueue(next, distances[next] = total);
                }
            }
        }

        return last;
    }
}
