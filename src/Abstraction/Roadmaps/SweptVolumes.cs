using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>Puts transitions in order, and finds the cells that they sweep.</summary>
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
        Transition[] transitions = TransitionOrder.Sorted(grid, robot.Footprint.Body, vertices, unordered);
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
}
