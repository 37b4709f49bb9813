using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>Guides one query along a path: in the middle of a lane, best the path's own, at the pace of a profile.</summary>
internal class LaneGoal : Goal
{
    private readonly LaneKeeping keeping;
    private readonly Body body;
    private readonly Region hazards;
    private readonly Point2 origin;
    private readonly double startS;

    /// <param name="car">The car.</param>
    /// <param name="path">The lane to keep to.</param>
    /// <param name="start">The query's start.</param>
    /// <param name="startS">Where that is along the path.</param>
    /// <param name="profile">The pace.</param>
    /// <param name="hazards">What the car must still be able to avoid when a plan ends.</param>
    public LaneGoal(Bicycle car, ReferencePath path, State start, double startS, SpeedProfile profile, Region hazards)
    {
        (Car, Path, Profile, this.startS, this.hazards) = (car, path, profile, startS, hazards);
        (keeping, body, origin) = (new LaneKeeping(car, path), ((IFootprint)car).Body, car.Centre(start.Pose));
    }

    /// <summary>The cost of each metre beside the path.</summary>
    public double OffsetCost { get; init; } = 1;

    /// <summary>The farthest offsets to the right and to the left at which there may be a lane.</summary>
    public (double Right, double Left) Offsets { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    protected Bicycle Car { get; }

    protected ReferencePath Path { get; }

    protected SpeedProfile Profile { get; }

    public override double CostAt(in State state)
    {
        Pose pose = state.Pose;
        var (s, offset) = Locate(pose);
        var (wantedS, wantedSpeed) = Profile.At(state.Time);
        double offCentre = Math.IEEERemainder(offset, Path.Width(s));
        Point2 along = Path.At(s - Car.RearToCentre).Direction;
        double askew = (pose.Direction - along).Length * (4 + state.Speed);
        double overSteer = (state.Steering - (Car.Wheelbase * Path.Curvature(s))) * (3 + (state.Speed * state.Speed / Car.Wheelbase));
        return (1.5 * Huber((s - wantedS) / 2)) + (1.5 * Huber(state.Speed - wantedSpeed)) + (OffsetCost * Math.Abs(offset))
            + (4 * Huber(offCentre)) + (2 * Huber(askew)) + Huber(overSteer);
    }

    public override IEnumerable<State> Intentions(State start, double seconds)
    {
        double width = Path.Width(startS), offset = Locate(start.Pose).Offset, lane = width * Math.Round(offset / width);
        double speed = start.Speed * Math.Cos(start.Steering), inward = lane > 0 ? -width : width;
        var (s, wanted) = Profile.At(start.Time + seconds);
        (double Distance, double Speed) Changing(double acceleration) => speed + (acceleration * seconds) < 0.3
            ? (speed * Math.Min(seconds, speed / Math.Max(0.1, -acceleration)) / 2, 0)
            : ((speed + (acceleration * seconds / 2)) * seconds, speed + (acceleration * seconds));

        (double Distance, double Speed) planned = (s - startS, wanted < 0.3 ? 0 : wanted);
        double slower = Math.Min(0, (wanted - speed) / seconds);
        bool returns = lane != 0 && OffsetCost >= 1;
        (double Offset, (double Distance, double Speed) Pace)[] options =
        [
            (returns ? lane + inward : lane, planned), (returns ? lane : lane + inward, planned), (lane - inward, planned),
            (lane, Changing(slower - 1)), (lane, Changing(slower - 2.5)), (lane, Changing(0)), (lane, Changing(-5)),
            (lane + inward, Changing(slower - 1.5)), (lane, Changing(2.5)), (lane + (width / 3), Changing(slower)),
            (lane - (width / 3), Changing(slower)), (offset, Changing(-8)),
        ];
        return options.Distinct().Where(o => Offsets.Right <= o.Offset && o.Offset <= Offsets.Left)
            .SelectMany(o => Ways(start, startS, offset, o.Offset, o.Pace.Distance, o.Pace.Speed, seconds)
                .OrderBy(way => Car.Cost(way) + CostAt(way.End) + (8 * Math.Abs(Locate(way.End.Pose).Offset - o.Offset))).Take(1))
            .Select(way => way.End);
    }

    /// <summary>True if the car can brake to a standstill clear of all hazards, at once or after holding its speed a while.</summary>
    public override bool CanEnd(in State state)
    {
        const double Holding = 2;
        return CanStop(state) || Escapes(state, state.Speed * Holding, state.Speed, Holding).Any(way => CanStop(way.End));
    }

    protected (double S, double Offset) Locate(in Pose pose)
    {
        Point2 centre = Car.Centre(pose);
        return Path.Project(centre, startS + (centre - origin).Length);
    }

    private static double Huber(double error) => Math.Abs(error) < 1 ? error * error : (2 * Math.Abs(error)) - 1;

    private bool CanStop(State state) =>
        state.Speed < 1e-6 || new[] { 0.7 * Car.Friction, 0.35 * Car.Friction }.Any(braking =>
            Escapes(state, state.Speed * state.Speed / (2 * braking), 0, state.Speed / braking).Any());

    private IEnumerable<Trajectory> Escapes(State from, double distance, double endSpeed, double seconds)
    {
        var (s, offset) = Locate(from.Pose);
        return Ways(from, s, offset, offset, distance, endSpeed, seconds).Where(way => !hazards.IsTouchedBy(new Sweep(body, way)));
    }

    /// <summary>Trajectories that cover a distance and make for an offset: all the way, half the way, or as pursuit leads.</summary>
    private IEnumerable<Trajectory> Ways(State from, double s, double offset, double wanted, double distance, double endSpeed, double seconds)
    {
        double along = s + (distance / Math.Max(0.5, 1 - (Path.Curvature(s + (distance / 2)) * (offset + wanted) / 2)));
        IEnumerable<State> Ends()
        {
            yield return keeping.Parallel(along, wanted, endSpeed, from.Time + seconds);
            yield return keeping.Pursue(from, s, wanted, distance, endSpeed, seconds);
            if (wanted != offset)
            {
                yield return keeping.Parallel(along, (offset + wanted) / 2, endSpeed, from.Time + seconds);
            }
        }

        return Ends().Select(end => Car.Connect(from, end)).OfType<Trajectory>();
    }
}
