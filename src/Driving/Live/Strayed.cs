using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>The motion of a car that followed a plan, which ends at a standstill, but came to another state.</summary>
/// <remarks>The error is taken to have grown evenly.</remarks>
internal sealed class Strayed : Trajectory
{
    private readonly Trajectory plan;
    private readonly State error;

    private Strayed(Trajectory plan, double seconds, State error) =>
        (this.plan, Duration, this.error) = (plan, seconds, error);

    public override double StartTime => plan.StartTime;

    public override double Duration { get; }

    public override MotionBounds Bounds =>
        plan.Bounds with
        {
            YawRate = plan.Bounds.YawRate + (Math.Abs(error.Heading) / Duration),
        };

    public override IReadOnlyList<double> Corners => [.. plan.Corners.Where(corner => corner < Duration)];

    /// <summary>What was driven from a plan's start to a later state.</summary>
    public static Trajectory From(Trajectory plan, State reached)
    {
        double seconds = reached.Time - plan.StartTime;
        State planned = plan.StateAt(Math.Min(seconds, plan.Duration));
        var error = new State(
            reached.X - planned.X,
            reached.Y - planned.Y,
            Math.IEEERemainder(reached.Heading - planned.Heading, Math.Tau),
            reached.Speed - planned.Speed,
            reached.Steering - planned.Steering
        );
        return new Strayed(plan, seconds, error);
    }

    public override State StateAt(double elapsed)
    {
        State planned = plan.StateAt(Math.Min(elapsed, plan.Duration));
        double share = elapsed / Duration;
        return new State(
            planned.X + (share * error.X),
            planned.Y + (share * error.Y),
            planned.Heading + (share * error.Heading),
            planned.Speed + (share * error.Speed),
            planned.Steering + (share * error.Steering),
            StartTime + elapsed
        );
    }

    public override void ControlsAt(double elapsed, Span<double> controls)
    {
        plan.ControlsAt(Math.Min(elapsed, plan.Duration), controls);
        (controls[0], controls[1]) = (
            controls[0] + (error.Speed / Duration),
            controls[1] + (error.Steering / Duration)
        );
    }
}
