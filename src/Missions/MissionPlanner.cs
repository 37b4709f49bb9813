using System.Diagnostics;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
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
    private readonly Func<TiledMatrix, ILabeler>? newLabeler;
    private readonly IProgress<double>? building;
    private (Lattice Lattice, OpenRoadmap Open)? built;

    /// <summary>
    /// A planner at the beginning of a mission. This builds the rules' automata; the first query builds the roadmap.
    /// </summary>
    /// <param name="mission">The mission.</param>
    /// <param name="settings">The search's limits, or null for the default ones.</param>
    /// <param name="newLabeler">Makes the labeler, which the planner then owns. The default is the CPU's.</param>
    /// <param name="progress">Is told the share of the roadmap that is built, from any thread.</param>
    /// <param name="cancellation">Stops the building of the automata.</param>
    public MissionPlanner(
        Mission mission,
        SearchSettings? settings = null,
        Func<TiledMatrix, ILabeler>? newLabeler = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Mission = MissionChecks.Checked(mission);
        (firstMap, this.settings, this.newLabeler, building) = (Mission.Map, settings ?? new(), newLabeler, progress);
        Progress = RuleProgress.Begin(mission.Rules, mission.Kind, cancellation);
    }

    /// <summary>The mission as it stands. Its start is where the robot is now.</summary>
    public Mission Mission { get; private set; }

    /// <summary>What has been done for the rules so far.</summary>
    public RuleProgress Progress { get; private set; }

    /// <summary>The roadmap in the map's own frame, once a query has built it.</summary>
    public Roadmap? Roadmap => built?.Open.Roadmap;

    /// <summary>The best way to do what is left of the mission, from where the robot is.</summary>
    public MissionResult Plan(CancellationToken cancellation = default)
    {
        MissionRegion[] regions =
        [
            .. Mission.Rules.Propositions.Select(name => Mission.Regions.First(region => region.Name == name)),
        ];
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
        var (lattice, open) = built ??= Build(cancellation);
        TimeSpan afterRoadmap = clock.Elapsed;

        open.Relabel(Mission, regions, cancellation);
        var graph = new MissionGraph(open, lattice, regions);
        var joiner = new Joiner(graph, lattice);
        foreach (MissionRegion region in Mission.Robot is GridRobot ? [] : regions)
        {
            cancellation.ThrowIfCancellationRequested();
            joiner.Serve(region);
        }

        int start = joiner.Start(Mission.Start, Mission.Heading);
        TimeSpan afterLabels = clock.Elapsed;

        SearchResult found = Search(
            graph,
            start,
            () => new Refiner(graph, lattice, joiner, cancellation).Refine(Mission, regions),
            cancellation
        );
        Point2 InWorld(State state) => Mission.Map.Origin.Origin.Place(state.Position);
        ClosedTransition Closed(Refusal refusal) =>
            new(
                InWorld(graph.DriveOf(refusal.Transition).Start),
                InWorld(graph.StateOf(graph.Target(refusal.Transition))),
                refusal.Rule
            );

        return result with
        {
            Plan = found.Found ? new MissionPlan(Mission, graph, found.Plan) : null,
            Obstruction = found.Found ? null : MissionChecks.Reworded(found.Obstruction, lattice.Sites, offMap),
            Reached = [.. found.Obstruction?.Reached.Select(graph.StateOf).Select(InWorld).Distinct() ?? []],
            Closed = [.. found.Refusals.Select(Closed)],
            ProductStates = found.ProductStates,
            Spacing = lattice.Sites.Spacing,
            Times = new MissionTimes(afterRoadmap, afterLabels - afterRoadmap, clock.Elapsed - afterLabels),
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

    /// <inheritdoc/>
    public void Dispose() => built?.Open.Dispose();

    /// <summary>
    /// Searches, and where that leaves a rule unfulfilled, once more from the start that refining gives.
    /// </summary>
    private SearchResult Search(MissionGraph graph, int start, Func<int> refine, CancellationToken cancellation)
    {
        bool refines = Mission.Robot is not GridRobot;
        SearchResult From(int vertex, bool explain) =>
            new ProductSearch(graph, settings with { Explain = explain }).Resume(Progress, vertex, null, cancellation);

        static IEnumerable<Rule> GivenUp(SearchResult result) =>
            result.Plan?.Broken.Where(broken => broken.GivenUp).Select(broken => broken.Rule) ?? [];

        SearchResult first = From(start, settings.Explain && !refines);
        if (!refines || (first.Found && !GivenUp(first).Any()))
        {
            return first;
        }

        try
        {
            SearchResult second = From(refine(), settings.Explain);
            SearchResult kept = first.Found && GivenUp(first).SequenceEqual(GivenUp(second)) ? first : second;
            return kept with { ProductStates = first.ProductStates + second.ProductStates };
        }
        catch (InputException) when (first.Found)
        {
            // The larger graph is past a limit, and the first plan still stands.
            return first;
        }
    }

    private (Lattice, OpenRoadmap) Build(CancellationToken cancellation)
    {
        Lattice lattice = Mission.Robot.LatticeOn(firstMap);
        return (lattice, new OpenRoadmap(lattice.Build(building, cancellation), newLabeler));
    }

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
