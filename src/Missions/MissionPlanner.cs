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
    private Floor? floor;
    private KeptDistances? kept;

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
        (firstMap, this.settings, building) = (Mission.Map, settings ?? new(), progress);
        Progress = RuleProgress.Begin(mission.Rules, mission.Kind, cancellation);
    }

    /// <summary>The mission as it stands. Its start is where the robot is now.</summary>
    public Mission Mission { get; private set; }

    /// <summary>What has been done for the rules so far.</summary>
    public RuleProgress Progress { get; private set; }

    /// <summary>
    /// The roadmap in the map's own frame, once a query has laid it out. A query stores no transitions, so they are all
    /// written out when this is first read, which takes far longer than planning.
    /// </summary>
    public Roadmap? Roadmap => field ??= floor?.Lattice.Build(building, default);

    /// <summary>The best way to do what is left of the mission, from where the robot is.</summary>
    public MissionResult Plan(CancellationToken cancellation = default)
    {
        Dictionary<string, MissionRegion> named = Mission.Regions.ToDictionary(region => region.Name);
        MissionRegion[] regions = [.. Mission.Rules.Propositions.Select(name => named[name])];
        string[] offMap = MissionChecks.OffMap(Mission.Map, regions);
        var result = new MissionResult(Mission, null, MissionChecks.BlockedStart(Mission))
        {
            Warnings = [.. Mission.Map.Warnings, .. offMap.Select(MissionChecks.IsOffMap)],
        };
        if (result.Obstruction is not null)
        {
            return result;
        }

        var clock = Stopwatch.StartNew();
        floor =
            floor?.Map == Mission.Map
                ? floor
                : new Floor(floor?.Lattice ?? Mission.Robot.LatticeOn(firstMap), Mission.Map);
        kept = kept?.AreFor(floor, regions) == true ? kept : new KeptDistances(floor, regions);
        TimeSpan afterRoadmap = clock.Elapsed;

        var query = new MissionQuery(floor, Mission, regions, kept, cancellation);
        TimeSpan afterJoins = clock.Elapsed;

        result = query.Answer(Progress, settings, result);
        return result with
        {
            Obstruction = result.Found ? null : MissionChecks.Reworded(result.Obstruction, floor.Lattice.Sites, offMap),
            Times = new MissionTimes(afterRoadmap, afterJoins - afterRoadmap, clock.Elapsed - afterJoins),
        };
    }

    /// <summary>Notes that the robot has carried out the next steps of a plan, and is now where they end.</summary>
    public void Execute(params IEnumerable<MissionStep> steps)
    {
        foreach (MissionStep step in steps)
        {
            State end = step.Trajectory.End;
            Progress = Progress.After(step.Labels, step.Trajectory.Duration);
            Mission = Mission with { Start = end.Position, Heading = end.Heading };
        }
    }

    /// <summary>Corrects where the robot is. The rules see nothing of the move.</summary>
    public void MoveTo(double x, double y, double? heading = null) =>
        Change(Mission with { Start = new Point2(x, y), Heading = heading });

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
        RuleProgress fresh = RuleProgress.Begin(mission.Rules, mission.Kind, cancellation);
        Change(mission);
        Progress = fresh;
    }

    /// <summary>Lets go of the distances that are kept for replanning.</summary>
    public void Dispose() => kept = null;

    private void Change(Mission mission)
    {
        static object Layout(Mission of) =>
            (of.Map.Width, of.Map.Height, of.Map.Resolution, of.Map.Origin.Origin, of.Robot);

        mission = MissionChecks.Checked(mission);
        Mission = Layout(mission).Equals(Layout(Mission))
            ? mission
            : throw new InputException(
                "another robot, or a map of another size, resolution or origin, needs a new planner"
            );
    }
}
