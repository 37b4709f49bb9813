using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>A pose in the world, with its heading in radians from -π to π.</summary>
public readonly record struct Waypoint(double X, double Y, double Heading);

/// <summary>One transition of a mission's plan.</summary>
/// <param name="Trajectory">
/// Its poses in the world, and its controls: speed and rate of turning. Its time starts at 0.
/// </param>
/// <param name="Length">How far the reference point travels.</param>
/// <param name="Labels">Which of the names that the rules read hold on it, and its action.</param>
/// <param name="RuleStates">Per rule of the mission, its automaton's state afterwards.</param>
/// <param name="Breaks">The soft rules that it breaks.</param>
public sealed record MissionStep(
    Trajectory Trajectory,
    double Length,
    IReadOnlyList<string> Labels,
    IReadOnlyList<int> RuleStates,
    IReadOnlyList<Rule> Breaks
)
{
    /// <summary>The name of the action that is done on it, or null.</summary>
    public string? Action { get; init; }

    /// <summary>Whether the robot only stands and waits.</summary>
    public bool IsWait { get; init; }

    /// <summary>On a graph, the id of the node at which it ends; otherwise null.</summary>
    public string? Node { get; init; }

    /// <summary>On a graph, the edge that it follows; otherwise null.</summary>
    public RouteEdge? Edge { get; init; }

    /// <summary>What the rules' readers are told of it.</summary>
    internal IReadOnlyList<string> Letter { get; init; } = [];

    /// <summary>Its labels, and the regions that a rule with seconds sees it reach at its end.</summary>
    internal IEnumerable<string> Met => Labels.Union(Letter.Select(Fact.ReachedIn).OfType<string>());
}

/// <summary>A path from the start, and for a repeat mission a cycle that follows it for ever.</summary>
public sealed class MissionPlan
{
    // A search's costs hold traces of the turning, the reversing and the time, which are far less than this share.
    private const double TraceShare = 1e-5;

    private readonly Mission mission;

    // The plan as it was searched, of which this one may be the rest.
    private readonly (MissionPlan Plan, Dues Dues) searched;

    internal MissionPlan(Mission mission, StepWriter writer, SystemPlan plan)
    {
        (this.mission, Broken) = (mission, plan.Broken);
        Path = writer.Write(plan.Path, plan.Start);
        Cycle = writer.Write(plan.Cycle, plan.Cycle is [.., var last] ? last.Target : plan.Start);
        searched = (this, plan.Dues);

        // Where reversing is weighed, a plan that reverses more may have a lower plain cost.
        double penalty = mission.Robot
                is WheeledRobot { Reverses: true } robot
                    and not DifferentialRobot { TurnsAtOnce: true }
                ? robot.ReversePenalty
                : 1,
            own = Cycle is [] ? Cost : CycleCost;
        (Optimal, IsSmoothed) = (plan.Optimal && penalty == 1, writer.HasSmoothed);
        LowerBound = Optimal ? own : Math.Min(own, plan.LowerBound * (1 - TraceShare) / penalty);
    }

    /// <summary>The rest of a path without a cycle, for the mission as it stands after its first steps.</summary>
    internal MissionPlan(MissionPlan whole, int done, Mission mission)
    {
        (this.mission, Path, Cycle, Broken) = (mission, [.. whole.Path.Skip(done)], [], []);
        (Optimal, IsSmoothed, searched) = (whole.Optimal, true, whole.searched);
        LowerBound = Optimal ? Cost : Math.Max(0, whole.LowerBound - (whole.Cost - Cost));
    }

    /// <summary>The transitions from the start.</summary>
    public IReadOnlyList<MissionStep> Path { get; }

    /// <summary>The transitions from the path's end round to it again; none for a finish mission.</summary>
    public IReadOnlyList<MissionStep> Cycle { get; }

    /// <summary>The path's length, or its duration where the mission's cost is time.</summary>
    public double Cost => Path.Sum(CostOf);

    /// <summary>The same for one lap of the cycle.</summary>
    public double CycleCost => Cycle.Sum(CostOf);

    /// <summary>The path's duration.</summary>
    public double Seconds => Path.Sum(step => step.Trajectory.Duration);

    /// <summary>The duration of one lap of the cycle.</summary>
    public double CycleSeconds => Cycle.Sum(step => step.Trajectory.Duration);

    /// <summary>
    /// Timed poses along the path, from the mission's start on. They are at most a cell or 0.1 m apart, and have both
    /// ends of each wait.
    /// </summary>
    public IReadOnlyList<TimedPose> Trajectory => field ??= Logbook.Rows(mission, First, Path, mission.StartTime);

    /// <summary>The same along the first lap, from where and when the path ends.</summary>
    public IReadOnlyList<TimedPose> CycleTrajectory =>
        field ??= Cycle is []
            ? []
            : Logbook.Rows(mission, Path is [.., var last] ? last.Trajectory.End : First, Cycle, Trajectory[^1].Time);

