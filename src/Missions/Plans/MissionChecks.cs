using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;
using LtlPlan.Workspace;
using static System.FormattableString;

namespace LtlPlan.Missions;

/// <summary>What can be told of a mission without a search.</summary>
internal static class MissionChecks
{
    /// <summary>The mission in its robot's coordinates, if it is fit to plan.</summary>
    public static Mission Checked(Mission mission)
    {
        var (x, y) = mission.Start;
        bool onGrid = mission.Robot is GridRobot;
        Require(mission.Kind is QueryKind.Finish or QueryKind.Repeat, "a mission is to finish or to repeat");
        Require(double.IsFinite(x + y + (mission.Heading ?? 0)), "the start must be finite");
        Require(
            mission.StartTime is >= 0 and < double.PositiveInfinity,
            "the start's time must be finite and 0 or more"
        );
        Require(!onGrid || (double.IsInteger(x) && double.IsInteger(y)), "a grid robot starts at whole coordinates");
        Require(FaultOfModel(mission.Robot, mission.Map) is null, FaultOfModel(mission.Robot, mission.Map)!);
        MissionRegion[] regions = [.. mission.AllRegions()];
        CheckRegions(mission, regions);
        CheckActions(mission, regions);
        CheckNames(mission, regions);
        return onGrid ? mission with { Map = mission.Map.InCells() }
            : mission.Map.Graph is { } graph ? AtItsNode(mission, graph)
            : mission with
            {
                StartNode = mission.StartNode is null
                    ? null
                    : throw new InputException("only a graph robot starts at a node"),
            };
    }

    /// <summary>Why a robot cannot move on a kind of map, or null.</summary>
    public static string? FaultOfModel(MobileRobot robot, OccupancyMap map) =>
        robot is GraphRobot == map.Graph is not null ? null
        : map.Graph is null ? "the model 'graph' needs a map that is a graph"
        : "the map is a graph, so the robot's model must be 'graph'";

    /// <summary>Why the robot cannot stand at its start, or null.</summary>
    public static Obstruction? BlockedStart(Mission mission)
    {
        OccupancyMap map = mission.Map;
        Region obstacles = Region.Union(map.Obstacles, mission.Obstacles);
        if (StartHeadings.AnyFits(mission))
        {
            return null;
        }

        var (x, y) = map.Origin.Origin.Locate(mission.Start) * (1 / map.Resolution);
        string cause =
            x < 0 || y < 0 || x >= map.Width || y >= map.Height ? "is off the map"
            : map[(int)x, (int)y] == Occupancy.Unknown ? "is in an unknown cell, which counts as an obstacle"
            : obstacles.Contains(mission.Start.X, mission.Start.Y, 0, mission.StartTime) ? "is in an obstacle"
            : "puts the robot's footprint in an obstacle, in an unknown cell or off the map"
                + (mission.Heading is null && mission.Robot.Body.Lever > 0 ? ", at every whole degree of heading" : "");
        return new Obstruction(
            ObstructionKind.StartBlocked,
            Invariant($"the start ({mission.Start.X:0.###}, {mission.Start.Y:0.###}) {cause}")
        );
    }

    /// <summary>The names of the regions that share no point with the map.</summary>
    public static string[] OffMap(OccupancyMap map, IEnumerable<MissionRegion> regions)
    {
        var whole = new Body([ConvexShape.Rectangle(0, 0, map.Width * map.Resolution, map.Height * map.Resolution)]);
        Sweep sweep = Joiner.Standing(whole, map.Origin.Origin.Position, map.Origin.Heading);
        return
        [
            .. regions
                .Where(region => region.NodeSet is null && !region.Frozen().Shape.IsTouchedBy(sweep))
                .Select(region => region.Name),
        ];
    }

    /// <summary>What to add to a message about some rules, if one of them has a bound without a unit.</summary>
    public static string UnitHint(IEnumerable<Rule> rules) =>
        rules
            .SelectMany(MissionRules.PartsOf)
            .FirstOrDefault(part =>
                part is { Operator: Operator.Eventually or Operator.Always or Operator.Until, LastStep: not null }
            )
            is { FirstStep: var first, LastStep: var last }
            ? $"; the bound [{first}..{last}] has no unit and so counts transitions, "
                + $"whereas [{first}..{last}s] counts seconds"
            : "";

