namespace LtlPlan.Workspace;

/// <summary>
/// The volume that a body sweeps during a motion, as exact geometry. Test it with <see cref="Region.IsTouchedBy"/>.
/// </summary>
/// <remarks>
/// A stride whose hull, grown by the motion's deviation, clears a region cannot touch it. Any other stride is halved,
/// until the body is seen to touch or the hull is within <see cref="Tolerance"/> of the true volume.
/// </remarks>
public sealed class Sweep
{
    /// <summary>Passing closer than this many metres may count as a contact.</summary>
    public const double Tolerance = 1e-3;

    private const int Strides = 4;

    private readonly Body body;
    private readonly Motion motion;
    private readonly MotionBounds bounds;
    private readonly List<(Stride Stride, Extent Extent)> strides = [];

    /// <summary>The sweep of a body along a motion.</summary>
    public Sweep(Body body, Motion motion)
    {
        (this.body, this.motion, bounds) = (body, motion, motion.Bounds);
        if (!double.IsFinite(bounds.Deviation(body.Lever, motion.Duration)))
        {
            throw new ArgumentException("A motion needs a finite duration and finite bounds.", nameof(motion));
        }

        IReadOnlyList<double> corners = motion.Corners;
        var last = new Stride(0, default, 0, motion.PoseAt(0));
        for (int corner = 0; corner <= corners.Count; corner++)
        {
            double from = last.To,
                until = corner < corners.Count ? corners[corner] : motion.Duration;
            for (int i = 1; i <= Strides; i++)
            {
                double to = double.Lerp(from, until, (double)i / Strides);
                last = new Stride(last.To, last.End, to, motion.PoseAt(to));
                var extent = new Extent(
                    body.BoundsAt(last.Start)
                        .Join(body.BoundsAt(last.End))
                        .Grown(bounds.Deviation(body.Lever, last.Seconds) + 1e-8),
                    last.Heights(body, bounds),
                    new Interval(last.From, last.To).Shifted(motion.StartTime)
                );
                strides.Add((last, extent));
                Extent = Extent.Join(extent);
            }
        }
    }

    internal Extent Extent { get; } = Extent.None;

    internal bool Meets(Prism prism)
    {
        Interval window = prism.Extent.Time.Shifted(-motion.StartTime);
        foreach (var (stride, extent) in strides)
        {
            if (!extent.Meets(prism.Extent))
            {
                continue;
            }

            double from = Math.Clamp(window.Min, stride.From, stride.To),
                to = Math.Clamp(window.Max, from, stride.To);
            var clipped = new Stride(
                from,
                from == stride.From ? stride.Start : motion.PoseAt(from),
                to,
                to == stride.To ? stride.End : motion.PoseAt(to)
            );
            foreach (ConvexShape part in body.Shapes)
            {
                if (Meets(prism, part, clipped))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool Meets(Prism prism, ConvexShape part, in Stride stride)
    {
        if (!MayMeet(prism, part, stride))
        {
            return false;
        }

        double excess = bounds.Deviation(body.Lever, stride.Seconds) + (bounds.YawRate * stride.Seconds * body.Lever);
        if ((2 * excess) + Math.Abs(stride.End.Z - stride.Start.Z) <= Tolerance || stride.Seconds < 1e-9)
        {
            return true;
        }

        double middle = (stride.From + stride.To) / 2;
        Pose pose = motion.PoseAt(middle);
        return MayMeet(prism, part, new Stride(middle, pose, middle, pose))
            || Meets(prism, part, stride with { To = middle, End = pose })
            || Meets(prism, part, stride with { From = middle, Start = pose });
    }

    /// <summary>Tests the stride's hull as seen from the prism, which is then at rest.</summary>
    private bool MayMeet(Prism prism, ConvexShape part, in Stride stride)
    {
        if (!stride.Heights(body, bounds).Meets(prism.Extent.Z))
        {
            return false;
        }

        Span<Point2> hull = stride.Hull(
            part,
            prism.Velocity * stride.Seconds,
            stackalloc Point2[6 * part.Points.Length]
        );
        Point2 drift = prism.DriftAt(motion.StartTime + stride.From);
        foreach (ref Point2 point in hull)
        {
            point -= drift;
        }

        return prism.Near(hull, part.Radius + bounds.Deviation(body.Lever, stride.Seconds) + 1e-8);
    }
}