    /// <summary>
    /// Each action that is begun and each region that is entered, on the path and the first lap, in order.
    /// </summary>
    public IReadOnlyList<MissionEvent> Events =>
        field ??= Logbook.Events(mission, First, [.. Path, .. Cycle], mission.StartTime);

    /// <summary>The soft rules that the plan breaks, most important first.</summary>
    public IReadOnlyList<BrokenRule> Broken { get; }

    /// <summary>
    /// Whether no plan on this roadmap is better. It is false where that was not proven, as with too many goals to try
    /// every order.
    /// </summary>
    public bool Optimal { get; }

    /// <summary>
    /// A cost that no equally lawful plan on this roadmap is below: of a lap where there is a cycle, and else of the
    /// path. For an optimal plan it is the plan's own.
    /// </summary>
    public double LowerBound { get; }

    /// <summary>Poses along the path, at most one map cell apart, from the start on.</summary>
    public IReadOnlyList<Waypoint> PathWaypoints => field ??= Sample(First, Path);

    /// <summary>
    /// Poses along the cycle, at most one map cell apart. The first and the last are where the path ends.
    /// </summary>
    public IReadOnlyList<Waypoint> CycleWaypoints =>
        field ??= Cycle is [var first, ..] ? Sample(first.Trajectory.Start, Cycle) : [];

    /// <summary>Whether it leaves the roadmap for shorter ways.</summary>
    internal bool IsSmoothed { get; }

    private State First =>
        new(
            mission.Start.X,
            mission.Start.Y,
            mission.Heading ?? Path.Concat(Cycle).FirstOrDefault()?.Trajectory.Start.Heading ?? 0
        );

    /// <summary>The stretches on which a rule is broken, each by its first and last pose.</summary>
    public IEnumerable<(Waypoint From, Waypoint To)> Stretches(BrokenRule broken)
    {
        MissionStep[] all = [.. Path, .. Cycle];
        return broken
            .Steps.Index()
            .GroupBy(step => step.Item - step.Index, step => all[step.Item].Trajectory)
            .Select(run => (At(run.First().Start), At(run.Last().End)));
    }

    /// <summary>A table of the timed poses and the events, for the path and one lap.</summary>
    public string ToCsv() => PlanExport.Csv(this);

    /// <summary>
    /// The goal of Nav2's FollowWaypoints action in YAML, for the path and one lap. It holds no times and no actions.
    /// </summary>
    public string ToNav2Waypoints() =>
        mission.Map.IsInCells
            ? throw new InputException("Nav2 takes poses in metres, but this plan is in cells; export it as CSV")
            : PlanExport.Nav2(this);

    /// <summary>The lengths and durations, the regions and actions in their order, and the broken rules.</summary>
    public override string ToString() => MissionText.Of(this, mission);

    /// <summary>What a rule waits for after each step of the path and the cycle, or null for nothing.</summary>
    internal string?[] AwaitedBy(int rule)
    {
        var (whole, dues) = searched;
        string[][] letters = [.. whole.Path.Concat(whole.Cycle).Select(step => step.Met.ToArray())];
        return new Awaiting(letters, whole.Path.Count).Of(
            mission.Rules.Rules[rule].Propositions,
            step => dues.IsOwing(step, rule),
            (before, step) => dues.GetsOn(before, step, rule)
        )[^(Path.Count + Cycle.Count)..];
    }

    private double CostOf(MissionStep step) =>
        mission.Cost == MissionCost.Time ? step.Trajectory.Duration : step.Edge?.Cost ?? step.Length;

    private static Waypoint At(in State state) => new(state.X, state.Y, Math.IEEERemainder(state.Heading, Math.Tau));

    /// <summary>
    /// A grid robot's waypoints are its cells. A round robot's turn on the spot is two waypoints at one place, and its
    /// path and cycle end with the turn into the cycle.
    /// </summary>
    private List<Waypoint> Sample(State first, IEnumerable<MissionStep> steps)
    {
        bool onCells = mission.Robot is GridRobot;
        List<Waypoint> points = [At(first)];
        void Face(State? next)
        {
            if (!onCells && next is { } pose && Math.Abs(Lattice.Turn(points[^1].Heading, pose.Heading)) > 1e-6)
            {
                points.Add(points[^1] with { Heading = At(pose).Heading });
            }
        }

        foreach (MissionStep step in steps)
        {
            Trajectory trajectory = step.Trajectory;
            Face(trajectory.Start);
            foreach (
                double elapsed in step.IsWait || step.Action is not null
                    ? []
                    : Logbook.Instants(mission, trajectory, mission.Map.Resolution)
            )
            {
                State at = trajectory.StateAt(elapsed);
                points.Add(At(mission.Robot.TurnsAtOnce ? at with { Heading = trajectory.Start.Heading } : at));
            }

            Face(trajectory.End);
        }

        Face(Cycle is [var lap, ..] ? lap.Trajectory.Start : null);
        return points;
    }
}
