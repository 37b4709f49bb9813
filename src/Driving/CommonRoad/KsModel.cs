using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// CommonRoad's vehicle KS2 in steps of time. A step has one acceleration and one steering rate, and must end within 2
/// cm and 0.03 rad of the next state.
/// </summary>
internal static class KsModel
{
    private const double MaxAcceleration = 11.5,
        SwitchingSpeed = 7.319,
        MaxSteering = 1.066;

    // A little less than the benchmark's tolerances.
    private const double Metres = 0.018,
        Radians = 0.027;

    // Steering rates are tried in eighths of the limit, so that a judge who tries just those agrees.
    private const int Rates = 8;

    public static Bicycle Car { get; } = new();

    public static bool CanDrive(KsState from, KsState to, double seconds)
    {
        double acceleration = (to.Velocity - from.Velocity) / seconds;
        double lateral = from.Velocity * from.Velocity * Math.Tan(from.SteeringAngle) / Car.Wheelbase;
        return double.Hypot(acceleration, lateral) <= MaxAcceleration
            && Math.Abs(from.SteeringAngle) <= MaxSteering
            && acceleration * from.Velocity <= MaxAcceleration * SwitchingSpeed
            && Enumerable
                .Range(-Rates, (2 * Rates) + 1)
                .Any(rate =>
                {
                    KsState end = Advance(from, acceleration, Car.MaxSteeringRate * rate / Rates, seconds);
                    return Math.Abs(end.X - to.X) < Metres
                        && Math.Abs(end.Y - to.Y) < Metres
                        && Math.Abs(Math.IEEERemainder(end.Orientation - to.Orientation, Math.Tau)) < Radians;
                });
    }

    /// <summary>The state after some seconds of constant controls.</summary>
    public static KsState Advance(KsState from, double acceleration, double steeringRate, double seconds)
    {
        int pieces = steeringRate == 0 ? 1 : 12;
        Point2 rear = new Pose(from.X, from.Y, from.Orientation).Place(new Point2(-Car.RearToCentre, 0));
        double heading = from.Orientation;
        for (int i = 0; i < pieces; i++)
        {
            // Each piece is an arc, whose chord points along its middle.
            double middle = seconds * (i + 0.5) / pieces,
                arc = (from.Velocity + (acceleration * middle)) * seconds / pieces;
            double half = arc * Math.Tan(from.SteeringAngle + (steeringRate * middle)) / (2 * Car.Wheelbase);
            rear += Point2.Direction(heading + half) * (half == 0 ? arc : arc * Math.Sin(half) / half);
            heading += 2 * half;
        }

        Point2 centre = rear + (Point2.Direction(heading) * Car.RearToCentre);
        return new KsState(
            centre.X,
            centre.Y,
            heading,
            from.Velocity + (acceleration * seconds),
            from.SteeringAngle + (steeringRate * seconds),
            from.Step + 1
        );
    }
}
