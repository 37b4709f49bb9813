using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Reads named regions, as a mission's <c>regions</c> lists them.</summary>
public static class RegionFile
{
    /// <summary>The most corners that a region's polygon may have.</summary>
    public const int MaxCorners = 10_000;

    /// <summary>The latest time, and the longest action, that a file may give.</summary>
    internal const double MaxSeconds = 1e6;

    internal static readonly string[] Shapes = ["rect", "circle", "polygon"];

    private static readonly string[] Kinds = [.. Shapes, "cell", "pose", "mask", "nodes"];

    // A cell's region stops short of its border, so that a diagonal move past its corner does not touch it.
    private const double HalfCell = 0.49;

    /// <summary>Reads a YAML file that holds only <c>regions</c>.</summary>
    public static Scene Load(string path) =>
        SceneOf(new YamlFields(YamlText.Load(path), "a region file", ["regions"]).Require("regions"));

    internal static Scene SceneOf(YamlNode regions)
    {
        return
            regions
                .AsEntries("'regions'")
                .FirstOrDefault(entry => entry.Value.Has("pose") || entry.Value.Has("max_speed"))
                .Value
                is { } unfit
            ? throw unfit.Error("only the regions of a mission may have 'pose' and 'max_speed'")
            : new(
                Read(regions, hasCells: false)
                    .Select(region => KeyValuePair.Create(region.Name, region.ToProposition()))
            );
    }

    internal static List<MissionRegion> Read(YamlNode? regions, bool hasCells, RouteGraph? graph = null)
    {
        List<MissionRegion> found = [];
        Dictionary<string, int> lines = [];
        foreach (var (key, value) in regions?.AsEntries("'regions'") ?? [])
        {
            string name = Name(key, "region");
            found.Add(
                lines.TryAdd(name.Normalize(), key.Line)
                    ? Read(name, $"region {key}", value, hasCells, graph)
                    : throw key.Error($"{key} is given twice; it is also on line {lines[name.Normalize()]}")
            );
        }

        return found;
    }

    /// <summary>
    /// A name that can be printed, and that a formula reads as a name unless <paramref name="constants"/> will do.
    /// </summary>
    internal static string Name(YamlNode key, string kind, bool constants = false)
    {
        string name = key.AsText($"a {kind}'s name");
        return name.Any(c => char.IsControl(c) || c == '\uFFFE')
            || name.EnumerateRunes().Contains(System.Text.Rune.ReplacementChar)
                ? throw key.Error($"the name of {kind} {key} has a character that cannot be printed")
            : !constants && name.ToUpperInvariant() is "TRUE" or "FALSE" or "0" or "1"
                ? throw key.Error($"a formula would read {key} as a constant; give the {kind} another name")
            : name;
    }

    private static MissionRegion Read(string name, string what, YamlNode value, bool hasCells, RouteGraph? graph)
    {
        var fields = new YamlFields(value, what, [.. Kinds, "when", "tolerance", "max_speed", "during", "moves"]);
        var (kind, node) = fields.RequireOne(Kinds);
        void Refuse(string key, bool unfit, string why) =>
            _ = unfit && fields[key] is { } given ? throw given.Error($"{what} cannot have '{key}': {why}") : 0;

        MissionRegion region = kind switch
        {
            "pose" => Pose(name, what, node, fields["tolerance"]),
            "nodes" => MissionRegion.Nodes(
                name,
                graph ?? throw node.Error($"{what} has nodes, but the map is no graph"),
                (node.Items ?? [node]).Select(id => GraphFile.End(id, graph.Has))
            ),
            "mask" => new(name, Mask(node, hasCells)),
            _ => new(name, Shape(kind, node, what, hasCells), kind == "cell" ? Reading.Arriving : Reading.Touching),
        };
        Reading when = fields["when"]?.AsChoice("'when'", "touching", "inside", "arriving") is { } word
            ? Enum.Parse<Reading>(word, ignoreCase: true)
            : region.When;
        Refuse("tolerance", kind != "pose", "it is no pose");
        Refuse("when", kind is "pose" or "nodes" && when != Reading.Arriving, "it is read as arriving");
        Refuse(
            "moves",
            kind is "pose" or "nodes" or "mask" || when == Reading.Inside,
            "only a shape that is not read as 'inside' can move"
        );
        Refuse("during", kind == "nodes", "draw a circle round the node instead");
        Region shape = fields["moves"] is { } moves
            ? RegionTimes.Moving(ConvexParts(kind, node, what, region.Shape), moves, what)
            : region.Shape;
        return region with
        {
            Shape = fields["during"] is { } during ? RegionTimes.During(shape, during, what) : shape,
            When = when,
            MaxSpeed = fields["max_speed"]?.AsNumber("'max_speed'", 1e-4, 1e4),
        };
    }

