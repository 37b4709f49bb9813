using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>Another vehicle or a person at one instant, as a rectangle.</summary>
/// <param name="Id">The same at every instant.</param>
/// <param name="Time">In seconds.</param>
/// <param name="Pose">The rectangle's middle, and the way that it faces.</param>
/// <param name="Speed">Along that way, in m/s.</param>
/// <param name="Length">In metres.</param>
/// <param name="Width">In metres.</param>
public readonly record struct RoadUser(string Id, double Time, Pose Pose, double Speed, double Length, double Width)
{
    internal ConvexShape Footprint => Zone(-Length / 2, Length / 2, Width / 2);

    /// <summary>What moves with a road user through its states, from the last one that is not after a time.</summary>
    internal static Region Moving(RoadUser[] track, double from, Func<RoadUser, ConvexShape> shape) =>
        Region.Moving(
            track
                .Skip(Math.Max(0, Array.FindLastIndex(track, state => state.Time <= from)))
                .Select(state => new Keyframe(state.Time, shape(state)))
        );

    /// <summary>The rectangle between two distances ahead of its middle, and out to a distance at each side.</summary>
    internal ConvexShape Zone(double back, double front, double side) =>
        new([
            Pose.Place(new(back, -side)),
            Pose.Place(new(front, -side)),
            Pose.Place(new(front, side)),
            Pose.Place(new(back, side)),
        ]);
}

/// <summary>Says where another road user will be.</summary>
public interface IPredictor
{
    /// <summary>
    /// Its states after the last that was seen, in order of time. It is taken to move in straight lines between them,
    /// and to be gone after the last. To allow for doubt, make later states longer and wider.
    /// </summary>
    /// <param name="seen">Its states in the last few seconds, oldest first; at least one.</param>
    /// <param name="seconds">How far ahead of the last of those the planner looks.</param>
    IEnumerable<RoadUser> Predict(IReadOnlyList<RoadUser> seen, double seconds);
}

/// <summary>How to drive with no knowledge of the future.</summary>
public sealed record LiveSettings
{
    internal const double DefaultPeriod = 0.1,
        MinPeriod = 0.01,
        MaxPeriod = 10;

    /// <summary>
    /// The seconds from one query to the next, from 0.01 to 10. The default is 0.1, or a scenario's time step if that
    /// is longer.
    /// </summary>
    /// <exception cref="InputException">It is out of that range.</exception>
    public double? Period
    {
        get;
        init =>
            field = value is null or (>= MinPeriod and <= MaxPeriod)
                ? value
                : throw new InputException(
                    FormattableString.Invariant(
                        $"the period must be from {MinPeriod} to {MaxPeriod} seconds, not {value}"
                    )
                );
    }

    /// <summary>The prediction. By default a road user follows its lane, and what it covers widens with time.</summary>
    public IPredictor? Predictor { get; init; }
}
