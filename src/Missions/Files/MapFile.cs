using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Reads the <c>map</c> of a mission: the name of a file, or a map that is written out in its place.</summary>
internal static class MapFile
{
    public static OccupancyMap Read(YamlNode map) =>
        map.Map ?? (map.Entries is null ? map.AsFile("the map", OccupancyMap.Load) : ReadWritten(map));

    /// <summary>Reads a map in YAML, and tells its kind by its keys.</summary>
    public static OccupancyMap ReadWritten(YamlNode root) =>
        root.Has("image") ? RosMap.Read(root)
        : root.Has("features") ? GraphFile.ReadGeoJson(root)
        : root.Has("nodes") || root.Has("edges") ? GraphFile.ReadYaml(root)
        : root.Has("bounds") || root.Has("obstacles") ? ReadPolygons(root)
        : RosMap.Read(root);

    private static OccupancyMap ReadPolygons(YamlNode root)
    {
        var fields = new YamlFields(root, "a map", ["bounds", "obstacles", "resolution"]);
        double[] b = fields.Require("bounds").AsNumbers("'bounds'", ["x0", "y0", "x1", "y1"]);
        Region obstacles = Region.Union(
            from item in fields["obstacles"]?.AsItems("'obstacles'") ?? []
            let shape = new YamlFields(item, "an obstacle", RegionFile.Shapes).RequireOne(RegionFile.Shapes)
            select RegionFile.Shape(shape.Key, shape.Value, "an obstacle", hasCells: false)
        );
        double? resolution = fields["resolution"]?.AsNumber("'resolution'", 1e-4, 1e4);
        return fields
            .Require("bounds")
            .Placing(() => OccupancyMap.Of(new(b[0], b[1]), new(b[2], b[3]), obstacles, resolution));
    }
}
