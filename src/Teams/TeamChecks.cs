using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>What makes a team unfit to plan. A file's reader asks the same questions, and adds the place.</summary>
internal static class TeamChecks
{
    public const int MaxRobots = 2000;

    /// <summary>The team in its robots' coordinates, if it is fit to plan.</summary>
    public static Team Checked(Team team)
    {
        string? fault = SizeFault(team.Robots.Count)
            ?? team.Robots.Select((_, i) => RobotFault(team.Robots, i)).FirstOrDefault(each => each is not null)
            ?? team.Regions.Select(region => RegionFault(region, team.OnGrid)).FirstOrDefault(each => each is not null)
            ?? (MissionRegion.IsAtRest(team.Obstacles) ? null : "a team's obstacles cannot move, come or go");
        MissionChecks.Require(fault is null, fault!);
        foreach (TeamRobot robot in team.Robots.DistinctBy(robot => robot.Model.TurnsAtOnce))
        {
            MissionChecks.Checked(team.MissionOf(robot) with { Regions = team.Regions });
        }

        return team.OnGrid ? team with { Map = team.Map.InCells() } : team;
    }

    public static string? SizeFault(int robots) =>
        robots is >= 1 and <= MaxRobots ? null : $"a team has 1 to {MaxRobots} robots, but this one has {robots}";

    /// <summary>What is wrong with a robot, by itself or beside those before it.</summary>
    public static string? RobotFault(IReadOnlyList<TeamRobot> robots, int position)
    {
        var (name, model, start, heading) = robots[position];
        IEnumerable<TeamRobot> others = robots.Take(position);
        string robot = $"robot {YamlNode.Quoted(name)}";
        return name is "" || name.Any(c => c == '.' || char.IsControl(c))
                ? $"the name of {robot} must be printable, and have no '.'"
            : others.Any(other => other.Name == name) ? $"{robot} is given twice"
            : model is GraphRobot
                ? $"{robot} has the model 'graph', but a team needs a floor on which its robots have room"
            : !model.Waits ? $"{robot} has 'wait: false', but the robots of a team must be able to wait for each other"
            : model is GridRobot != robots[0].Model is GridRobot
                ? $"{robot} mixes grid robots with wheeled ones, which count in other units"
            : !double.IsFinite(start.X + start.Y + (heading ?? 0)) ? $"the start of {robot} must be finite"
            : model is GridRobot && !(double.IsInteger(start.X) && double.IsInteger(start.Y))
                ? $"{robot} starts on a cell, so its start needs whole numbers"
            : heading is null && (model is CarRobot || model.Body.Lever > 0)
                ? $"{robot} cannot turn freely, so its start needs a heading"
            : others.FirstOrDefault(other => Touch(other, robots[position])) is { } near
                ? $"{robot} starts {(near.Start == start ? "at the same place as" : "touching")} "
                    + $"robot {YamlNode.Quoted(near.Name)}"
            : null;
    }

    /// <summary>What a team cannot serve in a region.</summary>
    public static string? RegionFault(MissionRegion region, bool onGrid)
    {
        string what = $"region {YamlNode.Quoted(region.Name)}";
        Prism[] parts = [.. region.Shape.Prisms()];
        return region.Moves || (region.IsTimed && !KeepsItsShape(parts))
                ? $"{what} moves, but a team's regions can only come and go, with 'during'"
            : parts
                .SelectMany(part => new[] { part.Extent.Time.Min, part.Extent.Time.Max })
                .Any(time => double.IsFinite(time) && time > Unbinder.MaxSeconds)
                ? $"{what} comes or goes after a team's limit of {Unbinder.MaxSeconds} s"
            : region.MaxSpeed is null ? null
            : onGrid ? $"{what} has a 'max_speed', but grid robots all step at once"
            : region.IsTimed ? $"{what} has a 'max_speed' and 'during', but a team's slow zones are always there"
            : null;
    }

    /// <summary>The no-plan of a robot that cannot stand at its start, or null.</summary>
    public static Obstruction? BlockedStart(Team team) =>
        team
            .Robots.Select(robot =>
                MissionChecks.BlockedStart(team.MissionOf(robot)) is { } why
                    ? why with
                    {
                        Message = $"robot {YamlNode.Quoted(robot.Name)}: {why.Message}",
                    }
                    : null
            )
            .FirstOrDefault(why => why is not null);

    public static Pose PoseOf(TeamRobot robot) => new(robot.Start.X, robot.Start.Y, robot.Heading ?? 0);

    private static bool KeepsItsShape(Prism[] parts)
    {
        Point2[][] outlines =
        [
            .. parts.GroupBy(
                part => part.Extent.Time,
                (_, same) =>
                    same.SelectMany(part => part.Lasting.OutlinesAt(0))
                        .SelectMany(outline => outline.Rings)
                        .SelectMany(ring => ring)
                        .ToArray()
            ),
        ];
        return Array.TrueForAll(outlines, outline => outline.SequenceEqual(outlines[0]));
    }

    private static bool Touch(TeamRobot one, TeamRobot other) =>
        (one.Start - other.Start).Length <= one.Model.Body.Reach + other.Model.Body.Reach + Sweep.Tolerance
        && Separation.Meet(one.Model.Body, PoseOf(one), other.Model.Body, PoseOf(other), Sweep.Tolerance);
}
