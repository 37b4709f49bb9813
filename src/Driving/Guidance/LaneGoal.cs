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

    private readonly State start;
    private readonly Region obstacles,
        hazards;
    private LaneGuide? guide;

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

    internal override bool IntendsWithForesight => IsEndless;

    private ReferencePath Path => Course.Path;

    private LaneGuide Guide => guide ??= NewGuide(start, Delay);

    public SpeedProfile Pace =>
        field ??= new(start.Time, StartS, start.Speed * Math.Cos(start.Steering), 2 * RoadmapHorizon, Course.Pacer.At);

    public override double CostAt(in State state)
    {
        Bicycle car = Course.Car;
        Pose pose = state.Pose;
        var (s, offset) = Locate(pose);
        var (_, wantedS, wantedSpeed, wantedOffset) = Guide.At(state.Time);
        double width = Path.Width(s),
            askew = (pose.Direction - Path.At(s - car.RearToCentre).Direction).Length * (car.Length + state.Speed);
        double overSteer =
            (state.Steering - (car.Wheelbase * Path.Curvature(s)))
            * (car.Wheelbase + (state.Speed * state.Speed / car.Wheelbase));
        return (2 * LagCost * Huber((s - wantedS) / 2))
            + (SpeedCost * Huber(state.Speed - wantedSpeed))
            + (LanesCost * Course.LaneCost * Math.Abs(offset - wantedOffset) / width)
            + (OffCentreCost * Huber(offset - LaneAt(s, offset)))
            + (AskewCost * (askew + Huber(askew)))
            + Math.Abs(overSteer)
            + Huber(overSteer);
    }

    /// <summary>The guide's first station, and then the others that it could have chosen.</summary>
    public override IEnumerable<State> Intentions(State start, double seconds) =>
        (guide = NewGuide(start, seconds)).Firsts.Select(station => Guide.StateOf(station));

    /// <summary>The intention, moved on as the guide's way is.</summary>
    public override State? After(State intention, double seconds)
    {
        var (s, offset) = Locate(intention.Pose);
        var (from, to) = (Guide.At(intention.Time), Guide.At(intention.Time + seconds));
        double speed = Math.Max(0, intention.Speed + to.Speed - from.Speed),
            metres = (intention.Speed + speed) * seconds / 2;
        return Guide.StateOf(new Station(to.Time, s + metres, speed, LaneAt(s, offset) + to.Offset - from.Offset));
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

    private LaneGuide NewGuide(State from, double seconds) =>
        new(
            this,
            obstacles,
            from,
            new Station(
                from.Time,
                StartS,
                from.Speed * Math.Cos(from.Steering),
                LaneAt(StartS, Locate(from.Pose).Offset)
            ),
            seconds
        );
}
