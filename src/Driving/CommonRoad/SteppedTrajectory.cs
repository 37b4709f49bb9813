using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// A drive redone with one acceleration and one steering angle per time step. Where steps are long, the samples of a
/// smooth drive are not joined by constant controls, and these take their place.
/// </summary>
internal sealed class SteppedTrajectory : Trajectory
{
    private readonly KsState[] states;
    private readonly double timeStep;

    /// <summary>
    /// Follows samples with their speeds, and with the steering that gives each step their change of heading.
    /// </summary>
    public SteppedTrajectory(IReadOnlyList<KsState> samples, double timeStep)
    {
        this.timeStep = timeStep;
        states = [.. samples];
        for (int k = 0; k + 1 < states.Length; k++)
        {
            double distance = (states[k].Velocity + samples[k + 1].Velocity) * timeStep / 2;
            double turn = samples[k + 1].Orientation - states[k].Orientation;
            double steering =
                distance > 0.01 ? Math.Atan(turn * KsModel.Car.Wheelbase / distance) : samples[k].SteeringAngle;
            states[k] = states[k] with { SteeringAngle = steering };
            states[k + 1] = KsModel.Advance(states[k], AccelerationAfter(k), 0, timeStep) with
            {
                Velocity = samples[k + 1].Velocity,
            };
        }

        Corners = [.. Enumerable.Range(1, states.Length - 2).Select(k => k * timeStep)];
        double bend = states.Max(s => Math.Abs(Math.Tan(s.SteeringAngle))) / KsModel.Car.Wheelbase,
            speed = states.Max(s => s.Velocity);
        double change = Enumerable.Range(0, states.Length - 1).Max(k => Math.Abs(AccelerationAfter(k)));
        Bounds = new MotionBounds(
            (change + (speed * speed * bend)) * (1 + (KsModel.Car.Wheelbase * bend)),
            speed * bend,
            change * bend
        );
    }

    public IReadOnlyList<KsState> States => states;

    public override double Duration => (states.Length - 1) * timeStep;

    public override MotionBounds Bounds { get; }

    public override IReadOnlyList<double> Corners { get; }

    public override State StateAt(double elapsed)
    {
        int k = StepAt(elapsed);
        KsState now = KsModel.Advance(states[k], AccelerationAfter(k), 0, elapsed - (k * timeStep));
        return now.ToState(KsModel.Car, timeStep) with { Time = (states[0].Step * timeStep) + elapsed };
    }

    public override void ControlsAt(double elapsed, Span<double> controls) =>
        (controls[0], controls[1]) = (
            AccelerationAfter(StepAt(elapsed)) / Math.Cos(states[StepAt(elapsed)].SteeringAngle),
            0
        );

    private int StepAt(double elapsed) => Math.Clamp((int)(elapsed / timeStep), 0, states.Length - 2);

    private double AccelerationAfter(int k) => (states[k + 1].Velocity - states[k].Velocity) / timeStep;
}
