using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Testing;

/// <summary>Slow, plain checks of a model, by small steps and dense samples.</summary>
public static class Motions
{
    /// <summary>Where a trajectory's controls lead from its start, by the midpoint rule.</summary>
    public static State Integrate(IDynamics dynamics, Trajectory trajectory, int steps = 4000)
    {
        static State Moved(State s, State rate, double dt) =>
            new(
                s.X + (rate.X * dt),
                s.Y + (rate.Y * dt),
                s.Heading + (rate.Heading * dt),
                s.Speed + (rate.Speed * dt),
                s.Steering + (rate.Steering * dt),
                s.Time + (rate.Time * dt)
            )
            {
                Z = s.Z + (rate.Z * dt),
                Extra1 = s.Extra1 + (rate.Extra1 * dt),
                Extra2 = s.Extra2 + (rate.Extra2 * dt),
                Extra3 = s.Extra3 + (rate.Extra3 * dt),
                Extra4 = s.Extra4 + (rate.Extra4 * dt),
            };

        double step = trajectory.Duration / steps;
        double[] controls = new double[dynamics.ControlCount];
        State state = trajectory.Start;
        for (int i = 0; i < steps; i++)
        {
            trajectory.ControlsAt((i + 0.5) * step, controls);
            state = Moved(
                state,
                dynamics.Derivative(Moved(state, dynamics.Derivative(state, controls), step / 2), controls),
                step
            );
        }

        return state;
    }

    /// <summary>Whether a trajectory keeps the limits of the dynamics at each of many samples.</summary>
    public static bool KeepsLimits(IDynamics dynamics, Trajectory trajectory, int samples = 500)
    {
        double[] controls = new double[dynamics.ControlCount];
        return Enumerable
            .Range(0, samples + 1)
            .Select(i => trajectory.Duration * i / samples)
            .All(elapsed =>
            {
                trajectory.ControlsAt(elapsed, controls);
                return dynamics.Allows(trajectory.StateAt(elapsed), controls);
            });
    }

    /// <summary>
    /// Points on the outline of a moving body and within it, at its reference height, at many instants.
    /// </summary>
    public static IEnumerable<(double X, double Y, double Z, double Time)> Footprints(
        Body body,
        Motion motion,
        int instants = 200
    )
    {
        var local = (
            from part in body.Parts
            let outline = part.Outline(16)
            from i in Enumerable.Range(0, outline.Count)
            from to in new[] { outline[(i + 1) % outline.Count], outline[(i + (outline.Count / 2)) % outline.Count] }
            from share in new[] { 0, 0.13, 0.37, 0.5, 0.71, 0.9 }
            select (X: double.Lerp(outline[i].X, to.X, share), Y: double.Lerp(outline[i].Y, to.Y, share))
        )
            .Distinct()
            .ToList();
        return from i in Enumerable.Range(0, instants)
               let elapsed = motion.Duration * (i + 0.5) / instants
               let pose = motion.PoseAt(elapsed)
               from p in local
               select (
                   pose.Position.X + (p.X * pose.Direction.X) - (p.Y * pose.Direction.Y),
                   pose.Position.Y + (p.X * pose.Direction.Y) + (p.Y * pose.Direction.X),
                   pose.Z,
                   motion.StartTime + elapsed
               );
    }
}
