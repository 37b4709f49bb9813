using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace LtlPlan.Missions;

/// <summary>Turns the masks of Nav2's costmap filters into regions.</summary>
internal static class Masks
{
    /// <summary>The occupied cells of a map.</summary>
    public static Region Occupied(OccupancyMap mask) => Cells(mask, (x, y) => mask[x, y] == Occupancy.Occupied);

    /// <summary>
    /// A slow zone for each value of a speed mask. Its limit is <c>base + multiplier * value</c>, and the values 0 and
    /// unknown set none. As in Nav2, it is read at the reference point.
    /// </summary>
    public static IEnumerable<MissionRegion> SlowZones(YamlNode node, double topSpeed)
    {
        YamlFields? fields = node.Entries is null
            ? null
            : new(node, "'speed_mask'", ["mask", "base", "multiplier", "unit"]);
        bool percent = fields?["unit"]?.AsChoice("'unit'", "percent", "m/s") != "m/s";
        double first = fields?["base"]?.AsNumber("'base'") ?? (percent ? 100 : 0),
            factor = (percent ? fields?["multiplier"] : fields!.Require("multiplier"))?.AsNumber("'multiplier'") ?? -1;
        var (mask, values) = (fields?.Require("mask") ?? node).AsFile("the speed mask", path =>
            RosMap.ReadValues(YamlText.Load(path))
        );
        return
        [
            .. from value in values.Distinct().Where(value => value > 0).Order()
            let speed = (first + (factor * value)) * (percent ? topSpeed / 100 : 1)
            where speed > 0 && speed < topSpeed
            let cells = Cells(mask, (x, y) => values[(y * mask.Width) + x] == value)
            select new MissionRegion($"speed_mask_{value}", cells, Reading.Arriving) { MaxSpeed = speed },
        ];
    }

    /// <summary>
    /// Some cells as polygons. Runs that lie on one another are one rectangle before they are united.
    /// </summary>
    private static Region Cells(OccupancyMap map, Func<int, int, bool> isPart)
    {
        List<Geometry> rectangles = [];
        Dictionary<(int First, int End), int> since = [];
        for (int y = 0; y <= map.Height; y++)
        {
            Dictionary<(int First, int End), int> row = [];
            for (int x = 0, first = 0; y < map.Height && x <= map.Width; x++)
            {
                if (x == map.Width || !isPart(x, y))
                {
                    _ = x > first && row.TryAdd((first, x), since.Remove((first, x), out int began) ? began : y);
                    first = x + 1;
                }
            }

            rectangles.AddRange(
                since.Select(run =>
                    GeometryFactory.Default.ToGeometry(new Envelope(run.Key.First, run.Key.End, run.Value, y))
                )
            );
            since = row;
        }

        var (at, along) = (map.Origin.Origin.Position, map.Origin.Origin.Direction * map.Resolution);
        var toWorld = new NetTopologySuite.Geometries.Utilities.AffineTransformation(
            along.X,
            -along.Y,
            at.X,
            along.Y,
            along.X,
            at.Y
        );
        return rectangles is [] ? Region.Empty : Region.Of(toWorld.Transform(OverlayNGRobust.Union(rectangles)));
    }
}