    private static MissionRegion Pose(string name, string what, YamlNode node, YamlNode? tolerance)
    {
        double[] pose = node.AsNumbers($"the pose of {what}", ["x", "y", "heading"]);
        return tolerance?.AsNumbers("'tolerance'", ["metres", "radians"]) is [var metres, var radians]
            ? tolerance.Placing(() => MissionRegion.Pose(name, pose[0], pose[1], pose[2], metres, radians))
            : MissionRegion.Pose(name, pose[0], pose[1], pose[2]);
    }

    /// <summary>A grid robot counts a mask's cells as it does the map's.</summary>
    private static Region Mask(YamlNode node, bool inCells) =>
        node.AsFile("the mask", OccupancyMap.Load) is var mask && mask.Count(Occupancy.Occupied) > 0
            ? Masks.Occupied(inCells ? mask.InCells() : mask)
            : throw node.Error(
                $"the mask {node} has no occupied cell; for a mask of speeds, use the mission's 'speed_mask'"
            );

    private static ConvexShape[] ConvexParts(string kind, YamlNode node, string what, Region shape)
    {
        var ((x0, x1), (y0, y1)) = shape.Extent.Plane;
        return kind switch
        {
            "polygon" => Polygon(node, what, ConvexShape.MaxVertices, corners =>
                Polygons.ConvexParts(Polygons.Simple(corners))
            ),
            "circle" => [ConvexShape.Circle((x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) / 2)],
            _ => [ConvexShape.Rectangle(x0, y0, x1, y1)],
        };
    }

    /// <summary>Makes something of a list of corners, which must not cross itself.</summary>
    internal static T Polygon<T>(YamlNode node, string what, int maxCorners, Func<Point2[], T> make)
    {
        if (node.Items is not { Count: >= 3 } corners || corners.Count > maxCorners)
        {
            throw node.Error($"{what} must be a list of 3 to {maxCorners} corners [x, y], but is {node}");
        }

        try
        {
            return make([
                .. corners
                    .Select(corner => corner.AsNumbers($"a corner of {what}", ["x", "y"]))
                    .Select(p => new Point2(p[0], p[1])),
            ]);
        }
        catch (ArgumentException)
        {
            throw node.Error($"{what} crosses itself or has no area");
        }
    }

    internal static Region Shape(string kind, YamlNode node, string what, bool hasCells)
    {
        switch (kind)
        {
            case "rect":
                double[] r = node.AsNumbers($"the rect of {what}", ["x0", "y0", "x1", "y1"]);
                return r[0] <= r[2] && r[1] <= r[3]
                    ? Region.Rectangle(r[0], r[1], r[2], r[3])
                    : throw node.Error(
                        $"the rect of {what} has a negative size; give the least corner and then the greatest"
                    );
            case "circle":
                double[] c = node.AsNumbers($"the circle of {what}", ["x", "y", "radius"]);
                return c[2] > 0
                    ? Region.Circle(c[0], c[1], c[2])
                    : throw node.Error($"the radius of {what} must be more than 0");
            case "polygon":
                return Polygon(node, $"the polygon of {what}", MaxCorners, Region.Polygon);
            default:
                double[] at = hasCells
                    ? node.AsNumbers($"the cell of {what}", ["x", "y"])
                    : throw node.Error($"{what} is a cell, which only the model 'grid' has; use a circle or a rect");
                return at.All(double.IsInteger)
                    ? Cell(at[0], at[1])
                    : throw node.Error($"the cell of {what} needs whole numbers");
        }
    }

    internal static Region Cell(double x, double y) =>
        Region.Rectangle(x - HalfCell, y - HalfCell, x + HalfCell, y + HalfCell);
}
