using System.Xml.Linq;
using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>
/// Puts names at the largest parts of their regions, clear of each other and, where there is a choice, of a path. A
/// name that finds no room is left to the legend.
/// </summary>
internal static class RegionNames
{
    private const double HalfHeight = 8,
        PathWidth = 4,
        Roomy = 48;

    public static List<XElement> Place(
        IEnumerable<MissionRegion> regions,
        Stage stage,
        IEnumerable<Point2>? path = null
    )
    {
        Point2[] pixels = [.. (path ?? []).Select(stage.Canvas.Pixel)];
        Box[] legs = [.. pixels.Zip(pixels.Skip(1), (a, b) => Box.Around([a, b]).Grown(PathWidth))];
        var view = new Box(new(0, stage.Width), new(0, stage.Height));
        List<Box> taken = [];
        List<XElement> names = [];

        var boxes =
            from region in regions
            let box = region
                .Shape.OutlinesAt(0)
                .Select(part => Box.Around([.. part.Rings.SelectMany(ring => ring).Select(stage.Canvas.Pixel)]))
                .DefaultIfEmpty(Box.None)
                .MaxBy(part => (part.X.Max - part.X.Min) * (part.Y.Max - part.Y.Min))
            where box.Meets(view)
            orderby box.Y.Max - box.Y.Min
            select (Lettering.Shorten(region.Name, 24), new Box(box.X.Clip(view.X), box.Y.Clip(view.Y)));

        // Small regions choose first, since they have the least choice.
        foreach (var (name, box) in boxes)
        {
            double half = (Lettering.Width(name) / 2) + 2;
            Box Around(Point2 at) => new(new(at.X - half, at.X + half), new(at.Y - HalfHeight, at.Y + HalfHeight));

            if (
                Spots(box, half, stage)
                    .Where(spot => !taken.Any(other => other.Meets(Around(spot))))
                    .OrderBy(spot => legs.Count(leg => leg.Meets(Around(spot))))
                    .ToArray()
                is [var free, ..]
            )
            {
                taken.Add(Around(free));
                names.Add(Lettering.Block([name], free.X, free.Y));
            }
        }

        return names;
    }

    /// <summary>
    /// Inside a large region, above it, below it, then beside it; and never under the plot's margins.
    /// </summary>
    private static IEnumerable<Point2> Spots(Box box, double half, Stage stage)
    {
        double x = Math.Max(Math.Min((box.X.Min + box.X.Max) / 2, stage.Width - 28 - half), 56 + half);
        bool fits = box.Y.Max - box.Y.Min > Roomy && box.X.Max - box.X.Min > 2 * half;
        double[] inside = fits ? [box.Y.Min + 12, box.Y.Max - 12, (box.Y.Min + box.Y.Max) / 2] : [];
        IEnumerable<Point2> beside =
            from side in (double[])[box.X.Max + half + PathWidth, box.X.Min - half - PathWidth]
            where side >= 56 + half && side <= stage.Width - 28 - half
            from y in (double[])[(box.Y.Min + box.Y.Max) / 2, box.Y.Min - 10, box.Y.Max + 10]
            select new Point2(side, y);
        return inside
            .Concat([box.Y.Min - 10, box.Y.Max + 10])
            .Select(y => new Point2(x, y))
            .Concat(beside)
            .Where(spot => spot.Y > 18 && spot.Y < stage.Height - 34);
    }
}
