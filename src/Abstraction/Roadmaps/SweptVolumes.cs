using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>Numbers transitions so that neighbours sweep the same cells, and finds those cells.</summary>
internal static class SweptVolumes
{
    private const int CheckedTransitions = 32;

    public static (Transition[] Transitions, TiledMatrix Swept) Build(
        Robot robot,
        Grid grid,
        State[] vertices,
        ReadOnlySpan<Transition> unordered,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        Transition[] transitions = Ordered(grid, robot.Footprint.Body, vertices, unordered);
        Trajectory Steer(int t) =>
            Roadmap.Steer(robot, vertices[transitions[t].Source], vertices[transitions[t].Target]);
        for (int t = 0; t < transitions.Length; t += 1 + (transitions.Length / CheckedTransitions))
        {
            ModelCheck.Require(
                robot.Dynamics,
                Steer(t),
                vertices[transitions[t].Source],
                vertices[transitions[t].Target]
            );
        }

        TiledMatrix swept = TiledMatrix.Build(
            transitions.Length,
            grid.CellCount,
            () =>
            {
                if (robot.Steering is IShiftInvariant && grid is { Z: null, Time: null })
                {
                    var stamps = new Stamps(grid, robot.Footprint.Body);
                    return (t, cells) =>
                    {
                        State from = vertices[transitions[t].Source],
                            to = vertices[transitions[t].Target];
                        stamps.Sweep(from.Position, from.Heading, to.Position, to.Heading, () => Steer(t), cells);
                    };
                }

                var sweeper = new Sweeper(grid, robot.Footprint.Body);
                return (t, cells) => sweeper.Sweep(Steer(t), cells);
            },
            progress,
            cancellation
        );
        return (transitions, swept);
    }

    /// <summary>
    /// A k-d split on both ends. Time weighs most, since transitions at different times share no cell. A roadmap with
    /// time lies in the robot's frame, where a shift along a long body changes fewer cells than one across it.
    /// </summary>
    private static Transition[] Ordered(Grid grid, Body body, State[] vertices, ReadOnlySpan<Transition> transitions)
    {
        int perEnd = grid.Z is null ? 2 : 3,
            dimensions = (2 * perEnd) + 1;
        float[] points = new float[transitions.Length * dimensions];
        Box shape = body.BoundsAt(new Pose(0, 0, 0));
        double across = grid.Time is null
            ? 1
            : (shape.X.Max - shape.X.Min + grid.X.Step) / (shape.Y.Max - shape.Y.Min + grid.Y.Step);
        void Write(in State state, Span<float> point)
        {
            point[0] = (float)((state.X - grid.X.Lower) / grid.X.Step);
            point[1] = (float)(across * (state.Y - grid.Y.Lower) / grid.Y.Step);
            if (grid.Z is { } z)
            {
                point[2] = (float)((state.Z - z.Lower) / z.Step);
            }
        }

        for (int t = 0; t < transitions.Length; t++)
        {
            Span<float> point = points.AsSpan(t * dimensions, dimensions);
            Write(vertices[transitions[t].Source], point);
            Write(vertices[transitions[t].Target], point[perEnd..]);
            point[^1] = grid.Time is { } time
                ? (float)(1000 * (vertices[transitions[t].Source].Time - time.Lower) / time.Step)
                : 0;
        }

        int[] order = new KdTree(points, dimensions, leafSize: 64).Order;
        Transition[] ordered = GC.AllocateUninitializedArray<Transition>(order.Length);
        for (int t = 0; t < order.Length; t++)
        {
            ordered[t] = transitions[order[t]];
        }

        return ordered;
    }
}
