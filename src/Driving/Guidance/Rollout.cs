using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>A state of the rear axle, and the controls that are held from then on.</summary>
internal readonly record struct Knot(double Time, Pose Rear, double Heading, double Speed, double Steering)
{
    /// <summary>Of the rear axle, in m/s².</summary>
    public double Acceleration { get; init; }

    public double SteeringRate { get; init; }

    public static Knot Of(Bicycle car, in State state)
    {
        Pose front = state.Pose;
        return new Knot(
            state.Time,
            front with
            {
                Position = front.Place(new Point2(-car.Wheelbase, 0)),
            },
            state.Heading,
            Math.Max(0, state.Speed * Math.Cos(state.Steering)),
            state.Steering
        );
    }

    /// <summary>
    /// The state some seconds on, by Simpson's rule. Over a control step that is right to micrometres.
    /// </summary>
    public Knot After(double seconds, double wheelbase)
    {
        double v1 = Speed + (Acceleration * seconds / 2),
            v2 = Speed + (Acceleration * seconds);
        double turn0 = Speed * Math.Tan(Steering),
            turn1 = v1 * Math.Tan(Steering + (SteeringRate * seconds / 2)),
            turn2 = v2 * Math.Tan(Steering + (SteeringRate * seconds));
        double heading = Heading + (seconds * (turn0 + (4 * turn1) + turn2) / (6 * wheelbase));
        Point2 middle = Point2.Direction(Heading + (seconds * ((5 * turn0) + (8 * turn1) - turn2) / (24 * wheelbase))),
            last = Point2.Direction(heading);
        Point2 moved = ((Rear.Direction * Speed) + (middle * (4 * v1)) + (last * v2)) * (seconds / 6);
        return this with
        {
            Time = Time + seconds,
            Rear = new Pose(Rear.Position + moved, last),
            Heading = heading,
            Speed = v2 < 1e-12 ? 0 : v2,
            Steering = Steering + (SteeringRate * seconds),
        };
    }

    /// <summary>The front axle's acceleration is <c>Scale</c> times the rear's, plus <c>Swing</c>.</summary>
    public (double Scale, double Swing) Front()
    {
        var (sin, cos) = Math.SinCos(Steering);
        return (1 / cos, Speed * SteeringRate * sin / (cos * cos));
    }
}

/// <summary>The motion of a car that holds its acceleration and steering rate from each knot to the next.</summary>
internal sealed class Rollout(Bicycle car, Knot[] knots, double endS) : Trajectory
{
    private (MotionBounds Bounds, MotionSummary Summary)? extremes;

    /// <summary>Where along its path the car ends.</summary>
    public double EndS => endS;

    public override double StartTime => knots[0].Time;

    public override double Duration => knots[^1].Time - knots[0].Time;

    public override MotionBounds Bounds => (extremes ??= Measure()).Bounds;

    public override MotionSummary Summary => (extremes ??= Measure()).Summary;

    public override Pose PoseAt(double elapsed) => FrontOf(At(elapsed).Rear);

    public override State StateAt(double elapsed)
    {
        Knot now = At(elapsed);
        Point2 front = FrontOf(now.Rear).Position;
        return new State(front.X, front.Y, now.Heading, now.Speed / Math.Cos(now.Steering), now.Steering, now.Time);
    }

    public override void ControlsAt(double elapsed, Span<double> controls)
    {
        Knot now = At(elapsed);
        var (scale, swing) = now.Front();
        (controls[0], controls[1]) = ((scale * now.Acceleration) + swing, now.SteeringRate);
    }

    private Pose FrontOf(in Pose rear) => rear with { Position = rear.Position + (rear.Direction * car.Wheelbase) };

    private Knot At(double elapsed)
    {
        const double Rounding = 1e-9;
        double time = StartTime + elapsed;

        // Knots are evenly spaced but for the first and the last, so the guess is off by one at most.
        int k = Math.Clamp((int)(elapsed / Duration * (knots.Length - 1)) + 1, 0, knots.Length - 1);
        for (k = Math.Min(k + 1, knots.Length - 1); k > 0 && knots[k].Time > time + Rounding; k--) { }

        return time - knots[k].Time < Rounding ? knots[k] : knots[k].After(time - knots[k].Time, car.Wheelbase);
    }

    private (MotionBounds, MotionSummary) Measure()
    {
        double rear = 0,
            yawRate = 0,
            yawAcceleration = 0;
        Interval speeds = Interval.None,
            accelerations = Interval.None;
        for (int k = 0; k < knots.Length; k++)
        {
            ref readonly Knot knot = ref knots[k],
                next = ref knots[Math.Min(k + 1, knots.Length - 1)];
            double speed = Math.Max(knot.Speed, next.Speed),
                tan = Math.Tan(Math.Max(Math.Abs(knot.Steering), Math.Abs(next.Steering))),
                change = Math.Abs(knot.Acceleration),
                turning = speed * tan / car.Wheelbase;
            double swerving = (change * tan) + (speed * (1 + (tan * tan)) * Math.Abs(knot.SteeringRate));
            rear = Math.Max(rear, change + (speed * turning));
            (yawRate, yawAcceleration) = (
                Math.Max(yawRate, turning),
                Math.Max(yawAcceleration, swerving / car.Wheelbase)
            );

            var (scale, swing) = knot.Front();
            double front = (scale * knot.Acceleration) + swing;
            speeds = speeds.Join(new Interval(scale * knot.Speed, scale * knot.Speed));
            accelerations = accelerations.Join(new Interval(front, front));
        }

        return (
            new MotionBounds(
                rear + (car.Wheelbase * (yawAcceleration + (yawRate * yawRate))),
                yawRate,
                yawAcceleration
            ),
            new MotionSummary((float)speeds.Min, (float)speeds.Max, (float)accelerations.Min, (float)accelerations.Max)
        );
    }
}
