using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Reads the maps of ROS's map_server: a YAML file that names an image and says how to read its greys.
/// </summary>
internal static class RosMap
{
    private const int UnknownGrey = 205;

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

    public static OccupancyMap Read(YamlNode root)
    {
        List<string> warnings = [];
        var fields = new YamlFields(root, "a map", Keys, warnings);
        double resolution = fields.Require("resolution").AsNumber("'resolution'", 1e-4, 1e4);
        double[] origin = fields.Require("origin").AsNumbers("'origin'", ["x", "y", "yaw"]);
        bool negate = fields["negate"]?.AsFlag("'negate'") ?? false;
        bool raw = fields["mode"]?.AsChoice("'mode'", "trinary", "scale", "raw") == "raw";
        YamlNode freeNode = fields.Require("free_thresh");
        double occupied = fields.Require("occupied_thresh").AsNumber("'occupied_thresh'", 0, 1),
            free = freeNode.AsNumber("'free_thresh'", 0, 1);
        if (free > occupied)
        {
            throw freeNode.Error("'free_thresh' is above 'occupied_thresh', so occupied cells would be read as free");
        }

        GreyImage image = fields.Require("image").AsFile("the image", GreyImage.Load);
        int Grey(int level) => (int)Math.Round(level * 255.0 / image.White);
        Occupancy Classify(int level) =>
            (raw ? Grey(level) / 100.0 : (double)(negate ? level : image.White - level) / image.White) switch
            {
                > 1 => Occupancy.Unknown,
                var p => p <= free ? Occupancy.Free
                : p >= occupied ? Occupancy.Occupied
                : Occupancy.Unknown,
            };

        Occupancy[] kinds = [.. Enumerable.Range(0, image.White + 1).Select(Classify)];
        bool[] suspect = [.. kinds.Select((kind, level) => kind == Occupancy.Free && Grey(level) == UnknownGrey)];
        var cells = new Occupancy[image.Width * image.Height];
        int misread = 0;
        for (int y = 0, pixel = 0; y < image.Height; y++)
        {
            foreach (ref Occupancy cell in cells.AsSpan((image.Height - 1 - y) * image.Width, image.Width))
            {
                int level = image.Level(pixel++);
                cell = level < 0 ? Occupancy.Unknown : kinds[level];
                misread += level >= 0 && suspect[level] ? 1 : 0;
            }
        }

        if (misread > 0)
        {
            warnings.Add(
                $"{freeNode.Place}: {misread} cells have the grey {UnknownGrey}, which usually means unknown, "
                    + $"but with free_thresh {freeNode.Text} they are read as free; 0.196 keeps the robot out of them"
            );
        }

        return new OccupancyMap(image.Width, cells, resolution, new Frame(origin[0], origin[1], origin[2]))
        {
            Warnings = warnings,
        };
    }
}
