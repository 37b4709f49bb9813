using System.Collections;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>The cells of a map on whose centre a disc clears all obstacles.</summary>
internal sealed class Clearance
{
    private readonly BitArray fits;
    private readonly int width,
        height;

    /// <param name="map">The map.</param>
    /// <param name="radius">The disc's radius, in cells.</param>
    public Clearance(OccupancyMap map, double radius)
    {
        (width, height, fits) = (map.Width, map.Height, new BitArray(map.Width * map.Height));

        // An obstacle that is n rows away shuts out the columns within shadow[n] of its own.
        int[] shadow =
        [
            .. Enumerable
                .Range(0, height + 1)
                .Select(n => Math.Max(0, n - 0.5))
                .Select(gap =>
                    gap > radius ? -1 : (int)Math.Min(width, Math.Sqrt((radius * radius) - (gap * gap)) + 0.5)
                ),
        ];
        int[] below = [.. Enumerable.Repeat(-1, width)],
            above = [.. below],
            reach = new int[width];
        for (int y = 0; y < height; y++)
        {
            // Obstacles beyond this row cast no shadow on the present one.
            int horizon = (int)Math.Min(height, y + radius + 2);
            for (int x = 0, shut = shadow[0] - 1; x < width; x++)
            {
                while (above[x] < y || (above[x] < horizon && map[x, above[x]] == Occupancy.Free))
                {
                    above[x]++;
                }

                below[x] = above[x] == y ? y : below[x];
                reach[x] = shadow[Math.Min(y - below[x], above[x] - y)];
                shut = Math.Max(shut, x + reach[x]);
                fits[(y * width) + x] = x > shut;
            }

            for (int x = width - 1, shut = width - shadow[0]; x >= 0; x--)
            {
                shut = Math.Min(shut, x - reach[x]);
                Count += (fits[(y * width) + x] &= x < shut) ? 1 : 0;
            }
        }
    }

    public int Count { get; }

    public bool this[int x, int y] => (uint)x < (uint)width && (uint)y < (uint)height && fits[(y * width) + x];

    /// <summary>The radius of a disc around the reference point that the body covers however it turns.</summary>
    public static double InnerRadius(Body body)
    {
        var origin = new NetTopologySuite.Geometries.Point(0, 0);
        var outline = NetTopologySuite.Operation.OverlayNG.OverlayNGRobust.Union(
            body.Parts.Select(part => part.Outline())
                .Where(ring => ring.Count >= 3)
                .Select(Polygons.FromOutline)
                .Append(NetTopologySuite.Geometries.Polygon.Empty)
        );
        return body.Lever == 0 ? body.Reach
            : outline.Contains(origin) ? outline.Boundary.Distance(origin)
            : 0;
    }

    /// <summary>
    /// The cells where the room for the disc's centre is at most so many cells across, along an axis or a diagonal.
    /// </summary>
    public IEnumerable<(int X, int Y)> Pinched(int across)
    {
        (int, int, int)[] directions =
        [
            (1, 0, across),
            (0, 1, across),
            (1, 1, across * 5 / 7),
            (1, -1, across * 5 / 7),
        ];
        for (int cell = 0; cell < fits.Length; cell++)
        {
            var (y, x) = fits[cell] ? Math.DivRem(cell, width) : (-1, -1);
            foreach (var (dx, dy, most) in x < 0 ? [] : directions)
            {
                int length = 0;
                while (length <= most && !this[x - dx, y - dy] && this[x + (length * dx), y + (length * dy)])
                {
                    length++;
                }

                for (int i = 0; length <= most && i < length; i++)
                {
                    yield return (x + (i * dx), y + (i * dy));
                }
            }
        }
    }
}
