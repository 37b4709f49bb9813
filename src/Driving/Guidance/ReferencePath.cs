using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>A point of a lane's centre line.</summary>
/// <param name="Position">Where it is.</param>
/// <param name="Width">The lane's width there, in metres.</param>
/// <param name="SpeedLimit">In m/s; infinite where there is none.</param>
internal readonly record struct LanePoint(Point2 Position, double Width, double SpeedLimit);

/// <summary>A smooth line to drive along, measured by its length s. It goes straight on beyond both ends.</summary>
internal sealed class ReferencePath
{
    public const double Spacing = 0.5;

    private readonly LanePoint[] points;
    private readonly Point2[] tangents;
    private readonly double[] curvatures,
        headings;

    /// <param name="line">At least two different points.</param>
    /// <param name="smoothing">Kinks are rounded over about this many metres to each side.</param>
    public ReferencePath(IReadOnlyList<LanePoint> line, double smoothing)
    {
        points = Resample(Smooth(Resample(line), (int)(smoothing / Spacing)));
        Point2 Chord(int i) =>
            points[Math.Min(i + 1, points.Length - 1)].Position - points[Math.Max(i - 1, 0)].Position;
        tangents = [.. points.Select((_, i) => Chord(i) * (1 / Math.Max(1e-9, Chord(i).Length)))];
        curvatures =
        [
            .. points.Select(
                (_, i) =>
                    tangents[Math.Max(i - 2, 0)].Cross(tangents[Math.Min(i + 2, points.Length - 1)]) / (4 * Spacing)
            ),
        ];
        headings = [.. tangents.Select(tangent => Math.Atan2(tangent.Y, tangent.X))];
        for (int i = 1; i < headings.Length; i++)
        {
            headings[i] = headings[i - 1] + Math.IEEERemainder(headings[i] - headings[i - 1], Math.Tau);
        }
    }

    public double Length => (points.Length - 1) * Spacing;

    public IEnumerable<Point2> Points => points.Select(p => p.Position);

    /// <summary>The curvature of the line at an offset to the left of one with a given curvature.</summary>
    public static double Beside(double curvature, double offset) => curvature / Stretch(curvature, offset);

    /// <summary>
    /// The length of that line per metre of the other. It is kept from vanishing at the bend's centre.
    /// </summary>
    public static double Stretch(double curvature, double offset) => Math.Max(0.3, 1 - (curvature * offset));

    public double Width(double s) => points[Index(s)].Width;

    public double SpeedLimit(double s) => points[Index(s)].SpeedLimit;

    public double Curvature(double s) => curvatures[Index(s)];

    /// <summary>In radians, and without jumps of a whole turn.</summary>
    public double Heading(double s)
    {
        int i = Math.Min(Index(s), points.Length - 2);
        return double.Lerp(headings[i], headings[i + 1], double.ClampNative((s / Spacing) - i, 0, 1));
    }

    public Pose At(double s)
    {
        int i = Math.Min(Index(s), points.Length - 2);
        double share = (s / Spacing) - i;
        Point2 tangent = tangents[i] + ((tangents[i + 1] - tangents[i]) * Math.Clamp(share, 0, 1));
        Point2 position = points[i].Position + ((points[i + 1].Position - points[i].Position) * share);
        return new Pose(position, tangent * (1 / Math.Max(1e-9, tangent.Length)));
    }

    /// <summary>The length along and the offset to the left of a point, by Newton's method from a guess.</summary>
    public (double S, double Offset) Project(Point2 point, double guess)
    {
        Point2 local = default;
        for (int round = 0; round < 5; round++)
        {
            int i = Index(guess + (Spacing / 2));
            local = new Pose(points[i].Position, tangents[i]).Locate(point);
            guess = (i * Spacing) + local.X;
            if (Math.Abs(local.X) <= Spacing)
            {
                break;
            }
        }

        return (guess, local.Y);
    }

    /// <summary>The length along at which the path, between two lengths, comes closest to a point.</summary>
    public double Nearest(Point2 point, double from = 0, double until = double.MaxValue)
    {
        const int Stride = 8;
        int Best(int first, int last, int stride)
        {
            var (best, least) = (first, double.MaxValue);
            for (int i = first; i <= last; i += stride)
            {
                Point2 gap = points[i].Position - point;
                (best, least) = gap.Dot(gap) < least ? (i, gap.Dot(gap)) : (best, least);
            }

            return best;
        }

        int rough = Best(Index(from), Index(until), Stride),
            nearest = Best(Math.Max(Index(from), rough - Stride), Math.Min(Index(until), rough + Stride), 1);
        return (nearest * Spacing) + tangents[nearest].Dot(point - points[nearest].Position);
    }

    private static LanePoint[] Resample(IReadOnlyList<LanePoint> line)
    {
        List<LanePoint> even = [line[0]];
        double next = Spacing;
        for (int i = 1; i < line.Count; i++)
        {
            Point2 from = line[i - 1].Position,
                along = line[i].Position - from;
            for (; next <= along.Length; next += Spacing)
            {
                even.Add(line[i] with { Position = from + (along * (next / along.Length)) });
            }

            next -= along.Length;
        }

        return even.Count > 1 ? [.. even] : [line[0], line[^1]];
    }

    /// <summary>A weighted moving average, which narrows toward the ends so that they stay where they are.</summary>
    private static LanePoint[] Smooth(LanePoint[] line, int reach) =>
        reach == 0
            ? line
            :
            [
                .. line.Select(
                    (point, i) =>
                    {
                        int half = Math.Min(reach, Math.Min(i, line.Length - 1 - i));
                        Point2 sum = default;
                        for (int k = -half; k <= half; k++)
                        {
                            sum += (line[i + k].Position - point.Position) * (half + 1 - Math.Abs(k));
                        }

                        return point with
                        {
                            Position = point.Position + (sum * (1.0 / ((half + 1) * (half + 1)))),
                        };
                    }
                ),
            ];

    private int Index(double s) => (int)Math.Clamp(s / Spacing, 0, points.Length - 1);
}
