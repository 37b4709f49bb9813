using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>
/// The bicycle's steering function. The rear axle follows a <see cref="Quintic"/> over the chord between its ends, at a
/// <see cref="Pace"/>. That matches position, heading, steering and speed at both ends in closed form, down to
/// standstill.
/// </summary>
internal sealed class BicycleTrajectory : Trajectory
{
    // Steeper ends than this, about 63 degrees from the chord, make the graph over the chord a poor curve.
    private const double MinAlignment = 0.45;

    private readonly Curve curve;
    private readonly double startHeading,
        startSlope;

    private BicycleTrajectory(in Curve curve, in State start, double seconds, MotionSummary summary)
    {
        this.curve = curve;
        (startHeading, startSlope) = (start.Heading, curve.Path.First(0));
        (StartTime, Duration, Summary) = (start.Time, seconds, summary);
    }

    public override double StartTime { get; }

    public override double Duration { get; }

    public override MotionSummary Summary { get; }

    public override MotionBounds Bounds
    {
        get
        {
            var (first, second, third) = curve.Path.Bounds();
            double rate = curve.Pace.MaxRate,
                change = curve.Pace.MaxAcceleration;
            double yawRate = second * rate;
            double yawAcceleration =
                ((third + (Math.Min(0.65, 2 * first) * second * second)) * rate * rate) + (second * change);
            double rear = curve.Chord * double.Hypot(change, (first * change) + (second * rate * rate));
            return new MotionBounds(
                rear + (curve.Wheelbase * (yawAcceleration + (yawRate * yawRate))),
                yawRate,
                yawAcceleration
            );
        }
    }

    public static Trajectory? Between(Bicycle car, in State start, in State target)
    {
        double seconds = target.Time - start.Time;
        if (
            !(seconds > 0 && start.Speed >= 0 && target.Speed >= 0)
            || Math.Abs(target.Steering - start.Steering) > car.MaxSteeringRate * seconds
            || Math.Max(Math.Abs(start.Steering), Math.Abs(target.Steering)) > car.MaxSteering
        )
        {
            return null;
        }

        Point2 heading0 = Point2.Direction(start.Heading),
            heading1 = Point2.Direction(target.Heading);
        Point2 rear = start.Position - (heading0 * car.Wheelbase),
            chord = target.Position - (heading1 * car.Wheelbase) - rear;
        double length = chord.Length;
        if (length < 1e-7)
        {
            bool stands = start.Speed + target.Speed < 1e-9 && (heading0 - heading1).Length < 1e-8;
            return stands ? new Standstill(start, target.Steering, seconds) : null;
        }

        chord *= 1 / length;
        double cos0 = chord.Dot(heading0),
            cos1 = chord.Dot(heading1);
        if (!(cos0 >= MinAlignment && cos1 >= MinAlignment))
        {
            return null;
        }

        Point2 wheel0 = Point2.Direction(start.Steering),
            wheel1 = Point2.Direction(target.Steering);
        double Bend(Point2 wheel, double cos) => wheel.Y / wheel.X * length / (car.Wheelbase * cos * cos * cos);
        double Rate(double speed, Point2 wheel, double cos) => speed < 1e-9 ? 0 : speed * wheel.X * cos / length;
        var curve = new Curve(
            new Pose(rear, chord),
            length,
            car.Wheelbase,
            new Quintic(
                chord.Cross(heading0) / cos0,
                Bend(wheel0, cos0),
                chord.Cross(heading1) / cos1,
                Bend(wheel1, cos1)
            ),
            new Pace(Rate(start.Speed, wheel0, cos0), Rate(target.Speed, wheel1, cos1), seconds)
        );
        if (!curve.Pace.GoesForward)
        {
            return null;
        }

        // The loads are smooth, so samples with a margin bound them. Close to a limit, more samples need less margin.
        double load = curve.PeakLoad(car, 16, out MotionSummary summary);
        if (!(load <= 0.85 || (load <= 0.99 && curve.PeakLoad(car, 96, out summary) <= 0.99)))
        {
            return null;
        }

        return new BicycleTrajectory(curve, start, seconds, curve.Pace.Waits(seconds) ? summary.With(0, 0) : summary);
    }

