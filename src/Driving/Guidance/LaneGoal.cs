using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// Guides one query along a path: in the middle of a lane, best the path's own, at the pace of a profile.
/// </summary>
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
    public double OffsetCost { get; init; } = 2.5;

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
        double overSteer =
            (state.Steering - (Car.Wheelbase * Path.Curvature(s))) * (3 + (state.Speed * state.Speed / Car.Wheelbase));
        return (1.5 * Huber((s - wantedS) / 2))
            + (1.5 * Huber(state.Speed - wantedSpeed))
            + (OffsetCost * Math.Abs(offset))
            + (4 * Huber(offCentre))
            + (2 * (askew + Huber(askew)))
            + Math.Abs(overSteer)
            + Huber(overSteer);
    }

    public override IEnumerable<State> Intentions(State start, double seconds)
    {
        double width = Path.Width(startS),
            offset = Locate(start.Pose).Offset,
            lane = width * Math.Round(offset / width);
        double speed = start.Speed * Math.Cos(start.Steering),
            inward = lane > 0 ? -width : width;
        var (s, wanted) = Profile.At(start.Time + seconds);
        (double Distance, double Speed) Changing(double acceleration) =>
            speed + (acceleration * seconds) < 0.3
                ? (speed * Math.Min(seconds, speed / Math.Max(0.1, -acceleration)) / 2, 0)
                : ((speed + (acceleration * seconds / 2)) * seconds, speed + (acceleration * seconds));

        (double Distance, double Speed) planned = (s - startS, wanted < 0.3 ? 0 : wanted);
        double slower = Math.Min(0, (wanted - speed) / seconds);
        bool returns = lane != 0 && OffsetCost >= 1;
        (double Offset, (double Distance, double Speed) Pace)[] options =
        [
            (returns ? lane + inward : lane, planned),
            (returns ? lane : lane + inward, planned),
            (lane - inward, planned),
            (lane, Changing(slower - 1)),
            (lane, Changing(slower - 2.5)),
            (lane, Changing(0)),
            (lane, Changing(-5)),
            (lane + inward, Changing(slower - 1.5)),
            (lane, Changing(2.5)),
            (lane + (width / 3), Changing(slower)),
            (lane - (width / 3), Changing(slower)),
            (offset, Changing(-8)),
        ];
        IEnumerable<Trajectory> Best(IEnumerable<(double Offset, (double Distance, double Speed) Pace)> some) =>
            some.Where(o => Offsets.Right <= o.Offset && o.Offset <= Offsets.Left)
                .SelectMany(o =>
                    Ways(start, startS, offset, o.Offset, o.Pace.Distance, o.Pace.Speed, seconds)
                        .OrderBy(way =>
                            Car.Cost(way) + CostAt(way.End) + (8 * Math.Abs(Locate(way.End.Pose).Offset - o.Offset))
                        )
                        .Take(1)
                );

        // Each intention costs a labeling, so of the three lanes, the one that looks clear for longest goes first.
        return Best(options[..3])
            .OrderByDescending(way => ClearSteps(way, seconds, 3))
            .Concat(Best(options.Distinct().Skip(3)))
            .Select(way => way.End);
    }

    public override State? After(State intention, double seconds)
    {
        var (s, offset) = Locate(intention.Pose);
        var (from, to) = (Profile.At(intention.Time), Profile.At(intention.Time + seconds));
        double speed = Math.Max(0, intention.Speed + to.Speed - from.Speed),
            lane = Path.Width(s) * Math.Round(offset / Path.Width(s));
        return keeping.Parallel(s + ((intention.Speed + speed) * seconds / 2), lane, speed, intention.Time + seconds);
    }

    /// <summary>
    /// True if the car can brake to a standstill clear of all hazards, at once or after driving on. A stop that comes
    /// soon must also leave it standing unharmed for a while, or it would only wait for the car behind.
    /// </summary>
    public override bool CanEnd(in State state) => CanEscape(state, 2);

    protected (double S, double Offset) Locate(in Pose pose)
    {
        Point2 centre = Car.Centre(pose);
        return Path.Project(centre, startS + (centre - origin).Length);
    }

    private static double Huber(double error) => Math.Abs(error) < 1 ? error * error : (2 * Math.Abs(error)) - 1;

    /// <summary>For how many transitions, up to a limit, a way and its lane beyond are free of hazards.</summary>
    private int ClearSteps(Trajectory? way, double seconds, int limit) =>
        limit == 0 || way is null || hazards.IsTouchedBy(new Sweep(body, way))
            ? 0
            : 1 + ClearSteps(Car.Connect(way.End, After(way.End, seconds)!.Value), seconds, limit - 1);

    private bool CanEscape(State state, int delays)
    {
        const double Delay = 2,
            Standing = 3;
        bool Stands(State at) => delays == 0 || Escapes(at, 0, 0, Standing).Any();
        bool stops =
            state.Speed < 1e-6
                ? Stands(state)
                : new[] { 0.7 * Car.Friction, 0.35 * Car.Friction }.Any(braking =>
                    Escapes(state, state.Speed * state.Speed / (2 * braking), 0, state.Speed / braking)
                        .Take(1)
                        .Any(way => Stands(way.End with { Speed = 0 }))
                );
        return stops
            || (
                delays > 0
                && new[] { state.Speed, state.Speed + 3, state.Speed / 2 }.Any(speed =>
                    Escapes(state, (state.Speed + speed) * Delay / 2, speed, Delay)
                        .Take(1)
                        .Any(way => CanEscape(way.End, delays - 1))
                )
            );
    }

    private IEnumerable<Trajectory> Escapes(State start, double distance, double endSpeed, double seconds)
    {
        var (s, offset) = Locate(start.Pose);
        return Ways(start, s, offset, offset, distance, endSpeed, seconds)
            .Where(way => !hazards.IsTouchedBy(new Sweep(body, way)));
    }

    /// <summary>
    /// Trajectories that cover a distance and make for an offset: all the way, half the way, or as pursuit leads.
    /// </summary>
    private IEnumerable<Trajectory> Ways(
        State start,
        double s,
        double offset,
        double wanted,
        double distance,
        double endSpeed,
        double seconds
    )
    {
        double along = s + (distance / Math.Max(0.5, 1 - (Path.Curvature(s + (distance / 2)) * (offset + wanted) / 2)));
        IEnumerable<State> Ends()
        {
            if (distance == 0)
            {
                yield return start with
                {
                    Speed = 0,
                    Time = start.Time + seconds,
                };
                yield break;
            }

            yield return keeping.Parallel(along, wanted, endSpeed, start.Time + seconds);
            yield return keeping.Pursue(start, s, wanted, distance, endSpeed, seconds, effort: 0.8);
            yield return keeping.Pursue(start, s, wanted, distance, endSpeed, seconds, effort: 0.45);
            if (wanted != offset)
            {
                yield return keeping.Parallel(along, (offset + wanted) / 2, endSpeed, start.Time + seconds);
            }
        }

        return Ends().Select(end => Car.Connect(start, end)).OfType<Trajectory>();
    }
}
