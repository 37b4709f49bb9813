using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Reads the maps of ROS's map_server: a YAML file that names an image and says how to read its greys.
/// </summary>
internal static class RosMap
{
    private const int UnknownGrey = 205;

    // A yaw of this many radians moves a point 100 m away by a millimetre.
    private const double NoYaw = 1e-5;

    private static readonly string[] Keys =
    [
        "image",
        "resolution",
        "origin",
        "negate",
        "occupied_thresh",
        "free_thresh",
        "mode",
    ];

    public static OccupancyMap Read(YamlNode root) => Read(root, withValues: false).Map;

    /// <summary>A mask, with each cell's value from 0 to 100 as map_server gives it, or -1 for unknown.</summary>
    public static (OccupancyMap Map, sbyte[] Values) ReadValues(YamlNode root) => Read(root, withValues: true);

    private static (OccupancyMap Map, sbyte[] Values) Read(YamlNode root, bool withValues)
    {
        List<string> warnings = [];
        var fields = new YamlFields(root, "a map", Keys, warnings);
        double resolution = fields.Require("resolution").AsNumber("'resolution'", 1e-4, 1e4);
        Frame origin = Origin(fields.Require("origin"), warnings);
        bool negate = fields["negate"]?.AsFlag("'negate'") ?? false;
        string? mode = fields["mode"]?.AsChoice("'mode'", "trinary", "scale", "raw");
        bool raw = mode == "raw";
        YamlNode freeNode = fields.Require("free_thresh");
        double occupied = fields.Require("occupied_thresh").AsNumber("'occupied_thresh'", 0, 1),
            free = freeNode.AsNumber("'free_thresh'", 0, 1);
        if (free > occupied)
        {
            throw freeNode.Error("'free_thresh' is above 'occupied_thresh', so occupied cells would be read as free");
        }

        YamlNode imageNode = fields.Require("image");
        GreyImage image = imageNode.AsFile("the image", GreyImage.Load);
        int Grey(int level) => (int)Math.Round(level * 255.0 / image.White);
        double Share(int level) =>
            raw ? Grey(level) / 100.0 : (double)(negate ? level : image.White - level) / image.White;
        Occupancy Classify(int level) =>
            Share(level) switch
            {
                > 1 => Occupancy.Unknown,
                var p => p <= free ? Occupancy.Free
                : p >= occupied ? Occupancy.Occupied
                : Occupancy.Unknown,
            };

        Occupancy[] kinds = [.. Enumerable.Range(0, image.White + 1).Select(Classify)];
        bool[] suspect = [.. kinds.Select((kind, level) => kind == Occupancy.Free && Grey(level) == UnknownGrey)];
        var cells = new Occupancy[image.Width * image.Height];
        int misread = 0,
            disputed = 0;
        for (int y = 0, pixel = 0; y < image.Height; y++)
        {
            foreach (ref Occupancy cell in cells.AsSpan((image.Height - 1 - y) * image.Width, image.Width))
            {
                int level = image.Level(pixel);
                cell = level < 0 ? Occupancy.Unknown : kinds[level];
                misread += level >= 0 && suspect[level] ? 1 : 0;
                disputed += level >= 0 && image.Luma is { } luma && kinds[luma(pixel)] != cell ? 1 : 0;
                pixel++;
            }
        }

        if (misread > 0)
        {
            warnings.Add(
                $"{freeNode.Place}: {misread} cells have the grey {UnknownGrey}, which usually means unknown, "
                    + $"but with free_thresh {freeNode.Text} they are read as free; 0.196 keeps the robot out of them"
            );
        }

        if (disputed > 0)
        {
            warnings.Add(
                $"{imageNode.Place}: {disputed} cells have a colour that is read here by the mean of its channels, "
                    + "and otherwise by its luma, as some releases of Nav2 read it; save the image in greys"
            );
        }

        sbyte Value(int level) =>
            (sbyte)(
                level < 0 || Share(level) > 1 ? -1
                : raw ? Grey(level)
                : kinds[level] != Occupancy.Unknown ? 100 * (int)kinds[level]
                : mode == "scale" ? Math.Round(100 * (Share(level) - free) / (occupied - free))
                : -1
            );
        sbyte[] values = new sbyte[withValues ? cells.Length : 0];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Value(image.Level(((image.Height - 1 - (i / image.Width)) * image.Width) + (i % image.Width)));
        }

        return (new OccupancyMap(image.Width, cells, resolution, origin) { Warnings = warnings }, values);
    }

    private static Frame Origin(YamlNode node, List<string> warnings)
    {
        // Map savers write the yaw of an empty quaternion as their C library prints it.
        if (
            node.Items is [var x, var y, { Text: { } text } yaw]
            && text.TrimStart('+', '-', '.').ToUpperInvariant() is "NAN" or "NAN(IND)"
        )
        {
            warnings.Add($"{yaw.Place}: the yaw of 'origin' is {yaw}, which is no number; it is taken as 0");
            node = node with { Items = [x, y, yaw with { Text = "0" }] };
        }

        double[] origin = node.AsNumbers("'origin'", ["x", "y", "yaw"]);
        if (Math.Abs(Math.IEEERemainder(origin[2], Math.Tau)) > NoYaw)
        {
            warnings.Add(
                $"{node.Items![2].Place}: the map is turned by the yaw of its origin, {node.Items[2].Text}, "
                    + "but Nav2's static layer ignores that yaw; set it to 0 to plan in the same frame as Nav2"
            );
        }

        return new Frame(origin[0], origin[1], origin[2]);
    }
}
