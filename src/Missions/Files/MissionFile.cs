using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Reads mission files.</summary>
internal static class MissionFile
{
    private static readonly string[] Keys =
    [
        "map",
        "robot",
        "start",
        "regions",
        "finish",
        "repeat",
        "rules",
        "cost",
        "state",
        "actions",
        "allow_unknown",
        "speed_mask",
    ];

    /// <summary>The keys of a robot that may stand beside it.</summary>
    public static readonly string[] RobotKeys = ["wait", "neighbours", "reverse_penalty"];

    /// <summary>Whether a file is a mission and not a map.</summary>
    public static bool IsOne(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML" && YamlText.Load(path).Has("map");

    public static Mission Read(YamlNode root, Limits? limits)
    {
        if (root.Has("image"))
        {
            throw root.Error("this is a map, not a mission; write a mission file that names it under 'map'");
        }

        if (root.Has("robots"))
        {
            throw root.Error("this mission has 'robots', and so is a team's; read it with Team.Load");
        }

        var fields = new YamlFields(root, "a mission", [.. Keys, .. RobotKeys]);
        MobileRobot robot = RobotReader.Read(WithRobotKeys(fields.Require("robot"), root));
        OccupancyMap Map() =>
            MapFile.Read(fields.Require("map")) is var read && MissionChecks.FaultOfModel(robot, read) is { } fault
                ? throw fields.Require("map").Error(fault)
                : read;

        // A graph's names are needed by the rest. Any other map is read last, since that takes longest.
        OccupancyMap? map = robot is GraphRobot ? Map() : null;
        RouteGraph? graph = map?.Graph;
        YamlNode first = fields.Require("start");
        double[] start = graph is not null ? [0, 0] : first.AsNumbers("'start'", ["x", "y", "heading"], optional: 1);
        if (robot is GridRobot && !start[..2].All(double.IsInteger))
        {
            throw first.Error("a grid robot starts on a cell, so 'start' needs whole numbers");
        }

        List<MissionRegion> regions = RegionFile.Read(fields["regions"], robot is GridRobot, graph);
        regions.AddRange(
            fields["speed_mask"] is not { } mask ? []
            : robot is GridRobot
                ? throw mask.Error("a grid robot cannot have a 'speed_mask'; give regions a 'max_speed'")
            : Masks.SlowZones(mask, robot.TopSpeed)
        );
        string[] places =
        [
            .. regions
                .Select(region => region.Name)
                .Union(graph?.Labels.Union(graph.Nodes.Select(node => node.Id)) ?? []),
        ];
        MissionVariable[] state = ActionFile.ReadState(fields["state"]);
        MissionAction[] actions = ActionFile.ReadActions(fields["actions"], state, places, limits);
        var (kind, task) = Task(fields);

        string[] declared =
        [
            .. places.Union([.. state.Select(v => v.Name), .. actions.Select(a => a.Name), MissionRules.Speed]),
        ];
        Specification rules = Rules([task, fields["rules"]], declared, limits);
        map ??= Map();
        string? node = graph is null ? null : GraphFile.End(first, graph.Has);
        return new Mission(
            robot is GridRobot ? map.InCells() : map,
            robot,
            graph?.Nodes[graph.NumberOf(node!)].Position ?? new Point2(start[0], start[1]),
            rules
        )
        {
            Heading = start is [_, _, var heading] ? heading : null,
            StartNode = node,
            Kind = kind,
            Regions = regions,
            State = state,
            Actions = actions,
            Cost = Cost(fields),
            AllowUnknown = fields["allow_unknown"]?.AsFlag("'allow_unknown'") ?? false,
        };
    }

    /// <summary>The kind of question, and its formula.</summary>
    public static (QueryKind Kind, YamlNode Task) Task(YamlFields fields)
    {
        var (kind, task) = fields.RequireOne("finish", "repeat");
        return task.Entries is not null || task.Items is [] || task.IsEmpty
            ? throw task.Error($"'{kind}' must be a formula, but is {task}; put it in 'single quotes'")
            : (kind == "finish" ? QueryKind.Finish : QueryKind.Repeat, task);
    }

    public static MissionCost Cost(YamlFields fields) =>
        fields["cost"]?.AsChoice("'cost'", "length", "time") == "time" ? MissionCost.Time : MissionCost.Length;

    /// <summary>The robot, with those of its keys that the mission gives beside it.</summary>
    public static YamlNode WithRobotKeys(YamlNode robot, YamlNode root) =>
        root.Entries!.Where(entry => RobotKeys.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase)).ToArray()
            is { Length: > 0 } beside
            ? robot with
            {
                Text = null,
                Entries = [.. robot.Entries ?? [(robot with { Text = "model" }, robot)], .. beside],
            }
            : robot;

    public static Specification Rules(YamlNode?[] nodes, string[] declared, Limits? limits)
    {
        List<Rule> rules = [];
        Dictionary<string, int> lines = [];
        foreach (YamlNode line in nodes.OfType<YamlNode>().SelectMany(Lines))
        {
            foreach (
                Rule rule in Specification
                    .Parse(line.Text!, line.File, declared, line.Line, Math.Max(1, line.Column), limits)
                    .Rules
            )
            {
                if (Conjunctions.HasName(rule) && !lines.TryAdd(rule.Name, line.Line))
                {
                    throw line.Error(
                        $"the name {YamlNode.Quoted(rule.Name)} is already used on line {lines[rule.Name]}"
                    );
                }

                // Each of many goals is then shown, and blamed, by itself.
                rules.AddRange(Conjunctions.HaveManyGoals([rule]) ? Conjunctions.Split(rule) : [rule]);
            }
        }

        return new Specification(rules);
    }

    /// <summary>
    /// The text of each rule. YAML takes an unquoted <c>name: formula</c> for a mapping, which is joined up again.
    /// </summary>
    private static IEnumerable<YamlNode> Lines(YamlNode node) =>
        node.Items?.SelectMany(Lines)
        ?? node.Entries?.Select(entry =>
            entry.Key with
            {
                Text = $"{entry.Key.Text}: {entry.Value.AsText($"the formula of rule {entry.Key}")}",
            }
        )
        ?? (node.IsEmpty ? [] : [node]);
}
