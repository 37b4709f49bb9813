using LtlPlan.Workspace;
using NetTopologySuite.Geometries;

namespace LtlPlan.Driving;

/// <summary>One side of a lanelet.</summary>
/// <param name="Points">In the direction of travel.</param>
/// <param name="Marking">The file's word, such as solid or dashed.</param>
public sealed record LaneBound(IReadOnlyList<Point2> Points, string Marking);

/// <summary>A piece of one lane.</summary>
public sealed class Lanelet
{
    internal Lanelet(string id, LaneBound left, LaneBound right)
    {
        (Id, Left, Right) = (id, left, right);
        Area = Polygons.FromOutline(left.Points.Concat(right.Points.Reverse())).Buffer(0);
        int count = Math.Max(left.Points.Count, right.Points.Count);
        Point2 At(IReadOnlyList<Point2> side, int i) =>
            left.Points.Count == right.Points.Count ? side[i] : Along(side, i / (count - 1.0));
        Centre = [.. Enumerable.Range(0, count).Select(i => (At(left.Points, i) + At(right.Points, i)) * 0.5)];
        Length = LengthOf(Centre);
    }

    /// <summary>Its name in the file.</summary>
    public string Id { get; }

    /// <summary>The left side.</summary>
    public LaneBound Left { get; }

    /// <summary>The right side.</summary>
    public LaneBound Right { get; }

    /// <summary>In m/s; infinite where there is none.</summary>
    public double SpeedLimit { get; internal set; } = double.PositiveInfinity;

    internal Geometry Area { get; }

    internal Point2[] Centre { get; }

    internal double Length { get; }

    internal double Width => Math.Clamp(Area.Area / Math.Max(Length, 0.1), 2.5, 6);

    internal List<Lanelet> Successors { get; } = [];

    internal List<(Lanelet Lanelet, bool SameWay, LaneBound Across)> Neighbours { get; } = [];

    internal List<TrafficLight> Lights { get; } = [];

    internal RightOfWaySign Sign { get; set; }

    /// <summary>A warning for each of its signs that has a value and is not understood.</summary>
    internal List<string> UnreadSigns { get; } = [];

    internal (Point2 A, Point2 B) StopLine { get; set; }

    /// <summary>The point at a share of a line's length.</summary>
    internal static Point2 Along(IReadOnlyList<Point2> line, double share)
    {
        double left = share * LengthOf(line);
        for (int i = 1; i < line.Count; i++)
        {
            Point2 step = line[i] - line[i - 1];
            if (left < step.Length)
            {
                return line[i - 1] + (step * (left / step.Length));
            }

            left -= step.Length;
        }

        return line[^1];
    }

    /// <summary>
    /// The share of the length at which the centre line is nearest to a point, and how far off that is.
    /// </summary>
    internal (double Share, double Distance) Project(Point2 point)
    {
        var line = new NetTopologySuite.LinearReferencing.LengthIndexedLine(Polygons.Line(Centre));
        double share = line.Project(new Coordinate(point.X, point.Y)) / Math.Max(Length, 1e-9);
        return (share, (Along(Centre, share) - point).Length);
    }

    internal double HeadingAt(double share)
    {
        double reach = 1 / Math.Max(Length, 1);
        Point2 along = Along(Centre, Math.Min(1, share + reach)) - Along(Centre, Math.Max(0, share - reach));
        return Math.Atan2(along.Y, along.X);
    }

    /// <summary>How far the lanelet turns to the left from end to end, in radians.</summary>
    internal double Turn() => Math.IEEERemainder(HeadingAt(1) - HeadingAt(0), Math.Tau);

    private static double LengthOf(IReadOnlyList<Point2> line) =>
        line.Zip(line.Skip(1), (a, b) => (b - a).Length).Sum();
}

/// <summary>A light that repeats a cycle of phases from an offset on. Times are in seconds.</summary>
/// <param name="Phases">Each phase's duration, and whether it forbids passing.</param>
/// <param name="Offset">When a cycle begins.</param>
/// <param name="Direction">The turns that it governs, in the file's word.</param>
internal sealed record TrafficLight(IReadOnlyList<(double Seconds, bool IsRed)> Phases, double Offset, string Direction)
{
    /// <summary>The red phases that meet a span of time. One ends just before the next phase's first instant.</summary>
    public IEnumerable<Interval> Reds(Interval during)
    {
        double period = Phases.Sum(phase => phase.Seconds);
        for (double time = Offset + (period * Math.Floor((during.Min - Offset) / period)); time <= during.Max;)
        {
            foreach (var (seconds, isRed) in Phases)
            {
                if (isRed && seconds > 0 && new Interval(time, time + seconds - 1e-4) is var red && red.Meets(during))
                {
                    yield return red;
                }

                time += seconds;
            }
        }
    }

    /// <summary>Whether it applies to a car that then turns left by this many radians.</summary>
    public bool Governs(double turn) =>
        Direction == "all"
        || Direction.Contains(
            turn > 0.5 ? "left"
                : turn < -0.5 ? "right"
                : "straight",
            StringComparison.OrdinalIgnoreCase
        );
}
