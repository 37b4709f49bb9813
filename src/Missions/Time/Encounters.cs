using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Finds the times of departure at which a motion meets things that move, come and go: the opposite of the safe
/// intervals of Phillips and Likhachev.
/// </summary>
/// <remarks>
/// Seen from a thing in straight motion, a stride in a straight line that begins within a range of times covers a
/// convex shape. So the first and the last departure that meet it are found by halving that range.
/// </remarks>
internal static class Encounters
{
    // The largest turn, in radians, of a stride that is taken for straight and given a margin.
    private const double MaxTurn = 0.1;

    private const double Rounding = 1e-8;

    public static Presence Of(IEnumerable<Prism> prisms, Body body, Trajectory motion)
    {
        List<Period> sure = [],
            maybe = [];
        foreach (Stride stride in Strides(motion))
        {
            bool straight = (stride.End.Direction - stride.Start.Direction).Length < Rounding;
            double margin = straight ? 0 : motion.Bounds.Deviation(body.Lever, stride.Seconds) + (2 * Sweep.Tolerance);
            Box box = body.BoundsAt(stride.Start).Join(body.BoundsAt(stride.End)).Grown(margin + Rounding);
            foreach (
                Prism prism in prisms.Where(prism => prism.Extent.Plane.Meets(box) && prism.Extent.Z.Meets(body.Height))
            )
            {
                foreach (ConvexShape part in body.Shapes)
                {
                    if (Meeting(prism, part, stride, margin) is var (inner, outer))
                    {
                        Stride end = stride with { From = stride.To, Start = stride.End };
                        maybe.Add(outer);
                        sure.AddRange(
                            straight ? [inner]
                            : Meeting(prism, part, end, 0) is var (atEnd, _) ? [atEnd]
                            : []
                        );
                    }
                }
            }
        }

        return maybe is [] ? Presence.No : new(Presence.Union(sure), Presence.Union(maybe));
    }

    private static IEnumerable<Stride> Strides(Trajectory motion)
    {
        foreach (var (from, until) in motion.Corners.Prepend(0).Zip(motion.Corners.Append(motion.Duration)))
        {
            double turn =
                motion.Bounds.YawRate == 0 ? 0 : Math.Abs(motion.StateAt(until).Heading - motion.StateAt(from).Heading);
            int count = 1 + (int)(turn / MaxTurn);
            for (int i = 0; i < count; i++)
            {
                var (a, b) = (double.Lerp(from, until, (double)i / count), double.Lerp(from, until, (i + 1.0) / count));
                yield return new Stride(a, motion.PoseAt(a), b, motion.PoseAt(b));
            }
        }
    }

    /// <summary>
    /// Departures at which a stride surely meets a prism, and a period that holds all such; null for none.
    /// </summary>
    private static (Period Inner, Period Outer)? Meeting(Prism prism, ConvexShape part, Stride stride, double margin)
    {
        var (first, last) = prism.Extent.Time;
        if (prism.Velocity != default)
        {
            return Halve(first - stride.To, last - stride.From, (a, b) =>
                Meets(prism, part, stride, margin, Corners(stride, a, b, first, last))
            );
        }

        Period Departures(Period elapsed) => new(first - elapsed.Until, last - elapsed.From);
        return
            Halve(stride.From, stride.To, (a, b) => Meets(prism, part, stride, margin, [new(a, 0), new(b, 0)]))
                is var (inner, outer)
            ? (Departures(inner), Departures(outer))
            : null;
    }

    /// <summary>Finds the values that pass a test of ranges, from within and from without.</summary>
    private static (Period Inner, Period Outer)? Halve(double least, double most, Func<double, double, bool> meets)
    {
        (double In, double Out) Edge(double outer, double inner)
        {
            for (inner = meets(outer, outer) ? outer : inner; Math.Abs(outer - inner) > Presence.Precision;)
            {
                double middle = (outer + inner) / 2;
                (outer, inner) = meets(Math.Min(outer, middle), Math.Max(outer, middle))
                    ? (outer, middle)
                    : (middle, inner);
            }

            return (inner, outer);
        }

        if (!meets(least, most))
        {
            return null;
        }

        var (from, until) = (Edge(least, most), Edge(most, least));
        return (new(from.In, until.In), new(from.Out, until.Out));
    }

    /// <summary>
    /// The corners of the pairs of an elapsed time (x) and a time (y) that a stride has when it departs within a range,
    /// while a prism exists.
    /// </summary>
    private static Point2[] Corners(Stride stride, double earliest, double latest, double first, double last)
    {
        var (from, to) = (Math.Max(stride.From, first - latest), Math.Min(stride.To, last - earliest));
        var corners = new Point2[8];
        ReadOnlySpan<double> kinks = [from, to, first - earliest, last - latest];
        for (int i = 0; i < kinks.Length; i++)
        {
            double elapsed = Math.Max(from, Math.Min(kinks[i], to));
            corners[2 * i] = new(elapsed, Math.Max(first, earliest + elapsed));
            corners[(2 * i) + 1] = new(elapsed, Math.Min(last, latest + elapsed));
        }

        return corners;
    }

    private static bool Meets(Prism prism, ConvexShape part, Stride stride, double margin, ReadOnlySpan<Point2> corners)
    {
        int count = corners.Length * part.Points.Length,
            written = 0;
        Span<Point2> points = count <= 64 ? stackalloc Point2[3 * count] : new Point2[3 * count];
        foreach (var (elapsed, time) in corners)
        {
            double share = stride.Seconds > 0 ? (elapsed - stride.From) / stride.Seconds : 0;
            foreach (Point2 point in part.Points)
            {
                points[written++] =
                    (stride.Start.Place(point) * (1 - share)) + (stride.End.Place(point) * share) - prism.DriftAt(time);
            }
        }

        return prism.Near(Convex.Hull(points[..count], points[count..]), part.Radius + margin + Rounding);
    }
}
