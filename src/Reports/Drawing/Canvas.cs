using System.Text;
using LtlPlan.Abstraction;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>Turns shapes in the world into SVG path data in pixels.</summary>
/// <param name="Origin">The point of the world that lies at pixel (0, 0).</param>
/// <param name="Scale">Pixels per metre.</param>
/// <param name="YDown">Whether the world's y points down the page.</param>
/// <param name="Detail">1 for full detail; lines are simplified more as it falls.</param>
internal sealed record Canvas(Point2 Origin, double Scale, bool YDown = false, double Detail = 1)
{
    // Further than this, in pixels, nothing can be in view.
    private const double Far = 1e6;

    public Point2 Pixel(Point2 world) =>
        new((world.X - Origin.X) * Scale, (world.Y - Origin.Y) * (YDown ? Scale : -Scale));

    /// <summary>The transform that takes a shape drawn by <see cref="Local"/> to a pose.</summary>
    public string Placing(Pose pose)
    {
        Point2 at = Pixel(pose.Position);
        double degrees = double.RadiansToDegrees(Math.Atan2(pose.Direction.Y, pose.Direction.X));
        return $"translate({Number(at.X)} {Number(at.Y)}) rotate({Number(YDown ? degrees : -degrees)})";
    }

    public Canvas Local() => this with { Origin = default };

    /// <summary>An open line, in steps that are relative and rounded to a tenth of a pixel.</summary>
    public string Line(IEnumerable<Point2> points)
    {
        Coordinate[] pixels = [.. points.Select(Pixel).Select(p => new Coordinate(Round(p.X), Round(p.Y)))];
        pixels = pixels.Length > 5 ? DouglasPeuckerLineSimplifier.Simplify(pixels, 0.12 / Detail) : pixels;
        var data = new StringBuilder();
        var last = new Coordinate(0, 0);
        foreach (var (i, pixel) in pixels.Index())
        {
            data.Append(
                    i switch
                    {
                        0 => 'M',
                        1 => 'l',
                        _ => ' ',
                    }
                )
                .Append(Number(pixel.X - last.X))
                .Append(' ')
                .Append(Number(pixel.Y - last.Y));
            last = pixel;
        }

        return data.ToString();
    }

    public string Lines(IEnumerable<IEnumerable<Point2>> lines) => string.Concat(lines.Select(Line));

    public string Rings(IEnumerable<IEnumerable<Point2>> rings) =>
        string.Concat(rings.Select(Line).Where(line => line != "").Select(line => line + "z"));

    public string Area(Outline outline) => Rings(outline.Rings) + (outline.Outside ? Everything : "");

    /// <summary>Small circles, with a radius in pixels.</summary>
    public string Dots(IEnumerable<Point2> points, double radius) =>
        string.Concat(
            points
                .Select(Pixel)
                .Select(p =>
                    $"M{Number(Round(p.X - radius))} {Number(Round(p.Y))}"
                    + $"a{Number(radius)} {Number(radius)} 0 1 0 {Number(2 * radius)} 0"
                    + $"a{Number(radius)} {Number(radius)} 0 1 0 {Number(-2 * radius)} 0"
                )
        );

    /// <summary>Small crosses.</summary>
    public string Crosses(IEnumerable<Point2> points) =>
        string.Concat(
            points.Select(Pixel).Select(p => $"M{Number(Round(p.X - 2))} {Number(Round(p.Y - 2))}l4 4m0-4-4 4")
        );

    /// <summary>Points of the reference point's path, with its corners.</summary>
    public static IEnumerable<Point2> Trace(Trajectory trajectory, int pieces = 12) =>
        Enumerable
            .Range(0, pieces + 1)
            .Select(i => trajectory.Duration * i / pieces)
            .Concat(trajectory.Corners)
            .Order()
            .Select(elapsed => trajectory.PoseAt(elapsed).Position);

    /// <summary>At most so many items, evenly spread.</summary>
    public static IEnumerable<T> Thin<T>(IReadOnlyList<T> items, double most)
    {
        int count = Math.Min(items.Count, Math.Max(1, (int)most));
        return Enumerable.Range(0, count).Select(i => items[(int)((long)i * items.Count / count)]);
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that is no less than a value.</summary>
    public static double RoundUp(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power
            * (value / power) switch
            {
                <= 1.000001 => 1,
                <= 2.000001 => 2,
                <= 5.000001 => 5,
                _ => 10,
            };
    }

    private static string Everything => $"M{Number(-Far)} {Number(-Far)}H{Number(Far)}V{Number(Far)}H{Number(-Far)}z";

    private static double Round(double pixels) => Math.Round(Math.Clamp(pixels, -100 * Far, 100 * Far), 1);
}
