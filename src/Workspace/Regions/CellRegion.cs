using NetTopologySuite.Geometries;

namespace LtlPlan.Workspace;

/// <summary>
/// Some closed cells of a raster, and all of the plane around the raster: the obstacles of an occupancy map.
/// </summary>
/// <param name="rows">Per row, the runs of cells in rising order.</param>
/// <param name="width">The number of columns.</param>
/// <param name="size">The side of a cell.</param>
/// <param name="corner">The first corner of the first cell, and the direction of the rows.</param>
/// <param name="heights">The heights that the region covers.</param>
/// <param name="time">The times that it covers.</param>
internal sealed class CellRegion(
    (int First, int Last)[][] rows,
    int width,
    double size,
    Pose corner,
    Interval heights,
    Interval time
) : Prism(new Extent(Box.All, heights, time), default)
{
    /// <summary>The runs of cells in a row.</summary>
    public ReadOnlySpan<(int First, int Last)> Runs(int y) => rows[y];

    public override bool Near(ReadOnlySpan<Point2> polygon, double distance)
    {
        Span<Point2> local = stackalloc Point2[polygon.Length];
        for (int i = 0; i < local.Length; i++)
        {
            local[i] = corner.Locate(polygon[i]) * (1 / size);
        }

        Box box = Box.Around(local).Grown(distance / size);
        if (!(box.X.Min > 0 && box.Y.Min > 0 && box.X.Max < width && box.Y.Max < rows.Length))
        {
            return true;
        }

        for (int y = (int)Math.Ceiling(box.Y.Min) - 1; y <= box.Y.Max; y++)
        {
            foreach (var (first, last) in RunsFrom(rows[y], box.X.Min))
            {
                if (first > box.X.Max)
                {
                    break;
                }

                if (
                    Convex.Near(
                        [new(first, y), new(last + 1, y), new(last + 1, y + 1), new(first, y + 1)],
                        local,
                        distance / size
                    )
                )
                {
                    return true;
                }
            }
        }

        return false;
    }

    public override (Geometry Polygons, bool Outside) AsPolygons() =>
        throw new NotSupportedException(
            "The obstacles of a map have no complement, so they cannot be read as 'inside'."
        );

    /// <summary>
    /// A grid of the raster's own cells gets just these cells. That misses no contact on a border, since swept cells
    /// include those that are only grazed. Any other grid gets every cell that is touched.
    /// </summary>
    internal override void Rasterise(Rasteriser rasteriser)
    {
        Grid grid = rasteriser.Grid;
        Pose origin = rasteriser.Frame.Origin;
        if (origin == corner && (grid.X.Lower, grid.Y.Lower, grid.X.Step, grid.Y.Step) == (0, 0, size, size))
        {
            for (int y = 0; y < grid.Y.Count; y++)
            {
                foreach (
                    var (first, last) in y < rows.Length ? rows[y].Append((width, int.MaxValue)) : [(0, int.MaxValue)]
                )
                {
                    for (int x = first; x <= Math.Min(last, grid.X.Count - 1); x++)
                    {
                        int cell = grid.Spread(0)[x] | grid.Spread(1)[y];
                        rasteriser.Scan.Cells.Add(cell >> 6, 1UL << cell);
                    }
                }
            }
        }
        else
        {
            foreach (Outline outline in Outlines(0))
            {
                IReadOnlyList<Point2> ring = outline.Rings[0];
                for (int i = 1; i < ring.Count; i++)
                {
                    rasteriser.Scan.AddEdge(origin.Locate(ring[i - 1]), origin.Locate(ring[i]));
                }

                rasteriser.Scan.FillArea(outline.Outside);
            }
        }

        rasteriser.Extrude(Extent.Z, rasteriser.Slices(Extent.Time));
    }

    private protected override Region With(Interval heights, Interval time) =>
        new CellRegion(rows, width, size, corner, heights, time);

    private protected override IEnumerable<Outline> Outlines(double time) =>
        rows.SelectMany((runs, y) => runs.Select(run => new Outline([Ring(run.First, y, run.Last + 1, y + 1)])))
            .Prepend(new Outline([Ring(0, 0, width, rows.Length)], Outside: true));

    /// <summary>The runs that end at or after a coordinate.</summary>
    private static ReadOnlySpan<(int First, int Last)> RunsFrom((int First, int Last)[] runs, double x)
    {
        int low = 0;
        for (int high = runs.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = runs[middle].Last + 1 < x ? (middle + 1, high) : (low, middle);
        }

        return runs.AsSpan(low);
    }

    private Point2[] Ring(int x0, int y0, int x1, int y1) =>
        Array.ConvertAll<Point2, Point2>([new(x0, y0), new(x1, y0), new(x1, y1), new(x0, y1), new(x0, y0)], p =>
            corner.Place(p * size)
        );
}
