using System.Text.RegularExpressions;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>Reads the mission files of teams.</summary>
internal static partial class TeamFile
{
    public static bool IsOne(YamlNode root) => root.Entries?.Any(entry => Is(entry.Key, "robots")) == true;

    public static Team Read(YamlNode root, Limits? limits)
    {
        if (root.Entries?.FirstOrDefault(entry => Is(entry.Key, "robot") || Is(entry.Key, "start")).Key is { } single)
        {
            throw single.Error(
                $"{single} is for a mission of one robot; a team lists each with its start under 'robots'"
            );
        }

        var fields = new YamlFields(
            root,
            "a team's mission",
            ["map", "robots", "cost", "regions", "finish", "repeat", "rules"]
        );
        List<TeamRobot> robots = Robots(fields.Require("robots"));
        bool onGrid = robots[0].Model is GridRobot;
        List<MissionRegion> regions = RegionFile.Read(fields["regions"], onGrid);
        var (kind, task) = fields.RequireOne("finish", "repeat");
        if (task.Entries is not null || task.Items is [] || task.IsEmpty)
        {
            throw task.Error($"'{kind}' must be a formula, but is {task}; put it in 'single quotes'");
        }

        YamlNode?[] sources = [task, fields["rules"]];
        YamlNode[] lines = [.. sources.OfType<YamlNode>().SelectMany(Texts)];
        Specification rules = MissionFile.Rules(sources, Declared(lines, robots, regions), limits);
        OccupancyMap map = MapFile.Read(fields.Require("map"));
        var team = new Team(onGrid ? map.InCells() : map, robots, rules)
        {
            Kind = kind == "finish" ? QueryKind.Finish : QueryKind.Repeat,
            Cost =
                fields["cost"]?.AsChoice("'cost'", "length", "time") == "time" ? MissionCost.Time : MissionCost.Length,
            Regions = regions,
        };
        CheckRules(team, text =>
            Array.Find(lines, line => line.Text!.Contains(text, StringComparison.Ordinal)) ?? task
        );
        return team;
    }

    private static bool Is(YamlNode key, string name) =>
        name.Equals(key.Text?.Trim(), StringComparison.OrdinalIgnoreCase);

    private static List<TeamRobot> Robots(YamlNode node)
    {
        var entries = node.AsEntries("'robots'");
        List<TeamRobot> robots = TeamChecks.SizeFault(entries.Count) is { } size ? throw node.Error(size) : [];
        foreach (var (key, value) in entries)
        {
            var own = value.AsEntries($"robot {key}");
            YamlNode start = own.FirstOrDefault(entry => Is(entry.Key, "start")).Value
                ?? throw key.Error($"robot {key} needs 'start'");
            double[] at = start.AsNumbers($"the start of robot {key}", ["x", "y", "heading"], optional: 1);
            MobileRobot model = RobotReader.Read(
                value with
                {
                    Entries = [.. own.Where(entry => entry.Value != start)],
                }
            );
            robots.Add(
                new TeamRobot(
                    key.AsText("a robot's name"),
                    model,
                    new Point2(at[0], at[1]),
                    at is [_, _, var heading] ? heading : null
                )
            );
            if (TeamChecks.RobotFault(robots, robots.Count - 1) is { } fault)
            {
                throw key.Error(fault);
            }
        }

        return robots;
    }

    private static IEnumerable<YamlNode> Texts(YamlNode node) =>
        node.Items?.SelectMany(Texts)
        ?? node.Entries?.SelectMany(entry => Texts(entry.Value))
        ?? (node.Text is null ? [] : [node]);

    /// <summary>
    /// The regions, and each region after a dot in the rules with whatever comes before it. All pairs of a robot and a
    /// region would be too many, and an unknown robot gets a better message once the rules are read.
    /// </summary>
    private static string[] Declared(YamlNode[] lines, List<TeamRobot> robots, List<MissionRegion> regions)
    {
        HashSet<string> known = [.. regions.Select(region => region.Name)];
        IEnumerable<string> words = lines
            .SelectMany(line => Names().Matches(line.Text!))
            .Select(match => match.Groups["name"].Value);
        return
        [
            .. known,
            .. words.Where(word => word.Split('.', 2) is [_, var region] && known.Contains(region)),
            .. known.Select(region => $"{robots[0].Name}.{region}"),
        ];
    }

    private static void CheckRules(Team team, Func<string, YamlNode> lineWith)
    {
        HashSet<string> regions = [.. team.Regions.Select(region => region.Name)];
        Dictionary<string, int> robots = team.Robots.ToDictionary(robot => robot.Name, _ => 0);
        foreach (string name in team.Rules.Propositions)
        {
            try
            {
                Atoms.Read(name, robots, regions);
            }
            catch (InputException e)
            {
                throw lineWith(name).Error(e.Message);
            }
        }

        foreach (Rule rule in team.Rules.Rules)
        {
            if (TeamChecks.RuleFault(team, rule) is { } fault)
            {
                throw lineWith(rule.Text).Error(fault);
            }
        }
    }

    /// <summary>A name, in quotes or bare.</summary>
    [GeneratedRegex("""["'“‘](?<name>[^"'”’\n]*)["'”’]|(?<name>[\w.]+)""")]
    private static partial Regex Names();
}
