using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>What a car does for a while: make for an offset from its path, and change its speed.</summary>
/// <param name="Offset">To the left of the path, in metres.</param>
/// <param name="Acceleration">
/// In m/s², as far as the car's limits allow; null to keep the <see cref="Pacer"/>'s pace.
/// </param>
/// <param name="IsRash">Whether it keeps that acceleration even where a bend ahead calls for less.</param>
internal readonly record struct Manoeuvre(double Offset, double? Acceleration, bool IsRash = false);

/// <summary>
/// Drives manoeuvres along a path by feedback, within the car's limits, so that each gives a motion from any state.
/// Lengths along the path are those of the footprint's middle.
/// </summary>
/// <param name="car">The car.</param>
/// <param name="path">The path.</param>
/// <param name="pacer">The pace.</param>
/// <param name="controlStep">The controls change only at multiples of this many seconds.</param>
internal sealed class LaneKeeping(Bicycle car, ReferencePath path, Pacer pacer, double controlStep)
{
    /// <summary>The usual control step, in seconds.</summary>
    public const double ControlStep = 0.1;

    // The share of each limit that is used, since limits are checked at the knots alone, and that of friction
    // which steering may take.
    private const double Margin = 0.95,
        Cornering = 0.88;

    // An offset is steered out over about this many metres, and seconds of driving: any less, and the wheels lag.
    private const double ReachMetres = 4,
        ReachSeconds = 0.85;

    // Per reach: the heading that each metre of offset asks for, and the curvature that each radian of heading does.
    private const double OffsetGain = 1.1,
        HeadingGain = 3;

    // The most heading (rad), sideways speed (m/s), acceleration (m/s²) and jerk (m/s³) of a change of offset.
    private const double MaxSlant = 0.5,
        MaxDrift = 2.8,
        MaxSwerve = 4,
        MaxJerk = 25;

    // The path's bend is averaged over this many metres, and seconds of driving, to each side.
    private const double PreviewMetres = 0.5,
        PreviewSeconds = 0.3;

    // A car below this speed (m/s) that gains less than this (m/s²) stands.
    private const double Creep = 0.03,
        Nudge = 0.1;

    private readonly List<Knot> knots = [];

    /// <summary>The motion of a manoeuvre up to a time.</summary>
    public Rollout Follow(in State start, double s, Manoeuvre manoeuvre, double until) =>
        Roll(start, s, manoeuvre, until, toStandstill: false);

    /// <summary>Braking as hard as the car can, until it stands and a time has come.</summary>
    public Rollout Stop(in State start, double s, double offset, double until = double.MinValue) =>
        Roll(start, s, new Manoeuvre(offset, -car.Friction), until, toStandstill: true);

    /// <summary>The state at a length and an offset, with the wheels set for the bend.</summary>
    public State Parallel(double s, double offset, double speed, double time)
    {
        double rearS = s - car.RearToCentre,
            steering = Math.Atan(car.Wheelbase * ReferencePath.Beside(path.Curvature(rearS), offset));
        Point2 front = path.At(rearS).Place(new Point2(car.Wheelbase, offset));
        return new State(front.X, front.Y, path.Heading(rearS), speed / Math.Cos(steering), steering, time);
    }

    private Rollout Roll(in State start, double s, Manoeuvre manoeuvre, double until, bool toStandstill)
    {
        const double Rounding = 1e-6;
        var knot = Knot.Of(car, start);
        var (rearS, offset) = path.Project(knot.Rear.Position, s - car.RearToCentre);
        knots.Clear();
        do
        {
            double next = controlStep * (Math.Floor((knot.Time + Rounding) / controlStep) + 1);
            double seconds = (toStandstill || next < until - Rounding ? next : until) - knot.Time;
            double wanted = pacer.For(manoeuvre, knot.Time, rearS + car.RearToCentre, knot.Speed);
            knot = knot with { SteeringRate = SteeringRate(knot, rearS, offset, manoeuvre.Offset, seconds) };
            knot = knot with { Acceleration = Limited(knot, wanted, seconds) };
            knots.Add(knot);
            knot = knot.After(seconds, car.Wheelbase);
            (rearS, offset) = path.Project(knot.Rear.Position, rearS + (knot.Speed * seconds));
        } while (knot.Time < until - Rounding || (toStandstill && knot.Speed > 0));

        knots.Add(knot);
        return new Rollout(car, [.. knots], rearS + car.RearToCentre);
    }

    /// <summary>The rate that brings the wheels nearest to the path's bend, corrected for heading and offset.</summary>
    private double SteeringRate(in Knot knot, double rearS, double offset, double wanted, double seconds)
    {
        double speed = knot.Speed,
            squared = (speed * speed) + 1e-3,
            reach = (ReachMetres + (ReachSeconds * speed)) * Math.Sqrt(controlStep / ControlStep),
            preview = PreviewMetres + (PreviewSeconds * speed),
            ahead = rearS + (speed * seconds);
        double before = path.Heading(ahead - preview),
            after = path.Heading(ahead + preview),
            bend = (after - before) / (2 * preview);
        double askew = knot.Heading - ((before + (4 * path.Heading(ahead)) + after) / 6) + (bend * speed * seconds);
        askew -= Math.Tau * Math.Round(askew / Math.Tau);

        double slant = Within(OffsetGain * (wanted - offset) / reach, Math.Min(MaxSlant, MaxDrift / speed));
        double correction = Within(HeadingGain * (slant - askew) / reach, MaxSwerve / squared);
        double grip = Cornering * car.Friction * Math.Cos(knot.Steering) / squared;
        double steering = Math.Atan(car.Wheelbase * Within(ReferencePath.Beside(bend, offset) + correction, grip));
        return Within(
            (Within(steering, car.MaxSteering) - knot.Steering) / seconds,
            Math.Min(Margin * car.MaxSteeringRate, MaxJerk * car.Wheelbase / squared)
        );
    }

    /// <summary>The acceleration nearest to a wanted one that the engine, the tyres and a standstill allow.</summary>
    private double Limited(in Knot knot, double wanted, double seconds)
    {
        var (scale, swing) = knot.Front();
        double fastest = scale * (knot.Speed + (Math.Clamp(wanted, 0, car.MaxAcceleration) * seconds)),
            steering = Math.Abs(knot.Steering) + (Math.Abs(knot.SteeringRate) * seconds),
            lateral = fastest * fastest * Math.Sin(steering) / car.Wheelbase,
            friction = Margin * car.Friction;
        double grip = Math.Sqrt(Math.Max(0, (friction * friction) - (lateral * lateral))),
            engine = Margin * Math.Min(car.MaxAcceleration, car.MaxPower / fastest);

        // A car that is already past its grip must still be able to slow down.
        double front = Math.Clamp((scale * wanted) + swing, -Math.Max(grip, 1), Math.Min(grip, engine));
        double acceleration = Math.Min((front - swing) / scale, Math.Max(0, Pacer.TopSpeed - knot.Speed) / seconds);
        return acceleration < Nudge && knot.Speed + (acceleration * seconds) < Creep
            ? -knot.Speed / seconds
            : acceleration;
    }

    private static double Within(double value, double limit) => double.ClampNative(value, -limit, limit);
}
