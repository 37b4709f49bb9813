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
        string? twice = mission.Regions.CountBy(region => region.Name).FirstOrDefault(name => name.Value > 1).Key;
        Region all = Region.Union(mission.Regions.Select(region => region.Shape).Append(mission.Obstacles));
        Require(mission.Kind is QueryKind.Finish or QueryKind.Repeat, "a mission is to finish or to repeat");
        Require(double.IsFinite(x + y + (mission.Heading ?? 0)), "the start must be finite");
        Require(!onGrid || (double.IsInteger(x) && double.IsInteger(y)), "a grid robot starts at whole coordinates");
        Require(twice is null, $"two regions are named '{twice}'");
        Require(
            all.Prisms().All(prism => prism.Extent.Time == Interval.All),
            "a mission's regions and obstacles cannot move or be limited in time"
        );
        mission.Rules.RequireKnown(mission.Regions.Select(region => region.Name));
        return onGrid ? mission with { Map = mission.Map.InCells() } : mission;
    }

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
            : obstacles.Contains(mission.Start.X, mission.Start.Y) ? "is in an obstacle"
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
        return [.. regions.Where(region => !region.Shape.IsTouchedBy(sweep)).Select(region => region.Name)];
    }

    /// <summary>The search's reason in a mission's terms. One that rests on the roadmap says so.</summary>
    public static Obstruction Reworded(Obstruction why, Sites sites, string[] offMap)
    {
        bool allOutside = why.Propositions.Count > 0 && why.Propositions.All(offMap.Contains);
        string resolution =
            sites.Step == 1 && sites.Map.IsInCells
                ? "one cell"
                : Invariant($"{sites.Spacing:0.###}{(sites.Map.IsInCells ? " cells" : " m")}");
        return !why.RestsOnSystem ? why
            : allOutside
                ? why with
                {
                    Kind = ObstructionKind.OffMap,
                    Message = string.Join("; ", why.Propositions.Select(IsOffMap)),
                }
            : why with { Message = $"{why.Message} (on this roadmap, at a resolution of {resolution})" };
    }

    public static string IsOffMap(string name) => $"region '{name}' is off the map";

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InputException(fault);
        }
    }
}
