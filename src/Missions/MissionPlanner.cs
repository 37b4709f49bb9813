using System.Diagnostics;
using LtlPlan.Abstraction;
using LtlPlan.Labeling;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Plans a mission, and replans it as it is carried out and as the world changes, on one roadmap. One serves one
/// thread.
/// </summary>
/// <remarks>The roadmap covers the free space of the map that the planner was made with, and no more.</remarks>
public sealed class MissionPlanner : IDisposable
{
    private readonly OccupancyMap firstMap;
    private readonly SearchSettings settings;
    private readonly IProgress<double>? building;
    private MissionRules rules;
    private Floor? floor;
    private Alphabet? alphabet;
    private KeptDistances kept = new();

    // A smoothed plan and how many of its steps are done, while the robot keeps to it and nothing changes.
    private (MissionPlan Plan, int Done)? following;

    /// <summary>A planner at the beginning of a mission. This builds the rules' automata.</summary>
    /// <param name="mission">The mission.</param>
    /// <param name="settings">The search's limits, or null for the default ones.</param>
    /// <param name="newLabeler">
    /// Is not called: a mission's transitions are labelled one by one where the search arrives, which needs no labeler.
    /// </param>
    /// <param name="progress">Is told the share of <see cref="Roadmap"/> that is written out, from any thread.</param>
    /// <param name="cancellation">Stops the building of the automata.</param>
    public MissionPlanner(
        Mission mission,
        SearchSettings? settings = null,
        Func<TiledMatrix, ILabeler>? newLabeler = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        _ = newLabeler;
        Mission = MissionChecks.Checked(mission);
        (firstMap, this.settings, building) = (Mission.Drivable.Map, settings ?? new(), progress);
        rules = new MissionRules(Mission, cancellation);
        Progress = rules.Beginning;
    }

    /// <summary>The mission as it stands. Its start, time and state are the robot's now.</summary>
    public Mission Mission { get; private set; }

    /// <summary>What has been done for the rules so far.</summary>
    public RuleProgress Progress { get; private set; }

    /// <summary>
    /// The roadmap in the map's own frame, once a query has laid it out. A query stores no transitions, so they are all
    /// written out when this is first read, which takes far longer than planning. A graph has none.
    /// </summary>
    public Roadmap? Roadmap => field ??= floor?.Lattice.Build(building, default);

    /// <summary>The best way to do what is left of the mission, from where the robot is.</summary>
    public MissionResult Plan(CancellationToken cancellation = default)
    {
        Mission mission = Mission.Drivable;
        var speller = new Speller(mission, rules, alphabet);
        string[] offMap = MissionChecks.OffMap(mission.Map, speller.Named);
        var result = new MissionResult(Mission, null, MissionChecks.BlockedStart(mission))
        {
            Warnings = [.. mission.Map.Warnings, .. offMap.Select(MissionChecks.IsOffMap)],
        };
        if (result.Obstruction is not null)
        {
            return result;
        }

        // A search from between the roadmap's vertices need not find as good a plan again.
        if (following is (var followed, > 0 and int done))
        {
            following = (new MissionPlan(followed, done, mission), 0);
            return result with { Plan = following.Value.Plan, Spacing = floor!.Lattice.Sites.Spacing };
        }

        var clock = Stopwatch.StartNew();
        alphabet = speller.Alphabet;
        floor =
            mission.Map.Graph is not null || floor?.Map == mission.Map
                ? floor
                : new Floor(floor?.Lattice ?? mission.Robot.LatticeOn(firstMap), mission.Map);
        TimeSpan afterRoadmap = clock.Elapsed;

        var query = new MissionQuery(floor, mission, rules, Progress, speller, cancellation);
        TimeSpan afterJoins = clock.Elapsed;

        result = LimitException.Shown(() => query.Answer(settings, kept, result));
        following = result.Plan is { IsSmoothed: true, Cycle: [], Broken: [] } plan ? (plan, 0) : null;
        return result with
        {
            Obstruction = result.Found
                ? null
                : MissionChecks.Reworded(result.Obstruction, floor?.Lattice.Sites, offMap),
            Times = new MissionTimes(afterRoadmap, afterJoins - afterRoadmap, clock.Elapsed - afterJoins),
        };
    }

