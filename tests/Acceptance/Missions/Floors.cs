using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Missions;

/// <summary>Maps and missions made in code.</summary>
internal static class Floors
{
    public static Body Box { get; } = Body.Polygon([new(-0.2, -0.2), new(0.4, -0.2), new(0.4, 0.2), new(-0.2, 0.2)]);

    /// <summary>
    /// A map whose cells are occupied where a test of their centre, in metres from its corner, says so.
    /// </summary>
    public static OccupancyMap Map(
        double width,
        double height,
        double resolution,
        Func<double, double, bool> isWall,
        Frame? origin = null
    )
    {
        int columns = (int)Math.Round(width / resolution),
            rows = (int)Math.Round(height / resolution);
        Occupancy[] cells =
        [
            .. Enumerable
                .Range(0, columns * rows)
                .Select(i =>
                    isWall(((i % columns) + 0.5) * resolution, ((i / columns) + 0.5) * resolution)
                        ? Occupancy.Occupied
                        : Occupancy.Free
                ),
        ];
        return new OccupancyMap(columns, cells, resolution, origin);
    }

    /// <summary>8 by 6 m, with a wall at x = 4 that has a door at y = 1 and one at y = 5.</summary>
    public static OccupancyMap TwoRooms(Frame? origin = null) =>
        Map(8, 6, 0.1, (x, y) => Math.Abs(x - 4) < 0.1 && Math.Abs(Math.Abs(y - 3) - 2) > 0.6, origin);

    public static MissionRegion Spot(string name, double x, double y) =>
        new(name, Region.Circle(x, y, 0.15), Reading.Arriving);

    public static Mission InTwoRooms(string rules, params MissionRegion[] regions) =>
        new(TwoRooms(), new DifferentialRobot(Body.Round(0.22)), new(1, 1), Specification.Parse(rules))
        {
            Regions = regions,
        };

    public static WheeledRobot Robot(string model) =>
        model switch
        {
            "round" => new DifferentialRobot(Body.Round(0.2)),
            "box" => new DifferentialRobot(Box),
            "forward box" => new DifferentialRobot(Box) { Reverses = false },
            "car" => new CarRobot(Box, 0.7),
            _ => new CarRobot(Box, 0.7) { Reverses = false },
        };
}
