using LtlPlan.Automata;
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
            ?? team.Rules.Rules.Select(rule => RuleFault(team, rule)).FirstOrDefault(each => each is not null);
        Mission first = fault is null
            ? MissionChecks.Checked(team.MissionOf(team.Robots[0]) with { Regions = team.Regions })
            : throw new InputException(fault);
        return team with { Map = first.Map };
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
            : model is GridRobot != robots[0].Model is GridRobot
                ? $"{robot} mixes grid robots with wheeled ones, which count in other units"
            : !double.IsFinite(start.X + start.Y + (heading ?? 0)) ? $"the start of {robot} must be finite"
            : model is GridRobot && !(double.IsInteger(start.X) && double.IsInteger(start.Y))
                ? $"{robot} starts on a cell, so its start needs whole numbers"
            : heading is null && (model is CarRobot || model.Body.Lever > 0)
                ? $"{robot} cannot turn freely, so its start needs a heading"
            : others.FirstOrDefault(other => Touch(other, robots[position])) is { } near
                ? $"{robot} starts {(near.Start == start ? "at the same place as" : "touching")} robot {YamlNode.Quoted(near.Name)}"
            : null;
    }

    public static string? RuleFault(Team team, Rule rule) =>
        Timing.Fault(rule, team.OnGrid) is { } fault ? $"rule {YamlNode.Quoted(rule.Name)} {fault}" : null;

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

    private static bool Touch(TeamRobot one, TeamRobot other) =>
        (one.Start - other.Start).Length <= one.Model.Body.Reach + other.Model.Body.Reach + Sweep.Tolerance
        && Separation.Meet(one.Model.Body, PoseOf(one), other.Model.Body, PoseOf(other), Sweep.Tolerance);
}
