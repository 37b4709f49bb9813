using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Reads the <c>robot</c> of a mission.</summary>
internal static class RobotReader
{
    private const int MaxCorners = 64;
    private const double Least = 1e-4,
        Most = 1e4;

    private static readonly string[] Wheeled =
    [
        "model",
        "radius",
        "footprint",
        "reverse",
        "reverse_penalty",
        "speed",
        "spacing",
        "smooth",
        "wait",
    ];

    /// <param name="node">The robot, or just its model.</param>
    /// <param name="furtherKeys">Keys that it may have, and that the caller reads.</param>
    public static MobileRobot Read(YamlNode node, params string[] furtherKeys)
    {
        YamlFields? any = node.Text is null
            ? new(node, "'robot'", [.. Wheeled, "turning_radius", "turn_rate", "neighbours", .. furtherKeys])
            : null;
        string model = (any?.Require("model") ?? node).AsChoice(
            "the robot's model",
            "grid",
            "graph",
            "differential",
            "car"
        );
        string[] keys = model switch
        {
            "grid" => ["model", "neighbours", "wait"],
            "graph" => ["model", "speed", "wait"],
            _ => [.. Wheeled, model == "car" ? "turning_radius" : "turn_rate"],
        };
        var fields = new YamlFields(
            any is null ? node with { Entries = [] } : node,
            $"a {model} robot",
            [.. keys, .. furtherKeys]
        );
        MobileRobot robot = model switch
        {
            "grid" => new GridRobot
            {
                Neighbours = fields["neighbours"]?.AsChoice("'neighbours'", "4", "8") == "4" ? 4 : 8,
            },
            "graph" => new GraphRobot { Speed = fields["speed"]?.AsNumber("'speed'", Least, Most) ?? 1 },
            _ => ReadWheeled(fields, model),
        };
        return robot with { Waits = fields["wait"]?.AsFlag("'wait'") ?? true };
    }

    private static WheeledRobot ReadWheeled(YamlFields fields, string model)
    {
        double? Positive(string key) => fields[key]?.AsNumber($"'{key}'", Least, Most);
        Body body = Footprint(fields);
        WheeledRobot robot =
            model == "car"
                ? new CarRobot(body, fields.Require("turning_radius").AsNumber("'turning_radius'", Least, Most))
                : new DifferentialRobot(body) { TurnRate = Positive("turn_rate") ?? 1 };
        return robot with
        {
            Reverses = fields["reverse"]?.AsFlag("'reverse'") ?? robot.Reverses,
            Speed = Positive("speed") ?? robot.Speed,
            Spacing = Positive("spacing"),
            ReversePenalty = fields["reverse_penalty"]?.AsNumber("'reverse_penalty'", 1, Most) ?? 1,
            Smooths = fields["smooth"]?.AsFlag("'smooth'") ?? true,
        };
    }

    private static Body Footprint(YamlFields fields)
    {
        var (kind, node) = fields.RequireOne("radius", "footprint");
        if (kind == "radius")
        {
            return Body.Round(node.AsNumber("'radius'", 0, Most));
        }

        // Nav2's parameter files hold the list as a string, since ROS parameters cannot nest.
        node = node.Text?.TrimStart().StartsWith('[') == true ? YamlText.Parse(node) : node;
        return RegionFile.Polygon(node, "the footprint", MaxCorners, corners =>
            Region.Polygon(corners).Contains(0, 0) && corners.All(corner => corner.Length <= Most)
                ? Body.Polygon(corners)
                : throw node.Error($"the footprint must hold the reference point [0, 0], and lie within {Most} of it")
        );
    }
}
