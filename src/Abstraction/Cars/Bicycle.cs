using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>
/// The paper's single-track car, with time as a state. Position and speed are the front axle's, and it drives forwards.
/// The default size is that of CommonRoad's vehicle 2, a BMW 320i.
/// </summary>
/// <remarks>
/// x' = v cos(θ + δ), y' = v sin(θ + δ), θ' = v sin(δ) / l, v' = a, τ' = 1. The steering angle δ is kept as a state, so
/// that it never jumps between transitions; the controls are a and δ', in that order.
/// </remarks>
public sealed record Bicycle : IDynamics, ISteering, IFootprint, ICost
{
    /// <summary>In metres.</summary>
    public double Length { get; init; } = 4.508;

    /// <summary>In metres.</summary>
    public double Width { get; init; } = 1.610;

    /// <summary>From axle to axle, in metres.</summary>
    public double Wheelbase { get; init; } = 2.5789;

    /// <summary>From the rear axle to the middle of the footprint, in metres.</summary>
    public double RearToCentre { get; init; } = 1.4227;

    /// <summary>In radians.</summary>
    public double MaxSteering { get; init; } = 0.75;

    /// <summary>In rad/s.</summary>
    public double MaxSteeringRate { get; init; } = 0.4;

    /// <summary>In m/s².</summary>
    public double MaxAcceleration { get; init; } = 7;

    /// <summary>The limit on speed times acceleration, in W/kg.</summary>
    public double MaxPower { get; init; } = 80;

    /// <summary>The limit on the acceleration along and across the path together, and so on braking, in m/s².</summary>
    public double Friction { get; init; } = 10.5;

    /// <inheritdoc/>
    int IDynamics.ControlCount => 2;

    /// <inheritdoc/>
    Body IFootprint.Body =>
        new([
            ConvexShape.Rectangle(
                RearToCentre - Wheelbase - (Length / 2),
                -Width / 2,
                RearToCentre - Wheelbase + (Length / 2),
                Width / 2
            ),
        ]);

    /// <summary>The car as a set of parts, any of which can be replaced by a <c>with</c> expression.</summary>
    public Robot ToRobot()
    {
        double[] sizes = [Length, Width, Wheelbase, MaxSteering, MaxSteeringRate, MaxAcceleration, MaxPower, Friction];
        return
            sizes.All(size => size > 0 && double.IsFinite(size)) && MaxSteering < 1.5 && double.IsFinite(RearToCentre)
            ? new Robot(this, this, this, this, new BicycleSampler(this))
            : throw new ArgumentException(
                "A bicycle's sizes and limits must be positive, and its steering below 1.5 rad."
            );
    }

    /// <summary>
    /// The state of a car whose footprint has its middle at a point, with the speed of its rear axle.
    /// </summary>
    public State FromCentre(double x, double y, double heading, double rearSpeed, double steering = 0, double time = 0)
    {
        Point2 front = new Pose(x, y, heading).Place(new Point2(Wheelbase - RearToCentre, 0));
        return new State(front.X, front.Y, heading, rearSpeed / Math.Cos(steering), steering, time);
    }

    /// <summary>The middle of the footprint.</summary>
    public Point2 Centre(in Pose pose) => pose.Place(new Point2(RearToCentre - Wheelbase, 0));

    /// <inheritdoc/>
    public State Derivative(in State state, ReadOnlySpan<double> controls)
    {
        Point2 velocity = Point2.Direction(state.Heading + state.Steering) * state.Speed;
        return new State(
            velocity.X,
            velocity.Y,
            state.Speed * Math.Sin(state.Steering) / Wheelbase,
            controls[0],
            controls[1],
            1
        );
    }

    /// <inheritdoc/>
    public bool Allows(in State state, ReadOnlySpan<double> controls) =>
        state.Speed >= -1e-9
        && Math.Abs(state.Steering) <= MaxSteering
        && Load(state.Speed, controls[0], Lateral(state), controls[1]) <= 1;

    /// <inheritdoc/>
    public Trajectory? Connect(in State start, in State target) => BicycleTrajectory.Between(this, start, target);

    /// <summary>The duration plus discomfort: the integral of 1 + (a² + lateral a² + lateral jerk² / 4) / 8.</summary>
    public double Cost(Trajectory trajectory)
    {
        Span<double> controls = stackalloc double[2];
        double discomfort = 0;
        foreach (var (at, weight) in Quadrature)
        {
            State state = trajectory.StateAt(at * trajectory.Duration);
            trajectory.ControlsAt(at * trajectory.Duration, controls);
            double lateral = Lateral(state),
                jerk = state.Speed * state.Speed * controls[1] / Wheelbase;
            discomfort += weight * ((controls[0] * controls[0]) + (lateral * lateral) + (jerk * jerk / 4));
        }

        return trajectory.Duration * (1 + (discomfort / 8));
    }

    /// <summary>The largest share of any limit on the controls that is in use.</summary>
    internal double Load(double speed, double acceleration, double lateral, double steeringRate) =>
        double.MaxNative(
            double.MaxNative(
                Math.Abs(steeringRate) / MaxSteeringRate,
                Math.Sqrt((acceleration * acceleration) + (lateral * lateral)) / Friction
            ),
            double.MaxNative(acceleration / MaxAcceleration, acceleration * speed / MaxPower)
        );

    /// <summary>Gauss and Legendre's four points on [0, 1].</summary>
    private static (double At, double Weight)[] Quadrature { get; } =
    [
        (0.0694318442, 0.1739274226),
        (0.3300094782, 0.3260725774),
        (0.6699905218, 0.3260725774),
        (0.9305681558, 0.1739274226),
    ];

    private double Lateral(in State state) => state.Speed * state.Speed * Math.Sin(state.Steering) / Wheelbase;
}
