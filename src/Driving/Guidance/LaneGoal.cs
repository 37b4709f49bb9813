using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// Guides one query along a course: in the middle of a lane, best the path's own, and at the course's pace.
/// </summary>
internal sealed class LaneGoal : Goal
{
    /// <summary>How far the roadmap's plans are taken to reach, in seconds.</summary>
    public const double RoadmapHorizon = 6;

    // A plan may end where the car can stop at once, or after driving on for this many seconds.
    private const double Delay = 2;

    // What a roadmap's vertex costs per metre ahead of or behind the pace, per m/s off it, per metre off a lane's
    // middle, per lane beside the path, and per metre that its heading leads aside within a second or so.
    private const double LagCost = 0.75,
        SpeedCost = 1.5,
        OffCentreCost = 4,
        LanesCost = 7.5,
        AskewCost = 2;

    // The accelerations, in m/s², of the intentions that follow those at the course's pace.
    private static readonly double[] OtherPaces = [-1, -2.5, 0, -5, 2.5, -8];

    private readonly State start;
    private readonly Region obstacles,
        hazards;

    public LaneGoal(Course course, State start, Scene scene)
    {
        (Course, this.start, StartS, obstacles) = (course, start, course.Locate(start), course.ObstaclesIn(scene));
        hazards = Region.Union(obstacles, course.OffRoad);
    }

    public Course Course { get; }

    /// <summary>Where the query's start is along the path.</summary>
    public double StartS { get; }

    /// <summary>When the next query can first change course, and what a stop from there must keep clear of.</summary>
    public (double Time, Region Hazards)? LastResort { get; init; }

    public override IEnumerable<State> Targets =>
        field ??= [.. Course.Targets(Pace, start.Time, start.Time + RoadmapHorizon)];

    internal override bool IsEndless => Course.Goals is null;

    private ReferencePath Path => Course.Path;

    private SpeedProfile Pace =>
        field ??= new(start.Time, StartS, start.Speed * Math.Cos(start.Steering), 2 * RoadmapHorizon, Course.Pacer.At);

    public override double CostAt(in State state)
    {
        Bicycle car = Course.Car;
        Pose pose = state.Pose;
        var (s, offset) = Locate(pose);
        var (wantedS, wantedSpeed) = Pace.At(state.Time);
        double width = Path.Width(s),
            askew = (pose.Direction - Path.At(s - car.RearToCentre).Direction).Length * (car.Length + state.Speed);
        double overSteer =
            (state.Steering - (car.Wheelbase * Path.Curvature(s)))
            * (car.Wheelbase + (state.Speed * state.Speed / car.Wheelbase));
        return (2 * LagCost * Huber((s - wantedS) / 2))
            + (SpeedCost * Huber(state.Speed - wantedSpeed))
            + (LanesCost * Course.LaneCost * Math.Abs(offset) / width)
            + (OffCentreCost * Huber(offset - LaneAt(s, offset)))
            + (AskewCost * (askew + Huber(askew)))
            + Math.Abs(overSteer)
            + Huber(overSteer);
    }

    /// <summary>
    /// The three nearest lanes at the course's pace, the one that stays clear longest first, then other paces.
    /// </summary>
    public override IEnumerable<State> Intentions(State start, double seconds)
    {
        double lane = LaneAt(StartS, Locate(start.Pose).Offset),
            inward = lane > 0 ? -Path.Width(StartS) : Path.Width(StartS);
        State Intention(double offset, double? acceleration)
        {
            Rollout way = Course.Keeping.Follow(start, StartS, new(lane, acceleration), start.Time + seconds);
            State end = way.End;
            return Course.Keeping.Parallel(way.EndS, offset, end.Speed * Math.Cos(end.Steering), end.Time);
        }

        return new[] { lane, lane + inward, lane - inward }
            .Where(offset => offset == lane || HasRoad(StartS, offset, start.Time))
            .Select(offset => Intention(offset, null))
            .OrderByDescending(intention => ClearSteps(start, intention, (int)(RoadmapHorizon / Delay)))
            .Concat(OtherPaces.Select(acceleration => Intention(lane, acceleration)))
            .Distinct();
    }

