namespace LtlPlan.Abstraction;

/// <summary>Catches a steering function that disagrees with its dynamics, before plans are made from it.</summary>
internal static class ModelCheck
{
    private const int Steps = 400;
    private const double Metres = 1e-6;

    /// <summary>
    /// Throws unless the trajectory joins the states, and its controls keep the limits and lead along it.
    /// </summary>
    public static void Require(IDynamics dynamics, Trajectory trajectory, in State from, in State to)
    {
        if (!(Distance(trajectory.Start, from) <= Metres && Distance(trajectory.End, to) <= Metres))
        {
            throw Fault(from, to, "does not join them");
        }

        Span<double> controls = stackalloc double[dynamics.ControlCount];
        State state = trajectory.Start;
        double begin = 0,
            length = 0;
        foreach (double end in trajectory.Corners.Append(trajectory.Duration))
        {
            double step = (end - begin) / Steps;
            for (int i = 0; i < Steps; i++)
            {
                double middle = begin + ((i + 0.5) * step);
                trajectory.ControlsAt(middle, controls);
                if (!dynamics.Allows(trajectory.StateAt(middle), controls))
                {
                    throw Fault(from, to, "breaks the limits of the dynamics");
                }

                State next = state.Plus(
                    dynamics.Derivative(state.Plus(dynamics.Derivative(state, controls), step / 2), controls),
                    step
                );
                length += Distance(state, next);
                state = next;
            }

            begin = end;
        }

        if (!(Distance(state, to) <= 0.05 + (0.02 * length)))
        {
            throw Fault(from, to, $"has controls that lead to ({state}) under the dynamics");
        }
    }

    private static double Distance(in State a, in State b) => double.Hypot((a.Position - b.Position).Length, a.Z - b.Z);

    private static InvalidOperationException Fault(in State from, in State to, string cause) =>
        new($"The steering function's trajectory from ({from}) to ({to}) {cause}.");
}