    public override Pose PoseAt(double elapsed) => curve.PoseAt(curve.Pace.At(elapsed).U);

    public override State StateAt(double elapsed)
    {
        var progress = curve.Pace.At(elapsed);
        Point2 front = curve.PoseAt(progress.U).Position;
        Instant now = curve.At(progress);
        double slope = curve.Path.First(progress.U);
        double turned = Math.Atan2(slope - startSlope, 1 + (slope * startSlope));
        return new State(
            front.X,
            front.Y,
            startHeading + turned,
            now.Speed,
            Math.Atan(now.TanSteering),
            StartTime + elapsed
        );
    }

    public override void ControlsAt(double elapsed, Span<double> controls)
    {
        Instant now = curve.At(curve.Pace.At(elapsed));
        (controls[0], controls[1]) = (now.Acceleration, now.SteeringRate);
    }

    private readonly record struct Instant(
        double Speed,
        double Acceleration,
        double Lateral,
        double TanSteering,
        double SteeringRate
    );

    private readonly record struct Curve(Pose Origin, double Chord, double Wheelbase, Quintic Path, Pace Pace)
    {
        public Pose PoseAt(double u)
        {
            var tangent = new Point2(1, Path.First(u));
            Point2 heading = Origin.Turn(tangent * (1 / tangent.Length));
            return new Pose(Origin.Place(new Point2(u, Path.Value(u)) * Chord) + (heading * Wheelbase), heading);
        }

        public Instant At((double U, double Rate, double Acceleration) progress)
        {
            var (u, rate, change) = progress;
            double first = Path.First(u),
                second = Path.Second(u);
            double stretch = Math.Sqrt(1 + (first * first)),
                shrink = 1 / stretch;
            double scale = Wheelbase / Chord * shrink * shrink * shrink;
            double tan = second * scale;
            double tanRate = (Path.Third(u) - (3 * first * second * second * shrink * shrink)) * scale * rate;
            double secant = Math.Sqrt(1 + (tan * tan)),
                cos = 1 / secant;
            double rear = Chord * rate * stretch;
            double rearChange = Chord * ((change * stretch) + (rate * rate * first * second * shrink));
            return new Instant(
                rear * secant,
                (rearChange * secant) + (rear * tan * tanRate * cos),
                rear * rear * secant * tan / Wheelbase,
                tan,
                tanRate * cos * cos
            );
        }

        /// <summary>The largest share of a limit at evenly spaced samples. It gives up once past 1.</summary>
        public double PeakLoad(Bicycle car, int steps, out MotionSummary summary)
        {
            double peak = 0,
                perTan = 1 / Math.Tan(car.MaxSteering);
            summary = MotionSummary.None;
            for (int i = 0; i <= steps && peak <= 1; i++)
            {
                Instant now = At(Pace.AtShare((double)i / steps));
                double load = car.Load(now.Speed, now.Acceleration, now.Lateral, now.SteeringRate);
                peak = Math.Max(peak, Math.Max(load, Math.Abs(now.TanSteering) * perTan));
                summary = summary.With(now.Speed, now.Acceleration);
            }

            return peak;
        }
    }

    /// <summary>Waiting, while the wheels may turn.</summary>
    private sealed class Standstill(State start, double endSteering, double seconds) : Trajectory
    {
        public override double Duration => seconds;

        public override MotionBounds Bounds => default;

        public override MotionSummary Summary => default;

        public override State StateAt(double elapsed) =>
            start with
            {
                Steering = double.Lerp(start.Steering, endSteering, elapsed / seconds),
                Time = start.Time + elapsed,
            };

        public override void ControlsAt(double elapsed, Span<double> controls) =>
            (controls[0], controls[1]) = (0, (endSteering - start.Steering) / seconds);
    }
}
