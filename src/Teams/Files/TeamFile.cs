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
    private static readonly string[] Keys =
    [
        "map",
        "robots",
        "cost",
        "regions",
        "finish",
        "repeat",
        "rules",
        "allow_unknown",
        "speed_mask",
        .. MissionFile.RobotKeys,
    ];

    // The keys of one robot's mission that a team does not have, with the reasons.
    private static readonly (string Key, string Why)[] Refused =
    [
        ("robot", "a team lists each with its start under 'robots'"),
        ("start", "a team lists each with its start under 'robots'"),
        ("state", "a team has no state or actions"),
        ("actions", "a team has no state or actions; for a stay at a place, write F(G[0..5s] shelf & F dock)"),
    ];

    public static bool IsOne(YamlNode root) => root.Has("robots");

    public static Team Read(YamlNode root, Limits? limits)
    {
        foreach (var (key, why) in Refused)
        {
            if (root.Entry(key)?.Key is { } single)
            {
                throw single.Error($"{single} is for a mission of one robot; {why}");
            }
        }

        var fields = new YamlFields(root, "a team's mission", Keys);
        List<TeamRobot> robots = Robots(fields.Require("robots"), root);
        bool onGrid = robots[0].Model is GridRobot;
        List<MissionRegion> regions = Regions(fields, robots);
        var (kind, task) = MissionFile.Task(fields);
        YamlNode?[] sources = [task, fields["rules"]];
        YamlNode[] lines = [.. sources.OfType<YamlNode>().SelectMany(Texts)];
        Specification rules = MissionFile.Rules(sources, Declared(lines, robots, regions), limits);
        OccupancyMap map = MapFile.Read(fields.Require("map"));
        if (map.Graph is not null)
        {
            throw fields
                .Require("map")
                .Error("the map is a graph, but a team needs a floor on which its robots have room");
        }

        var team = new Team(onGrid ? map.InCells() : map, robots, rules)
        {
            Kind = kind,
            Cost = MissionFile.Cost(fields),
            Regions = regions,
            AllowUnknown = fields["allow_unknown"]?.AsFlag("'allow_unknown'") ?? false,
        };
        CheckRules(team, text =>
            Array.Find(lines, line => line.Text!.Contains(text, StringComparison.Ordinal)) ?? task
        );
        return team;
    }

    private static List<MissionRegion> Regions(YamlFields fields, List<TeamRobot> robots)
    {
        bool onGrid = robots[0].Model is GridRobot;
        List<MissionRegion> regions = RegionFile.Read(fields["regions"], onGrid);
        foreach (var (region, entry) in regions.Zip(fields["regions"]?.AsEntries("'regions'") ?? []))
        {
            if (TeamChecks.RegionFault(region, onGrid) is { } fault)
            {
                throw entry.Key.Error(fault);
            }
        }

        // A mask in percent gives one set of speeds for each top speed.
        if (fields["speed_mask"] is { } mask)
        {
            MissionRegion[][] zones =
            [
                .. robots
                    .Select(robot => robot.Model.TopSpeed)
                    .Distinct()
                    .OrderDescending()
                    .Select(top => Masks.SlowZones(mask, top).ToArray()),
            ];
            bool isShared =
                zones.SelectMany(own => own).DistinctBy(zone => (zone.Name, zone.MaxSpeed)).Count() == zones[0].Length;
            regions.AddRange(
                onGrid ? throw mask.Error("grid robots all step at once, so they cannot have a 'speed_mask'")
                : isShared ? zones[0]
                : throw mask.Error("the robots differ in speed, so their 'speed_mask' needs the unit m/s")
            );
        }

        return regions;
    }

    private static List<TeamRobot> Robots(YamlNode node, YamlNode root)
    {
        var entries = node.AsEntries("'robots'");
        List<TeamRobot> robots = TeamChecks.SizeFault(entries.Count) is { } size ? throw node.Error(size) : [];
        foreach (var (key, value) in entries)
        {
            _ = value.AsEntries($"robot {key}");
            YamlNode start = value.Entry("start")?.Value ?? throw key.Error($"robot {key} needs 'start'");
            double[] at = start.AsNumbers($"the start of robot {key}", ["x", "y", "heading"], optional: 1);
            YamlNode whole = MissionFile.WithRobotKeys(value, root);
            MobileRobot model = RobotReader.Read(whole, "start");
            if (whole.Entry("neighbours")?.Value is { } count && model is GridRobot { Neighbours: 8 })
            {
                throw count.Error("the grid robots of a team have 4 'neighbours', since diagonal steps could cross");
            }

            if (value.Entry("smooth")?.Value is { } flag && model is WheeledRobot { Smooths: true })
            {
                throw flag.Error("'smooth' is for a mission of one robot; a team's robots keep to their roadmaps");
            }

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
            .. words.Where(word => word.Split('.', 2)[^1] == MissionRules.Speed),
        ];
    }

    private static void CheckRules(Team team, Func<string, YamlNode> lineWith)
    {
        void Placed(Action check, string text)
        {
            try
            {
                check();
            }
            catch (InputException e)
            {
                throw lineWith(text).Error(e.Message);
            }
        }

        HashSet<string> regions = [.. team.Regions.Select(region => region.Name)];
        Dictionary<string, int> robots = team.Robots.ToDictionary(robot => robot.Name, _ => 0);
        foreach (string name in team.Rules.Rules.SelectMany(Atoms.NamesIn).Distinct())
        {
            Placed(() => Atoms.Read(name, robots, regions), name);
        }

        var atoms = new Atoms(team);
        foreach (Rule rule in team.Rules.Rules)
        {
            Placed(() => new Unbinder(team, atoms, rule, isOutline: false).Unbind(), rule.Text);
        }
    }

    /// <summary>A name, in quotes or bare.</summary>
    [GeneratedRegex("""["'“‘](?<name>[^"'”’\n]*)["'”’]|(?<name>[\w.]+)""")]
    private static partial Regex Names();
}
