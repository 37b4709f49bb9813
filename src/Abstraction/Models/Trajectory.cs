using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>The extremes of speed, in m/s, and of its rate of change, in m/s², on a trajectory.</summary>
public readonly record struct MotionSummary(
    float MinSpeed,
    float MaxSpeed,
    float MinAcceleration,
    float MaxAcceleration
)
{
    internal static MotionSummary None => new(float.MaxValue, float.MinValue, float.MaxValue, float.MinValue);

    internal MotionSummary With(double speed, double acceleration) =>
        new(
            float.MinNative(MinSpeed, (float)speed),
            float.MaxNative(MaxSpeed, (float)speed),
            float.MinNative(MinAcceleration, (float)acceleration),
            float.MaxNative(MaxAcceleration, (float)acceleration)
        );
}

/// <summary>The states and controls of one transition.</summary>
public abstract class Trajectory : Motion
{
    private const int SummarySteps = 32;

    /// <summary>The first state.</summary>
    public State Start => StateAt(0);

    /// <summary>The last state.</summary>
    public State End => StateAt(Duration);

    /// <inheritdoc/>
    public override double StartTime => Start.Time;

    /// <summary>
    /// The extremes of speed and acceleration. Unless a model knows better, they are taken from 33 samples.
    /// </summary>
    public virtual MotionSummary Summary
    {
        get
        {
            double speed = Start.Speed,
                step = Duration / SummarySteps;
            MotionSummary summary = MotionSummary.None;
            for (int i = 1; i <= SummarySteps; i++)
            {
                double next = StateAt(i * step).Speed,
                    acceleration = step > 0 ? (next - speed) / step : 0;
                summary = summary.With(speed, acceleration).With(next, acceleration);
                speed = next;
            }

            return summary;
        }
    }

    /// <summary>The state after <paramref name="elapsed"/> seconds.</summary>
    public abstract State StateAt(double elapsed);

    /// <summary>
    /// Writes the controls after <paramref name="elapsed"/> seconds, in the order that the dynamics read them.
    /// </summary>
    public abstract void ControlsAt(double elapsed, Span<double> controls);

    /// <inheritdoc/>
    public override Pose PoseAt(double elapsed) => StateAt(elapsed).Pose;

    /// <summary>This trajectory of a frame, in the world.</summary>
    public Trajectory ToWorld(Frame frame) => frame == Frame.World ? this : new Excerpt(this, frame, 0, Duration);

    /// <summary>The part between two elapsed times.</summary>
    public Trajectory Slice(double from, double until)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(from);
        ArgumentOutOfRangeException.ThrowIfLessThan(until, from);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(until, Duration);
        return new Excerpt(this, Frame.World, from, until);
    }

    private sealed class Excerpt(Trajectory whole, Frame frame, double from, double until) : Trajectory
    {
        public override double StartTime { get; } = whole.StartTime + from + frame.Time;

        public override double Duration => until - from;

        public override MotionBounds Bounds => whole.Bounds;

        public override MotionSummary Summary => Duration == whole.Duration ? whole.Summary : base.Summary;

        public override IReadOnlyList<double> Corners =>
            whole.Corners is [] ? [] : [.. whole.Corners.Where(c => from < c && c < until).Select(c => c - from)];

        public override State StateAt(double elapsed) => whole.StateAt(from + elapsed).ToWorld(frame);

        public override Pose PoseAt(double elapsed) => frame.ToWorld(whole.PoseAt(from + elapsed));

        public override void ControlsAt(double elapsed, Span<double> controls) =>
            whole.ControlsAt(from + elapsed, controls);
    }
}
