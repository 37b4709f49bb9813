using System.Diagnostics;
using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>What a <see cref="Driver"/> will do next.</summary>
/// <param name="Trajectory">
/// The motion to follow until the next query: the plan and then a stop, or where there is no plan, braking. It lasts at
/// least one period, and ends at a standstill.
/// </param>
/// <param name="Query">The plan, or the reason why none keeps the hard rules.</param>
public sealed record DriverPlan(Trajectory Trajectory, HorizonResult Query);

/// <summary>
/// Drives a car live, for a simulator of your own: it takes the car's state and what the car sees, and gives the next
/// trajectory. It advances its rules by what was really driven. One serves one drive, on one thread.
/// </summary>
public sealed class Driver : IDisposable
{
    // Ways to brake are compared over this many seconds, in this many parts.
    private const double BrakingSeconds = 3;
    private const int BrakingParts = 12;

    private readonly Planner planner;
    private readonly bool ownsPlanner;
    private readonly Course course;
    private readonly Lookout lookout;
    private DriverPlan? last;

    /// <summary>
    /// A driver for a scenario's planning problem. It reads the lanelets, the lights, the static obstacles and the
    /// goal, and none of the moving obstacles.
    /// </summary>
    /// <exception cref="InputException">
    /// There is no such problem, no way to its goal, or a rule cannot be used.
    /// </exception>
    public Driver(Roadmap roadmap, Scenario scenario, ScenarioSettings? settings = null)
        : this(ScenarioPlanner.NewPlanner(roadmap, settings ??= new()), scenario, settings) => ownsPlanner = true;

    internal Driver(Planner planner, Course course, LiveSettings live, double timeStep = 0)
    {
        (this.planner, this.course, Pilot) = (planner, course, new Pilot(planner, Outlook.Live));
        Period = live.Period ?? Math.Max(LiveSettings.DefaultPeriod, timeStep);
        lookout = new Lookout(course, live.Predictor ?? new LanePredictor(course));
        planner.Reset();
    }

    private Driver(Planner planner, Scenario scenario, ScenarioSettings settings)
        : this(
            planner,
            ScenarioPlanner.LiveCourse(planner, scenario, settings),
            settings.Live ?? new(),
            scenario.TimeStep
        )
    { }

    /// <summary>The seconds after which the next query is expected. Until then the car keeps a way to stop.</summary>
    public double Period { get; }

    internal Pilot Pilot { get; }

    /// <summary>Is told of each letter that the car has completed.</summary>
    internal Action<HorizonStep>? Completed { get; init; }

    /// <summary>Plans from where the car is now. The result does not depend on the machine's speed.</summary>
    /// <param name="state">The car's state, later than the last. It need not lie on the last trajectory.</param>
    /// <param name="seen">
    /// The latest state of each road user in sight, and any others since the last query. One that is left out is gone.
    /// </param>
    /// <param name="cancellation">Stops the query.</param>
    /// <exception cref="InputException">A state is not finite, or its time is out of order.</exception>
    public DriverPlan Next(State state, IEnumerable<RoadUser> seen, CancellationToken cancellation = default)
    {
        long began = Stopwatch.GetTimestamp();
        Arrive(state, seen, ends: false);
        Forecast forecast = lookout.Predict(state, course.Locate(state));
        Scene scene = course.SceneAmong(forecast.Tracks, state.Time);
        var goal = new LaneGoal(course, state, scene)
        {
            LastResort = (state.Time + Period, Region.Union(forecast.Stopped, course.Fixtures, course.OffRoad)),
        };
        Manoeuvre? held = Pilot.Intent.Before(state.Time);
        HorizonResult query = Pilot.Plan(state, scene, goal, cancellation);
        var way = new Chain(query.Found ? query.Steps.Select(step => step.Trajectory) : [Braking(state, goal, held)]);
        var (s, offset) = goal.Locate(way.End.Pose);
        var whole = new Chain(way, course.Keeping.Stop(way.End, s, offset, state.Time + Period));
        return last = new DriverPlan(whole, query.Since(began));
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        if (ownsPlanner)
        {
            planner.Dispose();
        }
    }

    /// <summary>Advances the rules by the motion up to a state, among the road users as they were seen.</summary>
    internal void Arrive(State state, IEnumerable<RoadUser> seen, bool ends)
    {
        double since = last?.Trajectory.StartTime ?? double.MinValue;
        if (!double.IsFinite(state.X + state.Y + state.Heading + state.Speed + state.Steering + state.Time))
        {
            throw new InputException($"the car's state ({state}) is not finite");
        }

        if (state.Time < since + DrivenWord.Instant)
        {
            throw new InputException($"the car's state ({state}) is no later than at the last query");
        }

        if (state.Time > course.Until)
        {
            throw new InputException(
                $"the car's state ({state}) is past the limit of {ScenarioDrive.MaxSeconds} s for a drive"
            );
        }

        lookout.See(seen, state.Time, since - planner.Word.LetterSeconds);
        if (last is not null)
        {
            Trajectory driven = Strayed.From(last.Trajectory, state);
            planner
                .Record(driven, course.SceneAmong(lookout.Past, since), last.Query, ends)
                .ForEach(step => Completed?.Invoke(step));
        }
    }

    /// <summary>
    /// The way to brake that stays clear of hazards for longest. Braking fully along the last manoeuvre was checked by
    /// the query before; any other way must itself leave a way to stop.
    /// </summary>
    private Rollout Braking(State state, LaneGoal goal, Manoeuvre? held)
    {
        double own = goal.Locate(state.Pose).Offset,
            aim = held?.Offset ?? own,
            until = state.Time + Math.Max(BrakingSeconds, Period);
        int ClearParts(Rollout way) =>
            Enumerable
                .Range(0, BrakingParts)
                .TakeWhile(i =>
                    goal.IsClear(
                        way.Slice(
                            way.Duration * i / BrakingParts,
                            Math.Min(way.Duration, way.Duration * (i + 1) / BrakingParts)
                        )
                    )
                )
                .Count();
        IEnumerable<Rollout> others =
            from braking in new[] { course.Car.Friction, Pacer.FirmBraking, 1 }
            from offset in new[] { aim, goal.LaneAt(goal.StartS, own), own }
            let way = course.Keeping.Follow(state, goal.StartS, new(offset, -braking), until)
            where goal.LeavesWayToStop(way, offset)
            select way;
        return others.Prepend(course.Keeping.Stop(state, goal.StartS, aim, until)).MaxBy(ClearParts)!;
    }
}
