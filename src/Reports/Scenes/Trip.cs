using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Planning;

namespace LtlPlan.Reports;

/// <summary>A drive by time. It may have no step and no query, where the start was already hopeless.</summary>
internal sealed class Trip(Drive drive, State start)
{
    private readonly double[] starts = [.. drive.Steps.Select(step => step.Trajectory.StartTime)];
    private readonly double[] asked = [.. drive.Queries.Select(query => query.StartTime)];

    public Drive Drive => drive;

    public double From => start.Time;

    public double Until { get; } = drive.Steps is [.., var last] ? last.Trajectory.End.Time : start.Time;

    /// <summary>The last query, if it found no plan.</summary>
    public HorizonResult? Failure => drive.Queries is [.., { Found: false } last] ? last : null;

    public static Trip Of(DemoResult result) => new(result.Drive, FreewayLoop.Start);

    public static Trip Of(ScenarioResult result)
    {
        var somewhere = result.Scenario.Lanelets.SelectMany(lanelet => lanelet.Left.Points).FirstOrDefault();
        return new Trip(
            result.Drive,
            result.Problem?.Start is { } s
                ? result.Drive.Car.FromCentre(
                    s.X,
                    s.Y,
                    s.Orientation,
                    s.Velocity,
                    s.SteeringAngle,
                    s.Step * result.Scenario.TimeStep
                )
                : new State(somewhere.X, somewhere.Y)
        );
    }

    /// <summary>The index of the last of some rising times that is not after a time, or 0.</summary>
    public static int IndexAt(double[] times, double time) =>
        Array.BinarySearch(times, time + 1e-9) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    public State StateAt(double time) =>
        starts is [] ? start : StateOn(drive.Steps[IndexAt(starts, time)].Trajectory, time);

    /// <summary>The query whose plan is being driven.</summary>
    public HorizonResult? QueryAt(double time) =>
        Failure is not null && time >= Until - 1e-9 ? Failure
        : drive.Queries.Count == 0 ? null
        : drive.Queries[IndexAt(asked, time)];

    private static State StateOn(Trajectory trajectory, double time) =>
        trajectory.StateAt(Math.Clamp(time - trajectory.StartTime, 0, trajectory.Duration));
}
