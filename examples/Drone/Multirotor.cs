using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Drone;

/// <summary>
/// A point mass in space. Its velocity is in the state's first three extra coordinates, and it controls its
/// acceleration.
/// </summary>
internal sealed class Multirotor : IDynamics, ISteering, IFootprint, ICost
{
    private const double MaxAcceleration = 3;

    public int ControlCount => 3;

    public Body Body { get; } = Body.Round(radius: 0.25, height: 0.2);

    public State Derivative(in State state, ReadOnlySpan<double> controls) =>
        new(state.Extra1, state.Extra2, Time: 1)
        {
            Z = state.Extra3,
            Extra1 = controls[0],
            Extra2 = controls[1],
            Extra3 = controls[2]
        };

    public bool Allows(in State state, ReadOnlySpan<double> controls) =>
        Norm(controls[0], controls[1], controls[2]) <= MaxAcceleration;

    public Trajectory? Connect(in State start, in State target) =>
        new Hop(start, target) is { Duration: > 0, Bounds.Acceleration: <= MaxAcceleration } hop ? hop : null;

    /// <summary>Metres flown, and a little for each second in the air.</summary>
    public double Cost(Trajectory trajectory) => ((Hop)trajectory).Length + (0.1 * trajectory.Duration);

    private static double Norm(double x, double y, double z) => Math.Sqrt((x * x) + (y * y) + (z * z));

    /// <summary>A straight flight from hover to hover, along 3u² - 2u³ in the share u of its time.</summary>
    private sealed class Hop(State from, State to) : Trajectory
    {
        private readonly double dx = to.X - from.X, dy = to.Y - from.Y, dz = to.Z - from.Z;

        public double Length => Norm(dx, dy, dz);

        public override double Duration => to.Time - from.Time;

        public override MotionBounds Bounds => new(Acceleration: 6 * Length / (Duration * Duration));

        public override State StateAt(double elapsed)
        {
            double u = elapsed / Duration, done = u * u * (3 - (2 * u)), rate = 6 * u * (1 - u) / Duration;
            return new State(
                from.X + (dx * done), from.Y + (dy * done), Speed: Length * rate, Time: from.Time + elapsed)
            {
                Z = from.Z + (dz * done),
                Extra1 = dx * rate,
                Extra2 = dy * rate,
                Extra3 = dz * rate,
            };
        }

        public override void ControlsAt(double elapsed, Span<double> controls)
        {
            double push = (6 - (12 * elapsed / Duration)) / (Duration * Duration);
            (controls[0], controls[1], controls[2]) = (dx * push, dy * push, dz * push);
        }
    }
}