    /// <summary>The search's reason in a mission's terms. One that rests on the roadmap says so.</summary>
    public static Obstruction Reworded(Obstruction why, Sites? sites, string[] offMap)
    {
        why = why with { Message = why.Message + UnitHint(why.Rules) };
        bool allOutside = why.Propositions.Count > 0 && why.Propositions.All(offMap.Contains);
        string resolution =
            sites is null ? ""
            : sites.Step == 1 && sites.Map.IsInCells ? "one cell"
            : Invariant($"{sites.Spacing:0.###}{(sites.Map.IsInCells ? " cells" : " m")}");
        return !why.RestsOnSystem ? why
            : allOutside
                ? why with
                {
                    Kind = ObstructionKind.OffMap,
                    Message = string.Join("; ", why.Propositions.Select(IsOffMap)),
                }
            : sites is null ? why
            : why with { Message = $"{why.Message} (on this roadmap, at a resolution of {resolution})" };
    }

    public static string IsOffMap(string name) => $"region '{name}' is off the map";

    public static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InputException(fault);
        }
    }

    private static Mission AtItsNode(Mission mission, RouteGraph graph)
    {
        RouteNode node = mission.StartNode is { } id
            ? graph.Nodes[graph.NumberOf(id)]
            : graph.Nodes.FirstOrDefault(node => (node.Position - mission.Start).Length <= Sweep.Tolerance)
                ?? throw new InputException($"a graph robot starts at a node, and there is none at {mission.Start}");
        return mission with { Start = node.Position, StartNode = node.Id };
    }

    private static void CheckRegions(Mission mission, MissionRegion[] regions)
    {
        MissionRegion[] poses = Array.FindAll(regions, region =>
            region.Heading is not null && mission.Robot.TurnsAtOnce
        );
        foreach (MissionRegion region in regions)
        {
            string what = $"region '{region.Name}'";
            Require(
                region.MaxSpeed is null or (> 0 and < double.PositiveInfinity),
                $"the speed in {what} must be finite and more than 0"
            );
            Require(
                region.When != Reading.Inside || !region.Moves,
                $"{what} moves, so it cannot be read as 'inside'"
            );
            Require(
                region.NodeSet is null || mission.Map.Graph is not null,
                $"{what} has nodes, but the map is no graph"
            );
            Require(
                region.When == Reading.Arriving || (region.Heading is null && region.NodeSet is null),
                $"{what} can only be read as 'arriving'"
            );
            Require(
                region.Heading is null
                    || poses.All(other =>
                        other.Heading == region.Heading || !other.Shape.Extent.Meets(region.Shape.Extent)
                    ),
                $"{what} overlaps a pose with another heading, "
                    + "and a robot that turns in no time would be at both at once"
            );
        }
    }

    private static void CheckActions(Mission mission, MissionRegion[] regions)
    {
        foreach (var (name, value, max) in mission.State)
        {
            Require(value >= 0 && value <= (max ?? 1), $"'{name}' must start from 0 to {max ?? 1}");
        }

        foreach (MissionAction action in mission.Actions)
        {
            Require(
                action.Seconds is >= 0 and < double.PositiveInfinity,
                $"action '{action.Name}' must take a finite time of 0 or more"
            );
            Require(
                action.Condition is null
                    || Ledger.IsCondition(action.Condition, mission.State, regions.Select(region => region.Name)),
                $"the condition of action '{action.Name}' may have only regions, "
                    + "Booleans and comparisons of counters, and no temporal operator"
            );
        }
    }

    private static void CheckNames(Mission mission, MissionRegion[] regions)
    {
        string[] names =
        [
            .. regions.Select(r => r.Name),
            .. mission.State.Select(v => v.Name),
            .. mission.Actions.Select(a => a.Name),
        ];
        string? twice = names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
        Require(
            twice is null,
            regions.Count(r => r.Name == twice) > 1
                ? $"two regions are named '{twice}'"
                : $"'{twice}' names more than one region, variable or action"
        );
        mission.Rules.RequireSignals([
            .. names,
            .. mission.Rules.Rules.SelectMany(MissionRules.PartsOf).Any(p => p.Comparison is not null)
                ? [MissionRules.Speed]
                : (string[])[],
        ]);
        foreach (Rule rule in mission.Rules.Rules)
        {
            foreach (Formula part in MissionRules.PartsOf(rule))
            {
                Require(
                    part.Comparison is not { } sides
                        || Ledger.ComparesCounters(sides, mission.State)
                        || MissionRules.ComparesSpeed(sides),
                    $"rule '{rule.Name}' has '{part.Name}', "
                        + "but a mission can compare only counters, or 'speed' with a number"
                );
                Require(
                    part.Operator != Operator.Proposition
                        || (
                            names.Contains(part.Name)
                            && !mission.State.Any(v => v.Name == part.Name && v.Max is not null)
                        ),
                    $"rule '{rule.Name}' has the number '{part.Name}' by itself; compare it, as in '{part.Name} > 0'"
                );
            }
        }
    }
}
