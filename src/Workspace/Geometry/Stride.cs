namespace LtlPlan.Workspace;

/// <summary>A smooth stretch of a motion, between two elapsed times.</summary>
internal readonly record struct Stride(double From, Pose Start, double To, Pose End)
{
    public double Seconds => To - From;

    /// <summary>
    /// The convex hull of a part at both ends, with the end moved back by <paramref name="drift"/>. Grown by
    /// <see cref="MotionBounds.Deviation"/>, it holds the part throughout. The buffer needs six points per vertex.
    /// </summary>
    public Span<Point2> Hull(ConvexShape part, Point2 drift, Span<Point2> buffer)
    {
        int n = part.Points.Length;
        for (int i = 0; i < n; i++)
        {
            buffer[i] = Start.Place(part.Points[i]);
            buffer[n + i] = End.Place(part.Points[i]) - drift;
        }

        return Convex.Hull(buffer[..(2 * n)], buffer[(2 * n)..]);
    }

    /// <summary>The heights that the body covers.</summary>
    public Interval Heights(Body body, in MotionBounds bounds)
    {
        Interval z = Interval.Between(Start.Z, End.Z).Grown(bounds.Deviation(0, Seconds));
        return new Interval(z.Min + body.Height.Min, z.Max + body.Height.Max);
    }
}
