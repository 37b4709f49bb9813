using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>Lays cells under maps that have no image.</summary>
internal static class DrawnMaps
{
    // Cells are this many metres wide, unless a side would then have more than so many.
    private const double UsualResolution = 0.05,
        UsualSide = 1500;

    public static double ResolutionFor(Point2 size) => Math.Max(UsualResolution, Math.Max(size.X, size.Y) / UsualSide);

    /// <summary>
    /// The cells of a rectangle, of which those are occupied that reach into an obstacle or past its edge.
    /// </summary>
    public static (int Width, Occupancy[] Cells) Rasterise(
        Point2 least,
        Point2 size,
        Region obstacles,
        double resolution
    )
    {
        // An obstacle that only borders on a cell leaves it free, since a sweep has the cells that it grazes.
        const double Border = 1e-7;
        long Count(double metres) => (long)Math.Min(int.MaxValue, Math.Ceiling((metres / resolution) - Border));
        var (width, height) = OccupancyMap.SizeFault(Count(size.X), Count(size.Y)) is { } fault
            ? throw new InputException(fault)
            : ((int)Count(size.X), (int)Count(size.Y));
        var cells = new Occupancy[width * height];
        void Fill(Prism prism, int x0, int y0, int x1, int y1)
        {
            var (a, b) = (
                least + (new Point2(x0 + Border, y0 + Border) * resolution),
                least + (new Point2(x1 - Border, y1 - Border) * resolution)
            );
            if (!prism.Extent.Plane.Meets(Box.Around([a, b])) || !prism.Near([a, new(b.X, a.Y), b, new(a.X, b.Y)], 0))
            {
                return;
            }

            if (x1 - x0 == 1 && y1 - y0 == 1)
            {
                cells[(y0 * width) + x0] = Occupancy.Occupied;
                return;
            }

            bool wide = x1 - x0 > y1 - y0;
            var (x, y) = ((x0 + x1) / 2, (y0 + y1) / 2);
            Fill(prism, x0, y0, wide ? x : x1, wide ? y1 : y);
            Fill(prism, wide ? x : x0, wide ? y0 : y, x1, y1);
        }

        foreach (Prism prism in obstacles.Prisms())
        {
            Fill(prism, 0, 0, width, height);
        }

        return (width, cells);
    }
}
