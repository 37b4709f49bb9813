using System.Runtime.CompilerServices;

namespace LtlPlan.Workspace;

/// <summary>A closed interval, which may be unbounded.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval None => new(double.PositiveInfinity, double.NegativeInfinity);

    public bool IsEmpty => Min > Max;

    public static Interval Between(double a, double b) => a <= b ? new(a, b) : new(b, a);

    public bool Meets(Interval other) => Min <= other.Max && other.Min <= Max;

    public bool Contains(double value) => Min <= value && value <= Max;

    public Interval Grown(double by) => new(Min - by, Max + by);

    public Interval Shifted(double by) => new(Min + by, Max + by);

    public Interval Join(Interval other) => new(double.MinNative(Min, other.Min), double.MaxNative(Max, other.Max));

    public Interval Clip(Interval other) => new(double.MaxNative(Min, other.Min), double.MinNative(Max, other.Max));
}

/// <summary>An axis-aligned rectangle.</summary>
internal readonly record struct Box(Interval X, Interval Y)
{
    public static Box All => new(Interval.All, Interval.All);

    public static Box None => new(Interval.None, Interval.None);

    public static Box Around(Point2 p) => new(new(p.X, p.X), new(p.Y, p.Y));

    public static Box Around(ReadOnlySpan<Point2> points)
    {
        Box box = None;
        foreach (Point2 p in points)
        {
            box = box.Join(Around(p));
        }

        return box;
    }

    public bool Meets(in Box other) => X.Meets(other.X) && Y.Meets(other.Y);

    public Box Grown(double by) => new(X.Grown(by), Y.Grown(by));

    public Box Shifted(Point2 by) => new(X.Shifted(by.X), Y.Shifted(by.Y));

    /// <summary>A box around this bounded one, in the coordinates of a pose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box SeenFrom(in Pose pose)
    {
        Point2 half = new Point2(X.Max - X.Min, Y.Max - Y.Min) * 0.5,
            centre = pose.Locate(new Point2(X.Min, Y.Min) + half);
        var (cos, sin) = (Math.Abs(pose.Direction.X), Math.Abs(pose.Direction.Y));
        var (x, y) = ((cos * half.X) + (sin * half.Y), (sin * half.X) + (cos * half.Y));
        return new Box(new(centre.X - x, centre.X + x), new(centre.Y - y, centre.Y + y));
    }

    public Box Join(in Box other) => new(X.Join(other.X), Y.Join(other.Y));
}

/// <summary>A bounding box in the plane, in height and in time.</summary>
internal readonly record struct Extent(Box Plane, Interval Z, Interval Time)
{
    public static Extent None => new(Box.None, Interval.None, Interval.None);

    public bool Meets(in Extent other) => Time.Meets(other.Time) && Plane.Meets(other.Plane) && Z.Meets(other.Z);

    public Extent Join(in Extent other) => new(Plane.Join(other.Plane), Z.Join(other.Z), Time.Join(other.Time));
}
