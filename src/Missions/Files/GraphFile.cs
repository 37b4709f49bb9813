using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Reads graphs: Nav2's route graphs in GeoJSON, and lists of places and edges in YAML.</summary>
internal static class GraphFile
{
    public static OccupancyMap ReadYaml(YamlNode root)
    {
        var fields = new YamlFields(root, "a graph", ["nodes", "edges"]);
        List<RouteNode> nodes = [];
        foreach (var (key, value) in fields.Require("nodes").AsEntries("'nodes'"))
        {
            YamlFields? own = value.Items is null ? new(value, $"node {key}", ["at", "labels"]) : null;
            double[] at = (own?.Require("at") ?? value).AsNumbers($"the position of node {key}", ["x", "y"]);
            nodes.Add(
                new RouteNode(RegionFile.Name(key, "node", constants: true), new(at[0], at[1]))
                {
                    Labels = Labels(own?["labels"]),
                }
            );
        }

        HashSet<string> ids = [.. nodes.Select(node => node.Id)];
        List<RouteEdge> edges = [];
        foreach (YamlNode item in fields.Require("edges").AsItems("'edges'"))
        {
            YamlFields? own = item.Items is [_, _]
                ? null
                : new(item, "an edge", ["from", "to", "cost", "labels", "one_way"]);
            var edge = new RouteEdge(
                End(own?.Require("from") ?? item.Items![0], ids.Contains),
                End(own?.Require("to") ?? item.Items![1], ids.Contains),
                Cost(own?["cost"])
            )
            {
                Labels = Labels(own?["labels"]),
            };
            edges.AddRange(
                own?["one_way"]?.AsFlag("'one_way'") == true
                    ? [edge]
                    : [edge, edge with { From = edge.To, To = edge.From }]
            );
        }

        return root.Placing(() => OccupancyMap.Of(new RouteGraph(nodes, edges)));
    }

    /// <summary>Nav2 joins an edge's nodes by a straight line, whatever the edge's own geometry is.</summary>
    public static OccupancyMap ReadGeoJson(YamlNode root)
    {
        static YamlNode? Find(YamlNode? node, string key) =>
            node?.Entries?.FirstOrDefault(e => e.Key.Text == key).Value is { IsEmpty: false } value ? value : null;
        static YamlNode Need(YamlNode node, string key, string what) =>
            Find(node, key) ?? throw node.Error($"{what} needs '{key}'");

        // A table that has been through a GIS or pandas may write the id 7 as 7.0.
        static YamlNode Id(YamlNode properties, string key, string what) =>
            Need(properties, key, what) is var id
            && id.Text?.Split('.') is [var whole, "0"]
            && long.TryParse(whole, out _)
                ? id with
                {
                    Text = whole,
                }
                : id;

        ILookup<bool, YamlNode> features = Need(root, "features", "a route graph")
            .AsItems("'features'")
            .ToLookup(feature => Find(Find(feature, "geometry"), "type")?.Text == "Point");
        HashSet<string> ids = [];
        List<RouteNode> nodes = [];
        foreach (YamlNode feature in features[true])
        {
            YamlNode id = Id(Need(feature, "properties", "a node"), "id", "a node");
            double[] at = Need(Need(feature, "geometry", "a node"), "coordinates", "a node")
                .AsNumbers($"node {id}", ["x", "y", "z"], optional: 1);
            nodes.Add(
                ids.Add(id.AsText("an id"))
                    ? new(id.AsText("an id"), new Point2(at[0], at[1]))
                    : throw id.Error($"two nodes have the id {id}")
            );
        }

        RouteEdge[] edges =
        [
            .. from feature in features[false]
            let own = Need(feature, "properties", "an edge")
            select new RouteEdge(
                End(Id(own, "startid", "an edge"), ids.Contains),
                End(Id(own, "endid", "an edge"), ids.Contains),
                Cost(Find(own, "cost"))
            ),
        ];
        IEnumerable<string> Unread(string key) =>
            features
                .SelectMany(some => some)
                .Select(feature => Find(Find(feature, "properties"), key))
                .OfType<YamlNode>()
                .Take(1)
                .Select(first =>
                    $"{first.Place}: the '{key}' of nodes and edges are ignored; "
                    + "give the mission regions and actions for them"
                );
        return root.Placing(() =>
            OccupancyMap.Around(new RouteGraph(nodes, edges), [.. Unread("metadata"), .. Unread("operations")])
        );
    }

    /// <summary>The id of a node that exists.</summary>
    public static string End(YamlNode node, Func<string, bool> exists) =>
        node.AsText("a node's id") is var id && exists(id) ? id : throw node.Error($"the graph has no node {node}");

    private static double? Cost(YamlNode? cost) => cost?.AsNumber("an edge's cost", 0, YamlNode.MaxNumber);

    private static string[] Labels(YamlNode? labels) =>
        labels is null ? [] : [.. (labels.Items ?? [labels]).Select(label => RegionFile.Name(label, "label"))];
}