    public override State? After(State intention, double seconds)
    {
        var (s, offset) = Locate(intention.Pose);
        var (from, to) = (Pace.At(intention.Time), Pace.At(intention.Time + seconds));
        double speed = Math.Max(0, intention.Speed + to.Speed - from.Speed),
            metres = (intention.Speed + speed) * seconds / 2;
        return Course.Keeping.Parallel(s + metres, LaneAt(s, offset), speed, intention.Time + seconds);
    }

    /// <summary>True if the car can brake to a standstill clear of all hazards, at once or after driving on.</summary>
    public override bool CanEnd(in State state) => CanEnd(state, Locate(state.Pose).S, isAtGoal: false);

    /// <summary>
    /// The same, where the road does not count once the goal is met, since many maps end just past it.
    /// </summary>
    public bool CanEnd(State state, double s, bool isAtGoal)
    {
        Region avoided = isAtGoal ? obstacles : hazards;
        double offset = Path.Project(Course.Car.Centre(state.Pose), s).Offset;
        bool DrivesOn(double? acceleration) =>
            Course.Keeping.Follow(state, s, new(offset, acceleration), state.Time + Delay) is var way
            && IsClear(way, avoided)
            && IsClear(Course.Keeping.Stop(way.End, way.EndS, offset), avoided);
        return IsClear(Course.Keeping.Stop(state, s, offset), avoided) || DrivesOn(null) || DrivesOn(0);
    }

    /// <summary>Whether a motion leaves the car its <see cref="LastResort"/>, if that falls within it.</summary>
    public bool LeavesWayToStop(Trajectory way, double? offset = null)
    {
        if (
            LastResort is not var (time, avoided)
            || !new Interval(0, way.Duration).Contains(time - way.StartTime - DrivenWord.Instant)
        )
        {
            return true;
        }

        State state = way.StateAt(Math.Min(time - way.StartTime, way.Duration));
        var (s, own) = Locate(state.Pose);
        return IsClear(Course.Keeping.Stop(state, s, offset ?? own), avoided);
    }

    public override bool MayBeReached(in State source, in State target) =>
        Course.Goals?.MayBeMet(source, target) ?? false;

    public override bool IsReachedBy(Trajectory trajectory) => Course.Goals?.FirstMet(trajectory) is not null;

    /// <summary>The length along the path, and the offset from it, of a pose that the query has reached.</summary>
    public (double S, double Offset) Locate(in Pose pose)
    {
        Point2 centre = Course.Car.Centre(pose);
        return Path.Project(centre, StartS + (pose.Position - start.Position).Length);
    }

    /// <summary>The offset of the middle of the lane that an offset lies in.</summary>
    public double LaneAt(double s, double offset) => Path.Width(s) * Math.Round(offset / Path.Width(s));

    /// <summary>Whether both sides of the car would be on the road at an offset.</summary>
    public bool HasRoad(double s, double offset, double time)
    {
        Pose on = Path.At(s);
        bool IsRoad(double side) =>
            on.Place(new Point2(0, side)) is var p && !Course.OffRoad.Contains(p.X, p.Y, 0, time);
        return IsRoad(offset - (Course.Car.Width / 2)) && IsRoad(offset + (Course.Car.Width / 2));
    }

    public bool IsClear(Trajectory way) => IsClear(way, hazards);

    private static double Huber(double error) => Math.Abs(error) < 1 ? error * error : (2 * Math.Abs(error)) - 1;

    private bool IsClear(Trajectory way, Region avoided) => !avoided.IsTouchedBy(new Sweep(Course.Body, way));

    /// <summary>
    /// For how many transitions, up to a limit, the way to a state and its lane beyond are free of hazards.
    /// </summary>
    private int ClearSteps(State from, State to, int limit) =>
        limit > 0 && Course.Car.Connect(from, to) is { } way && IsClear(way)
            ? 1 + ClearSteps(to, After(to, Delay)!.Value, limit - 1)
            : 0;
}
