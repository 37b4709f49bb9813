using System.Xml.Linq;
using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>
/// Puts names at their regions, clear of each other. A name that finds no room is left to the legend.
/// </summary>
internal static class RegionNames
{
    private const double HalfHeight = 8,
        Roomy = 48;

    public static List<XElement> Place(IEnumerable<MissionRegion> regions, Stage stage)
    {
        var view = new Box(new(0, stage.Width), new(0, stage.Height));
        List<Box> taken = [];
        List<XElement> names = [];

        // Small regions choose first, since they have the least choice.
        foreach (
            var (name, box) in from region in regions
                               let corners = region.Shape.OutlinesAt(0).SelectMany(part => part.Rings).SelectMany(ring => ring)
                               let box = Box.Around([.. corners.Select(stage.Canvas.Pixel)])
                               where box.Meets(view)
                               orderby box.Y.Max - box.Y.Min
                               select (Lettering.Shorten(region.Name, 24), new Box(box.X.Clip(view.X), box.Y.Clip(view.Y)))
        )
        {
            double half = (Lettering.Width(name) / 2) + 2;
            Box Around(Point2 at) => new(new(at.X - half, at.X + half), new(at.Y - HalfHeight, at.Y + HalfHeight));

            if (
                Spots(box, half, stage).Where(spot => !taken.Any(other => other.Meets(Around(spot)))).ToArray()
                is [var free, ..]
            )
            {
                taken.Add(Around(free));
                names.Add(Lettering.Block([name], free.X, free.Y));
            }
        }

        return names;
    }

    /// <summary>Inside a large region, then above it, then below it; and never under the plot's margins.</summary>
    private static IEnumerable<Point2> Spots(Box box, double half, Stage stage)
    {
        double x = Math.Max(Math.Min((box.X.Min + box.X.Max) / 2, stage.Width - 28 - half), 56 + half);
        bool fits = box.Y.Max - box.Y.Min > Roomy && box.X.Max - box.X.Min > 2 * half;
        double[] inside = fits ? [box.Y.Min + 12, box.Y.Max - 12, (box.Y.Min + box.Y.Max) / 2] : [];
        return inside
            .Concat([box.Y.Min - 10, box.Y.Max + 10])
            .Where(y => y > 18 && y < stage.Height - 34)
            .Select(y => new Point2(x, y));
    }
}
