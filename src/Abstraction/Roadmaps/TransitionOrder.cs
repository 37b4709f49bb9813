using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>
/// Numbers transitions so that neighbours sweep the same cells. Each is a point whose coordinates are its time and a
/// few of its positions, in cells. These vary together, so the points are halved across their principal direction.
/// </summary>
internal static class TransitionOrder
{
    // The principal direction of a range is found from so many of its points, by so many steps of power iteration.
    private const int Samples = 128,
        Iterations = 4;

    // Transitions at different times share no cell, so time outweighs all else.
    private const double TimeWeight = 1000;

    // The start weighs most, since a search asks for the transitions of one vertex together.
    private static readonly (double Share, double Weight)[] Positions = [(0, 2), (0.3, 1.4), (0.8, 1.4)];

    public static Transition[] Sorted(Grid grid, Body body, State[] vertices, ReadOnlySpan<Transition> transitions)
    {
        // The last coordinate is room for a point's place along the direction of a split.
        int dimensions = (Positions.Length * (grid.Z is null ? 2 : 3)) + 2;
        var points = new PointList(new float[transitions.Length * dimensions], dimensions);
        double across = Elongation(grid, body, vertices, transitions);
        Point2[] velocities = Array.ConvertAll(vertices, state => Point2.Direction(state.Heading) * state.Speed);
        for (int t = 0; t < transitions.Length; t++)
        {
            var (source, target, _, duration, _) = transitions[t];
            ref readonly State from = ref vertices[source],
                to = ref vertices[target];
            Span<float> point = points[t];
            int d = 0;
            foreach (var (share, weight) in Positions)
            {
                // The cubic through both states stands in for the trajectory.
                double eased = share * share * (3 - (2 * share));
                Point2 bend = (velocities[source] * (1 - share)) - (velocities[target] * share),
                    chord = to.Position - from.Position,
                    at = from.Position + (chord * eased) + (bend * (duration * share * (1 - share)));
                point[d++] = (float)(weight * (at.X - grid.X.Lower) / grid.X.Step);
                point[d++] = (float)(weight * across * (at.Y - grid.Y.Lower) / grid.Y.Step);
                if (grid.Z is { } z)
                {
                    point[d++] = (float)(weight * (double.Lerp(from.Z, to.Z, eased) - z.Lower) / z.Step);
                }
            }

            point[d] = grid.Time is { } time ? (float)(TimeWeight * (from.Time - time.Lower) / time.Step) : 0;
        }

        points.Bisect(leafSize: 64, (first, end) => Project(points, first, end));
        Transition[] sorted = GC.AllocateUninitializedArray<Transition>(transitions.Length);
        for (int t = 0; t < sorted.Length; t++)
        {
            sorted[t] = transitions[points.Order[t]];
        }

        return sorted;
    }

    /// <summary>
    /// How much longer than wide the area is that the body sweeps in one slice of time. A roadmap with time lies in the
    /// robot's frame, where a shift along that area changes fewer of its cells than a shift across it.
    /// </summary>
    private static double Elongation(Grid grid, Body body, State[] vertices, ReadOnlySpan<Transition> transitions)
    {
        if (grid.Time is not { } time)
        {
            return 1;
        }

        Point2 travel = default;
        double seconds = time.Step;
        foreach (ref readonly Transition transition in transitions)
        {
            Point2 gap = vertices[transition.Target].Position - vertices[transition.Source].Position;
            travel += new Point2(Math.Abs(gap.X), Math.Abs(gap.Y));
            seconds += transition.Duration;
        }

        travel *= time.Step / seconds;
        Box shape = body.BoundsAt(new Pose(0, 0, 0));
        return (shape.X.Max - shape.X.Min + travel.X + grid.X.Step)
            / (shape.Y.Max - shape.Y.Min + travel.Y + grid.Y.Step);
    }

    /// <summary>Writes each point's place along a range's principal direction to its last coordinate.</summary>
    private static int Project(PointList points, int first, int end)
    {
        int last = points.Dimensions - 1;
        Span<double> direction = stackalloc double[last];
        PrincipalDirection(points, first, end, direction);
        for (int i = first; i < end; i++)
        {
            Span<float> point = points[i];
            double along = 0;
            for (int d = 0; d < direction.Length; d++)
            {
                along += direction[d] * point[d];
            }

            point[last] = (float)along;
        }

        return last;
    }

    /// <summary>The direction of greatest variance, by power iteration from the widest coordinate.</summary>
    private static void PrincipalDirection(PointList points, int first, int end, Span<double> direction)
    {
        int n = direction.Length,
            widest = 0;
        Span<double> covariance = stackalloc double[n * n],
            next = stackalloc double[n];
        Covariance(points, first, end, n, covariance);
        for (int d = 0; d < n; d++)
        {
            widest = covariance[(d * n) + d] > covariance[(widest * n) + widest] ? d : widest;
        }

        direction[widest] = 1;
        for (int step = 0; step < Iterations; step++)
        {
            double largest = double.Epsilon;
            next.Clear();
            for (int i = 0; i < covariance.Length; i++)
            {
                next[i / n] += covariance[i] * direction[i % n];
            }

            foreach (double part in next)
            {
                largest = Math.Max(largest, Math.Abs(part));
            }

            for (int d = 0; d < n; d++)
            {
                direction[d] = next[d] / largest;
            }
        }
    }

    /// <summary>A multiple of the covariance matrix of the first n coordinates, from evenly spaced samples.</summary>
    private static void Covariance(PointList points, int first, int end, int n, Span<double> covariance)
    {
        Span<double> sum = stackalloc double[n],
            offset = stackalloc double[n];
        int count = 0;
        for (int i = first; i < end; i += 1 + ((end - first) / Samples), count++)
        {
            for (int d = 0; d < n; d++)
            {
                sum[d] += offset[d] = points[i][d] - points[first][d];
                for (int e = 0; e <= d; e++)
                {
                    covariance[(d * n) + e] += offset[d] * offset[e];
                }
            }
        }

        for (int d = 0; d < n; d++)
        {
            for (int e = 0; e <= d; e++)
            {
                covariance[(e * n) + d] = covariance[(d * n) + e] -= sum[d] * sum[e] / count;
            }
        }
    }
}
