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

/// <summary>When a region's name holds on a transition.</summary>
public enum Reading
{
    /// <summary>When any part of the footprint meets the region at any time.</summary>
    Touching,

    /// <summary>When the whole footprint stays in the region throughout.</summary>
    Inside,

    /// <summary>When the reference point is in the region at the end.</summary>
    Arriving,
}

/// <summary>A name that rules may use.</summary>
/// <param name="Name">The name.</param>
/// <param name="Shape">A region at rest, in the world.</param>
/// <param name="When">When the name holds.</param>
public sealed record MissionRegion(string Name, Region Shape, Reading When = Reading.Touching)
{
    /// <summary>A cell for a <see cref="GridRobot"/> to arrive at.</summary>
    public static MissionRegion Cell(string name, int x, int y) => new(name, RegionFile.Cell(x, y), Reading.Arriving);

    internal Proposition ToProposition() =>
        When switch
        {
            Reading.Touching => Proposition.Touching(Shape),
            Reading.Inside => Proposition.Inside(Shape),
            _ => Proposition.Arriving(Shape),
        };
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

    /// <summary>What to avoid besides the map's own obstacles.</summary>
    public Region Obstacles { get; init; } = Region.Empty;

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
}
