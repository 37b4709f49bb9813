using LtlPlan.Abstraction;
using LtlPlan.Driving;

namespace LtlPlan.Cli;

/// <summary>
/// A car's states as Python has them: time, x, y, heading, speed and steering angle, with the place and the speed that
/// CommonRoad uses.
/// </summary>
internal static class CarRows
{
    private const double RowSeconds = 0.05;

    public static double[] Of(Bicycle car, State state) => Of(KsState.Of(car, state, 0), state.Time);

    public static double[] Of(KsState at, double time) =>
        [time, at.X, at.Y, at.Orientation, at.Velocity, at.SteeringAngle];

    /// <summary>Rows from the start to the end of trajectories that follow each other.</summary>
    public static IEnumerable<double[]> Along(Bicycle car, IEnumerable<Trajectory> parts) =>
        from part in parts.Index()
        let last = (int)Math.Ceiling((part.Item.Duration / RowSeconds) - 1e-6)
        from i in Enumerable.Range(0, last + 1).Skip(part.Index == 0 ? 0 : 1)
        select Of(car, part.Item.StateAt(Math.Min(i * RowSeconds, part.Item.Duration)));

    public static State StateOf(Bicycle car, double[] row) =>
        car.FromCentre(row[1], row[2], row[3], row[4], row[5], row[0]);
}
