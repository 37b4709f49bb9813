using System.Numerics;
using System.Runtime.CompilerServices;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>The cells of a map on whose centre a disc clears all obstacles.</summary>
internal sealed class Clearance
{
    // A bit per cell. The rows have a border of one cell without room, and begin at whole words.
    private readonly ulong[] fits;
    private readonly int width,
        height,
        words;

    /// <param name="map">The map.</param>
    /// <param name="radius">The disc's radius, in cells.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Clearance(OccupancyMap map, double radius)
    {
        (width, height, words) = (map.Width, map.Height, (map.Width + 2 + 63) / 64);
        fits = new ulong[words * (height + 2)];

        // An obstacle that is n rows away shuts out the columns within shadow[n] of its own.
        int[] shadow = new int[(int)Math.Min(height, radius + 0.5) + 1];
        for (int n = 0; n < shadow.Length; n++)
        {
            double gap = Math.Max(0, n - 0.5);
            shadow[n] = (int)Math.Min(width, Math.Sqrt(Math.Max(0, (radius * radius) - (gap * gap))) + 0.5);
        }

        int margin = shadow.Length - 1;
        for (int y = margin; y < height - margin; y++)
        {
            Mark(y, shadow[0], width - 1 - shadow[0], true);
        }

        for (int y = 0; y < height; y++)
        {
            foreach (var (first, last) in map.Blocked.Runs(y))
            {
                for (int row = Math.Max(0, y - margin); row <= Math.Min(height - 1, y + margin); row++)
                {
                    int reach = shadow[Math.Abs(row - y)];
                    Mark(row, Math.Max(0, first - reach), Math.Min(width - 1, last + reach), false);
                }
            }
        }

        Array.ForEach(fits, word => Count += BitOperations.PopCount(word));
    }

    public int Count { get; private set; }

    public bool this[int x, int y] => (uint)x < (uint)width && (uint)y < (uint)height && Fits(x, y);

    /// <summary>The radius of a disc around the reference point that the body covers however it turns.</summary>
    public static double InnerRadius(Body body)
    {
        if (body.Lever == 0)
        {
            return body.Reach;
        }

        var origin = new NetTopologySuite.Geometries.Point(0, 0);
        var outline = NetTopologySuite.Operation.OverlayNG.OverlayNGRobust.Union(
            body.Parts.Select(part => part.Outline())
                .Where(ring => ring.Count >= 3)
                .Select(Polygons.FromOutline)
                .Append(NetTopologySuite.Geometries.Polygon.Empty)
        );
        return outline.Contains(origin) ? outline.Boundary.Distance(origin) : 0;
    }

    /// <summary>
    /// Visits the cells where the room for the disc's centre is at most so many cells across, along an axis or a
    /// diagonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForEachPinched(int across, Action<Cell> visit)
    {
        foreach (var (dx, dy) in (ReadOnlySpan<Cell>)[new(1, 0), new(0, 1), new(1, 1), new(1, -1)])
        {
            int most = dx * dy == 0 ? across : across * 5 / 7;
            for (int word = words; word < fits.Length - words; word++)
            {
                // The cells at which a stretch of room begins.
                int back = word - (dy * words);
                ulong before = dx == 0 ? fits[back] : (fits[back] << 1) | (back == 0 ? 0 : fits[back - 1] >> 63);
                for (ulong firsts = fits[word] & ~before; firsts != 0; firsts &= firsts - 1)
                {
                    var (x, y, length) = (
                        (word % words * 64) + BitOperations.TrailingZeroCount(firsts) - 1,
                        (word / words) - 1,
                        1
                    );
                    while (length <= most && Fits(x + (length * dx), y + (length * dy)))
                    {
                        length++;
                    }

                    for (int i = 0; length <= most && i < length; i++)
                    {
                        visit(new Cell(x + (i * dx), y + (i * dy)));
                    }
                }
            }
        }
    }

    private bool Fits(int x, int y) => ((fits[((y + 1) * words) + ((x + 1) >> 6)] >> (x + 1)) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int y, int first, int last, bool room)
    {
        for (int bit = first + 1; bit <= last + 1; bit = (bit | 63) + 1)
        {
            ulong mask = (ulong.MaxValue << bit) & (ulong.MaxValue >> (63 - Math.Min(63, last + 1 - (bit & -64))));
            ref ulong word = ref fits[((y + 1) * words) + (bit >> 6)];
            word = room ? word | mask : word & ~mask;
        }
    }
}
