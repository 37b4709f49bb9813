using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>One route through a scenario, as a drive along it sees the map.</summary>
internal sealed class ScenarioCourse : Course
{
    // The car cruises at its first speed, or if that is less, at the limit up to this, or else at this, in m/s.
    private const double TownSpeed = 13.9,
        UnlimitedSpeed = 8;

    // Time steps up to this many seconds are control steps, so that constant controls join a solution's states.
    private const double MaxControlStep = 0.25;

    // Between two queries the car's length along the path is sought this many metres around what it may have covered.
    private const double Leeway = 10;

    // Ending in the oncoming lane costs as much as a few seconds of firm braking. Without that, the car would begin
    // to overtake wherever the drive is over before it has to pull in.
    private const double StrandedCost = 60;

    private readonly TrafficScene traffic;
    private readonly Scene? own;
    private readonly LaneMap lanes;
    private readonly Region offRoad,
        offRoadInTime;
    private (double S, Point2 Place) last;
    private bool isLate;

    public ScenarioCourse(Scenario scenario, KsState start, Route route, Goals goals, Specification rules, Scene? own)
        : this(scenario, start, route, goals, rules, own, new RightOfWay(scenario, route)) { }

    private ScenarioCourse(
        Scenario scenario,
        KsState start,
        Route route,
        Goals goals,
        Specification rules,
        Scene? own,
        RightOfWay signs
    )
        : base(
            KsModel.Car,
            route.Path,
            PacerOf(route, signs, start.Velocity, scenario.TimeStep, rules),
            scenario.TimeStep is > LaneKeeping.ControlStep and <= MaxControlStep
                ? scenario.TimeStep
                : LaneKeeping.ControlStep
        )
    {
        (Route, Goals, this.own, last) = (route, goals, own, (route.StartS, new Point2(start.X, start.Y)));
        double now = start.Step * scenario.TimeStep;
        Until = now + ScenarioDrive.MaxSeconds;
        var during = new Interval(now, Until + (2 * Outlook.Known.Seconds));
        (traffic, lanes) = (new TrafficScene(scenario, route, signs, during), new LaneMap(scenario.Lanelets));
        (offRoad, offRoadInTime) = (scenario.OffRoad, scenario.OffRoad.During(double.NegativeInfinity, goals.Deadline));
        Fixtures = traffic.Fixtures;
        Obstacle[] moving = [.. scenario.Obstacles.Where(obstacle => !obstacle.IsStatic)];
        Recorded = WithOwn(
            traffic.Among(
                Region.Union(moving.Select(obstacle => obstacle.Region)),
                [.. moving.Select(Sightings.TrackOf)],
                now
            )
        );
    }

    public Route Route { get; }

    /// <summary>The propositions among the scenario's obstacles, with their whole recorded motion.</summary>
    public Scene Recorded { get; }

    public override double LaneCost => 0.8;

    public override double Until { get; }

    public override Goals Goals { get; }

    /// <summary>Many maps end just past the goal, so the road counts after its time only once the car is late.</summary>
    public override Region OffRoad => isLate ? offRoad : offRoadInTime;

    public override Region Fixtures { get; }

    public override double CostOfEnding(string[] labels) => labels.Contains("oncoming_lane") ? StrandedCost : 0;

    public override double Locate(in State state)
    {
        Point2 place = Car.Centre(state.Pose);
        isLate = state.Time >= Goals.Deadline;
        last = (Path.Nearest(place, last.S - Leeway, last.S + Leeway + (2 * (place - last.Place).Length)), place);
        return last.S;
    }

    public override Scene SceneAmong(IReadOnlyList<RoadUser[]> tracks, double from) =>
        WithOwn(
            traffic.Among(
                Region.Union(tracks.Select(track => RoadUser.Moving(track, from, user => user.Footprint))),
                tracks,
                from
            )
        );

    public override Region ObstaclesIn(Scene scene) => Region.Union(scene["collision"].Regions);

    public override (ReferencePath Lane, double S)? LaneOf(in RoadUser user) => lanes.LaneOf(user.Pose);

    /// <summary>
    /// States on the path at a few of the goal's time steps, near the pace and with a heading that it allows.
    /// </summary>
    public override IEnumerable<State> Targets(SpeedProfile pace, double now, double until)
    {
        const int Times = 4;
        const double Aside = 0.7,
            Faster = 2,
            Turned = 0.005;
        GoalState goal = Route.Goal;
        double dt = Goals.TimeStep,
            first = Math.Max(goal.FirstStep, Math.Floor((now / dt) + 1e-6) + 1),
            final = Math.Min(goal.LastStep, Math.Floor((until / dt) + 1e-6));
        return (
            from i in Enumerable.Range(0, first <= final ? Times + 1 : 0)
            let step = (int)Math.Round(double.Lerp(first, final, (double)i / Times))
            let wanted = pace.At(step * dt)
            from along in new[] { 0, -Aside, Aside }
            from change in new[] { 0, -Faster, Faster }
            let s = Math.Clamp(wanted.S, Route.GoalS.Min, Route.GoalS.Max) + along
            let parallel = Keeping.Parallel(s, 0, 0, 0)
            let centre = Path.At(s).Position
            let state = new KsState(
                centre.X,
                centre.Y,
                goal.NearestOrientation(parallel.Heading, Turned),
                Math.Max(0, Math.Clamp(wanted.Speed + change, goal.Velocity.Min, goal.Velocity.Max)),
                parallel.Steering,
                step
            )
            where goal.IsMetBy(state)
            select state.ToState(Car, dt)
        ).Distinct();
    }

    private static Pacer PacerOf(Route route, RightOfWay signs, double startSpeed, double timeStep, Specification rules)
    {
        bool Heeds(string name) => rules.Propositions.Contains(name);
        Halt At(Lanelet lanelet, TrafficLight? light) => new(route.StopLineS(lanelet), light);
        IEnumerable<Halt> lights = from signal in route.Signals
                                   where Heeds("red_light") && route.Lanelets.Contains(signal.Lanelet)
                                   select At(signal.Lanelet, signal.Light),
            stops = signs.StopSigns.Where(_ => Heeds("on_sign_line")).Select(lanelet => At(lanelet, null));
        GoalState goal = route.Goal;
        double limit = route.Path.SpeedLimit(route.StartS);
        return new Pacer(
            KsModel.Car,
            route.Path,
            Math.Max(startSpeed, double.IsFinite(limit) ? Math.Min(limit, TownSpeed) : UnlimitedSpeed),
            Heeds("over_speed_limit"),
            lights.Concat(stops),
            new Appointment(
                new Interval(goal.FirstStep * timeStep, goal.LastStep * timeStep),
                route.GoalS,
                route.GoalSpan,
                goal.Velocity
            )
        );
    }

    private Scene WithOwn(Scene scene)
    {
        foreach (var (name, meaning) in own ?? [])
        {
            scene.Add(name, meaning.ArrivingWith(Car.Centre(new Pose(0, 0, 0))));
        }

        return scene;
    }
}
