namespace LtlPlan.Workspace;

/// <summary>A point or a displacement in the plane, in metres.</summary>
public readonly record struct Point2(double X, double Y)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt((X * X) + (Y * Y));

    /// <summary>The sum of two displacements.</summary>
    public static Point2 operator +(Point2 a, Point2 b) => new(a.X + b.X, a.Y + b.Y);

    /// <summary>The displacement from <paramref name="b"/> to <paramref name="a"/>.</summary>
    public static Point2 operator -(Point2 a, Point2 b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>A scaled displacement.</summary>
    public static Point2 operator *(Point2 a, double factor) => new(a.X * factor, a.Y * factor);

    /// <summary>The unit vector at an angle from the x axis.</summary>
    public static Point2 Direction(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new(cos, sin);
    }

    /// <summary>The scalar product.</summary>
    public double Dot(Point2 other) => (X * other.X) + (Y * other.Y);

    /// <summary>The signed area spanned with <paramref name="other"/>: positive when that lies to the left.</summary>
    public double Cross(Point2 other) => (X * other.Y) - (Y * other.X);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y})");
}
