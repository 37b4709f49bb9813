using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Reads named regions, as a mission's <c>regions</c> lists them.</summary>
public static class RegionFile
{
    /// <summary>The most corners that a region's polygon may have.</summary>
    public const int MaxCorners = 10_000;

    // A cell's region stops short of its border, so that a diagonal move past its corner does not touch it.
    private const double HalfCell = 0.49;

    /// <summary>Reads a YAML file that holds only <c>regions</c>.</summary>
    public static Scene Load(string path) =>
        new(
            Read(new YamlFields(YamlText.Load(path), "a region file", ["regions"]).Require("regions"), hasCells: false)
                .Select(region => KeyValuePair.Create(region.Name, region.ToProposition()))
        );

    internal static List<MissionRegion> Read(YamlNode? regions, bool hasCells)
    {
        List<MissionRegion> found = [];
        Dictionary<string, int> lines = [];
        foreach (var (key, value) in regions?.AsEntries("'regions'") ?? [])
        {
            string name = key.AsText("a region's name"),
                what = $"region {key}";
            if (
                name.Any(c => char.IsControl(c) || c == '\uFFFE')
                || name.EnumerateRunes().Contains(System.Text.Rune.ReplacementChar)
            )
            {
                throw key.Error($"the name of {what} has a character that cannot be printed");
            }

            if (
                name.Equals("true", StringComparison.OrdinalIgnoreCase)
                || name.Equals("false", StringComparison.OrdinalIgnoreCase)
                || name is "0" or "1"
            )
            {
                throw key.Error($"a formula would read {key} as a constant; give the region another name");
            }

            if (!lines.TryAdd(name.Normalize(), key.Line))
            {
                throw key.Error($"{key} is given twice; it is also on line {lines[name.Normalize()]}");
            }

            var fields = new YamlFields(value, what, ["rect", "circle", "polygon", "cell", "when"]);
            var (kind, shape) = fields.RequireOne("rect", "circle", "polygon", "cell");
            string when = fields["when"]?.AsChoice("'when'", "touching", "inside", "arriving")
                ?? (kind == "cell" ? "arriving" : "touching");
            found.Add(
                new MissionRegion(name, Shape(kind, shape, what, hasCells), Enum.Parse<Reading>(when, ignoreCase: true))
            );
        }

        return found;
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

    private static Region Shape(string kind, YamlNode node, string what, bool hasCells)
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