    /// <summary>Notes that the robot has carried out the next steps of a plan, and is now where they end.</summary>
    public void Execute(params IEnumerable<MissionStep> steps)
    {
        foreach (MissionStep step in steps)
        {
            int values = rules.Ledger.After(
                rules.Ledger.Number(Mission.State),
                step.Action is null ? [] : [step.Action]
            );
            MissionChecks.Require(values >= 0, $"action '{step.Action}' takes a counter out of its range");
            State end = step.Trajectory.End;
            Progress = Progress.After(step.Labels.Concat(step.Letter.Where(Fact.IsKey)), step.Trajectory.Duration);
            Mission = Mission with
            {
                Start = end.Position,
                Heading = end.Heading,
                StartTime = Progress.Now,
                StartNode = step.Node,
                State = step.Action is null ? Mission.State : rules.Ledger.ValuesIn(values),
            };
            following =
                following is var (plan, done) && ReferenceEquals(plan.Path.ElementAtOrDefault(done), step)
                    ? (plan, done + 1)
                    : null;
        }
    }

    /// <summary>
    /// Notes that the robot has stood where it is for some seconds that no plan had, as when it was held up.
    /// </summary>
    public void Wait(double seconds)
    {
        MissionChecks.Require(
            seconds is >= 0 and < double.PositiveInfinity,
            "a wait must take a finite time of 0 or more"
        );
        var speller = new Speller(Mission, rules, alphabet);
        int node = Mission.Map.Graph?.NumberOf(Mission.StartNode!) ?? 0;
        var passage = new Passage(new Manoeuvre(Mission.LocalStart, new Piece(seconds, 0, 0)), node, Link.Wait, node);
        var (letter, _) = speller
            .Spell(passage, [.. Enumerable.Range(0, speller.Regions.Length)], null, new Spelling(First: true))
            .MinBy(one =>
                one.When.Min(period => Math.Max(period.From - Mission.StartTime, Mission.StartTime - period.Until))
            );
        Progress = Progress.After(speller.Alphabet[letter], seconds);
        (Mission, following) = (Mission with { StartTime = Progress.Now }, null);
    }

    /// <summary>Corrects where the robot is. The rules see nothing of the move.</summary>
    public void MoveTo(double x, double y, double? heading = null) =>
        Change(Mission with { Start = new Point2(x, y), Heading = heading, StartNode = null });

    /// <summary>Replaces the region of the same name.</summary>
    public void SetRegion(MissionRegion region) =>
        Change(
            Mission with
            {
                Regions = Mission.Regions.Any(old => old.Name == region.Name)
                    ? [.. Mission.Regions.Select(old => old.Name == region.Name ? region : old)]
                    : throw new InputException($"the mission has no region '{region.Name}'"),
            }
        );

    /// <summary>Replaces the obstacles that are avoided besides the map's own.</summary>
    public void SetObstacles(Region obstacles) => Change(Mission with { Obstacles = obstacles });

    /// <summary>Replaces the map by one of the same size, resolution and origin.</summary>
    public void SetMap(OccupancyMap map) => Change(Mission with { Map = map });

    /// <summary>Begins another mission for the same robot on the same roadmap, and forgets what was done.</summary>
    public void Restart(Mission mission, CancellationToken cancellation = default)
    {
        var fresh = new MissionRules(MissionChecks.Checked(mission), cancellation);
        Change(mission);
        (rules, Progress) = (fresh, fresh.Beginning);
    }

    /// <summary>Lets go of the distances that are kept for replanning.</summary>
    public void Dispose() => kept = new();

    private void Change(Mission mission)
    {
        static object Layout(Mission of) =>
            (of.Map.Width, of.Map.Height, of.Map.Resolution, of.Map.Origin.Origin, of.Robot, of.AllowUnknown);

        (mission, following) = (MissionChecks.Checked(mission), null);
        Mission = Layout(mission).Equals(Layout(Mission))
            ? mission
            : throw new InputException(
                "another robot, or a map of another size, resolution or origin, needs a new planner"
            );
    }
}
