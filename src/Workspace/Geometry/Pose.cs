namespace LtlPlan.Workspace;

/// <summary>Where a body is: its reference point, the unit vector of its heading, and its height.</summary>
public readonly record struct Pose(Point2 Position, Point2 Direction, double Z = 0)
{
    /// <summary>A pose from a heading in radians.</summary>
    public Pose(double x, double y, double heading, double z = 0)
        : this(new Point2(x, y), Point2.Direction(heading), z) { }

    /// <summary>Where a point of the body lies.</summary>
    public Point2 Place(Point2 local) => Position + Turn(local);

    /// <summary>A displacement in the body's axes, in the outer axes.</summary>
    public Point2 Turn(Point2 local) =>
        new((Direction.X * local.X) - (Direction.Y * local.Y), (Direction.Y * local.X) + (Direction.X * local.Y));

    /// <summary>A point in the body's coordinates: the inverse of <see cref="Place"/>.</summary>
    public Point2 Locate(Point2 point) => new(Direction.Dot(point - Position), Direction.Cross(point - Position));
}
