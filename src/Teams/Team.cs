using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>One robot of a team.</summary>
/// <param name="Name">What rules call it, as in <c>r1.dock</c>.</param>
/// <param name="Model">How it moves, and its footprint.</param>
/// <param name="Start">Where its reference point is, in the world.</param>
/// <param name="Heading">Its heading there, in radians. Only a round robot may go without.</param>
public sealed record TeamRobot(string Name, MobileRobot Model, Point2 Start, double? Heading = null);

/// <summary>
/// One task for several robots on a map, who never touch. The rule <c>F r1.dock</c> is about one robot, and
/// <c>F dock</c> about any.
/// </summary>
/// <param name="Map">The map.</param>
/// <param name="Robots">The robots: all of them <see cref="GridRobot"/>s, or all wheeled.</param>
/// <param name="Rules">What to finish or repeat, and all other rules.</param>
public sealed record Team(OccupancyMap Map, IReadOnlyList<TeamRobot> Robots, Specification Rules)
{
    /// <summary>Finish, which is the default, or repeat.</summary>
    public QueryKind Kind { get; init; } = QueryKind.Finish;

    /// <summary>The sum of the robots' lengths, which is the default, or the time until the task is done.</summary>
    public MissionCost Cost { get; init; }

    /// <summary>The regions, each with a name of its own. They may come and go, but not move.</summary>
    public IReadOnlyList<MissionRegion> Regions { get; init; } = [];

    /// <summary>What to avoid besides the map's own obstacles. It is always there, and does not move.</summary>
    public Region Obstacles { get; init; } = Region.Empty;

    /// <summary>Whether the robots may drive on unknown cells.</summary>
    public bool AllowUnknown { get; init; }

    /// <summary>
    /// The seconds of the task that have been executed. The times of regions count from its beginning.
    /// </summary>
    internal double Elapsed { get; init; }

    /// <summary>The names of the robots that have left the team. Rules may still mention them.</summary>
    internal IReadOnlyList<string> DroppedOut { get; init; } = [];

    internal bool OnGrid => Robots[0].Model is GridRobot;

    internal bool ByTime => Cost == MissionCost.Time;

    /// <summary>Whether a mission file has <c>robots</c>, and so is a team's.</summary>
    public static bool IsTeamFile(string path) => TeamFile.IsOne(YamlText.Load(path));

    /// <summary>Reads a team's mission file, and its map.</summary>
    /// <param name="path">The file.</param>
    /// <param name="limits">The limits for its formulas and their automata, or null for the default ones.</param>
    public static Team Load(string path, Limits? limits = null) => TeamFile.Read(YamlText.Load(path), limits);

    /// <summary>Reads the text of a team's mission file.</summary>
    /// <param name="text">The YAML.</param>
    /// <param name="source">The file to name in messages. The map is looked for relative to it.</param>
    /// <param name="limits">The limits for its formulas and their automata, or null for the default ones.</param>
    public static Team Parse(string text, string source = "team", Limits? limits = null) =>
        TeamFile.Read(YamlText.Parse(text, source), limits);

    /// <summary>Plans once. A <see cref="TeamPlanner"/> also replans.</summary>
    public TeamResult Plan(TeamSettings? settings = null, CancellationToken cancellation = default) =>
        new TeamPlanner(this, settings, cancellation).Plan(cancellation);

    /// <summary>The floor and the start as one robot has them, without a task.</summary>
    internal Mission MissionOf(TeamRobot robot) =>
        new Mission(Map, robot.Model, robot.Start, new Specification([]))
        {
            Heading = robot.Heading,
            Kind = Kind,
            Obstacles = Obstacles,
            AllowUnknown = AllowUnknown,
        }.Drivable;
}

/// <summary>The limits of planning for a team.</summary>
public sealed record TeamSettings
{
    /// <summary>
    /// How long to go on improving a plan that is not proven best. The first try at a plan is always made in full.
    /// Without a limit the planner does a fixed amount of work, and so gives the same result on every machine.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most product states of the exact search. Past them, the plan is not proven best.</summary>
    public int MaxProductStates { get; init; } = new SearchSettings().MaxProductStates;
}
