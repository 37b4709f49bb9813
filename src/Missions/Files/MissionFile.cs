using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Reads mission files.</summary>
internal static class MissionFile
{
    public static Mission Read(YamlNode root, Limits? limits)
    {
        if (root.Entries?.Any(entry => entry.Key.Text == "image") == true)
        {
            throw root.Error("this is a map, not a mission; write a mission file that names it under 'map'");
        }

        var fields = new YamlFields(
            root,
            "a mission",
            ["map", "robot", "start", "regions", "finish", "repeat", "rules"]
        );
        MobileRobot robot = RobotReader.Read(fields.Require("robot"));
        double[] start = fields.Require("start").AsNumbers("'start'", ["x", "y", "heading"], optional: 1);
        if (robot is GridRobot && !start[..2].All(double.IsInteger))
        {
            throw fields.Require("start").Error("a grid robot starts on a cell, so 'start' needs whole numbers");
        }

        List<MissionRegion> regions = RegionFile.Read(fields["regions"], robot is GridRobot);
        var (kind, task) = fields.RequireOne("finish", "repeat");
        if (task.Entries is not null || task.Items is [] || task.IsEmpty)
        {
            throw task.Error($"'{kind}' must be a formula, but is {task}; put it in 'single quotes'");
        }

        Specification rules = Rules([task, fields["rules"]], [.. regions.Select(region => region.Name)], limits);
        OccupancyMap map = fields.Require("map").AsFile("the map", OccupancyMap.Load);
        return new Mission(robot is GridRobot ? map.InCells() : map, robot, new Point2(start[0], start[1]), rules)
        {
            Heading = start is [_, _, var heading] ? heading : null,
            Kind = kind == "finish" ? QueryKind.Finish : QueryKind.Repeat,
            Regions = regions,
        };
    }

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
