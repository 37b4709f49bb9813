using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>What a mission's plan has least of.</summary>
public enum MissionCost
{
    /// <summary>Length, or on a graph the costs of the edges. Among equals the quickest plan is taken.</summary>
    Length,

    /// <summary>Time, with all waits and actions.</summary>
    Time,
}

/// <summary>
/// A task for a robot on a map. The robot always avoids cells that are not free, and the outside of the map.
/// </summary>
/// <param name="Map">The map.</param>
/// <param name="Robot">The robot.</param>
/// <param name="Start">Where its reference point is, in the world.</param>
/// <param name="Rules">What to finish or repeat, and all other rules, over the names of <see cref="Regions"/>.</param>
public sealed record Mission(OccupancyMap Map, MobileRobot Robot, Point2 Start, Specification Rules)
{
    /// <summary>A number of regions that every release takes. There is no limit now.</summary>
    public const int MaxRegions = 63;

    /// <summary>A number of rules that every release takes. There is no limit now.</summary>
    public const int MaxRules = 64;

    /// <summary>The heading at the start in radians, or null to let the plan choose.</summary>
    public double? Heading { get; init; }

    /// <summary>Finish, which is the default, or repeat.</summary>
    public QueryKind Kind { get; init; } = QueryKind.Finish;

    /// <summary>The regions, each with a name of its own.</summary>
    public IReadOnlyList<MissionRegion> Regions { get; init; } = [];

    /// <summary>What to avoid besides the map's own obstacles. It may move, or exist only at some times.</summary>
    public Region Obstacles { get; init; } = Region.Empty;

    /// <summary>What to have least of.</summary>
    public MissionCost Cost { get; init; }

    /// <summary>Whether the robot may drive on unknown cells.</summary>
    public bool AllowUnknown { get; init; }

    /// <summary>
    /// The time at the start, in seconds. The times of regions, obstacles and deadlines count from 0.
    /// </summary>
    public double StartTime { get; init; }

    /// <summary>
    /// For a <see cref="GraphRobot"/>, the id of its first node; null for the node at <see cref="Start"/>.
    /// </summary>
    public string? StartNode { get; init; }

    /// <summary>The Booleans and counters, with their values at the start.</summary>
    public IReadOnlyList<MissionVariable> State { get; init; } = [];

    /// <summary>What the robot can do besides driving and waiting.</summary>
    public IReadOnlyList<MissionAction> Actions { get; init; } = [];

    /// <summary>The mission on a map whose free cells are those that may be driven.</summary>
    internal Mission Drivable => AllowUnknown ? this with { Map = Map.WithUnknownFree } : this;

    /// <summary>Reads a mission file, and its map.</summary>
    /// <param name="path">The file.</param>
    /// <param name="limits">The limits for its formulas and their automata, or null for the default ones.</param>
    public static Mission Load(string path, Limits? limits = null) => MissionFile.Read(YamlText.Load(path), limits);

    /// <summary>Reads the text of a mission file.</summary>
    /// <param name="text">The YAML.</param>
    /// <param name="source">The file to name in messages. The map is looked for relative to it.</param>
    /// <param name="limits">The limits for its formulas and their automata, or null for the default ones.</param>
    public static Mission Parse(string text, string source = "mission", Limits? limits = null) =>
        MissionFile.Read(YamlText.Parse(text, source), limits);

    /// <summary>
    /// Plans once. A <see cref="MissionPlanner"/> keeps what it has worked out, for replanning.
    /// </summary>
    public MissionResult Plan(CancellationToken cancellation = default)
    {
        using var planner = new MissionPlanner(this, cancellation: cancellation);
        return planner.Plan(cancellation);
    }

    /// <summary>The start in the map's frame. Without a heading it faces along the world's x axis.</summary>
    internal State LocalStart => new State(Start.X, Start.Y, Heading ?? 0).ToLocal(Map.Origin);

    /// <summary>The mission with only those obstacles that are always in their place.</summary>
    internal Mission AtRest() =>
        MissionRegion.IsAtRest(Obstacles)
            ? this
            : this with
            {
                Obstacles = Region.Union(Obstacles.Prisms().Where(MissionRegion.IsAtRest)),
            };

    /// <summary>The regions, and on a graph its labels, and the nodes that rules or actions name.</summary>
    internal IEnumerable<MissionRegion> AllRegions()
    {
        if (Map.Graph is not { } graph)
        {
            return Regions;
        }

        IEnumerable<string> named = Rules
            .Propositions.Concat(Actions.SelectMany(action => action.Condition?.Propositions ?? []))
            .Where(graph.Has)
            .Except([.. Regions.Select(r => r.Name), .. State.Select(v => v.Name), .. Actions.Select(a => a.Name)]);
        return Regions.Concat(
            from name in graph.Labels.Union(named)
            select MissionRegion.Nodes(
                name,
                graph,
                graph.Nodes.Where(n => n.Id == name || n.Labels.Contains(name)).Select(n => n.Id)
            )
        );
    }
}
