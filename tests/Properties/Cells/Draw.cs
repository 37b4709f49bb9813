using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace LtlPlan.Properties.Cells;

/// <summary>
/// A region, and the same region told to NetTopologySuite: its polygons at a time and height, or null.
/// </summary>
internal sealed record Twin(Region Region, Func<double, double, Shape?> At);

/// <summary>Random grids, bodies, motions and regions within about 20 m of the origin, from a seed.</summary>
internal sealed class Draw(int seed)
{
    private readonly Random random = new(seed);

    public double Between(double low, double high) => low + (random.NextDouble() * (high - low));

    public int Below(int count) => random.Next(count);

    public Grid Grid(int mostBits = 6)
    {
        Axis Some(double reach) => new(-reach - Between(0, 5), reach + Between(0, 5), mostBits - Below(6));
        return new Grid(
            Some(25),
            Some(25),
            Below(3) == 0 ? Some(6) with { Bits = Below(4) } : null,
            Below(3) > 0 ? new Axis(0, 4, Below(5)) : null
        );
    }

    public Body Body() =>
        Below(3) switch
        {
            0 => Workspace.Body.Round(Between(0.01, 2), Between(0, 1)),
            1 => new Body([ConvexShape.Rectangle(-3, -0.8, 1, 0.8)]),
            _ => Workspace.Body.Polygon(Star(default, 2)),
        };

    public Motion Motion() =>
        new Wave(
            Between(0, 2),
            Between(0.1, 2),
            Point(5),
            Point(4),
            Between(0, 2),
            Between(0, 5),
            Between(-3, 3),
            Between(-1, 1)
        );

    public Twin Region(bool moving = true)
    {
        Point2 centre = Point(12),
            velocity = Point(6);
        Point2[] star = Star(centre, 7);
        double radius = Between(0.05, 4),
            from = Between(0, 2),
            until = from + Between(0, 2),
            bottom = Between(-2, 1);
        Shape polygon = Polygon(star),
            disc = new Point(centre.X, centre.Y).Buffer(radius, 256);
        Region plain = Workspace.Region.Polygon(star);
        switch (Below(moving ? 7 : 5))
        {
            case 0:
                return new(plain, (_, _) => polygon);
            case 1:
                return new(Workspace.Region.Circle(centre.X, centre.Y, radius), (_, _) => disc);
            case 2:
                return new(plain.During(from, until), (t, _) => from <= t && t <= until ? polygon : null);
            case 3:
                return new(plain.Between(bottom, bottom + 1), (_, z) =>
                    bottom <= z && z <= bottom + 1 ? polygon : null
                );
            case 4:
                Twin a = Region(moving),
                    b = Region(moving);
                return new(Workspace.Region.Union(a.Region, b.Region), (t, z) =>
                    a.At(t, z) is { } first ? b.At(t, z)?.Union(first) ?? first : b.At(t, z)
                );
            case 5:
                Twin inner = Region(moving: false);
                Shape all = Polygon([new(-99, -99), new(99, -99), new(99, 99), new(-99, 99)]);
                return new(inner.Region.Complement(), (t, z) =>
                    inner.At(t, z) is { } hole ? all.Difference(hole) : all
                );
            default:
                Keyframe Key(double t) => new(t, new ConvexShape(star.Select(p => p + (velocity * t))));
                return new(Workspace.Region.Moving([Key(from), Key(from + 0.7), Key(from + 2)]), (t, _) =>
                    from <= t && t <= from + 2
                        ? AffineTransformation
                            .TranslationInstance(velocity.X * t, velocity.Y * t)
                            .Transform(polygon.ConvexHull())
                        : null
                );
        }
    }

    public static Shape Polygon(IReadOnlyList<Point2> points) =>
        new Polygon(new LinearRing([.. points.Append(points[0]).Select(p => new Coordinate(p.X, p.Y))]));

    private Point2 Point(double reach) => new(Between(-reach, reach), Between(-reach, reach));

    private Point2[] Star(Point2 centre, double reach) =>
        [
            .. Enumerable
                .Range(0, 7)
                .Select(i =>
                    centre + (Point2.Direction((i + Between(0, 0.8)) * Math.Tau / 7) * Between(0.2 * reach, reach))
                ),
        ];

    /// <summary>A drift with a sideways sine and a steady turn, whose bounds are tight.</summary>
    private sealed class Wave(
        double start,
        double seconds,
        Point2 origin,
        Point2 velocity,
        double size,
        double rate,
        double turn,
        double climb
    ) : Motion
    {
        public override double StartTime => start;

        public override double Duration => seconds;

        public override MotionBounds Bounds => new(size * rate * rate, Math.Abs(turn));

        public override Pose PoseAt(double elapsed) =>
            new(
                origin.X + (velocity.X * elapsed),
                origin.Y + (velocity.Y * elapsed) + (size * Math.Sin(rate * elapsed)),
                turn * elapsed,
                climb * elapsed
            );
    }
}
