using LtlPlan.Abstraction;

namespace LtlPlan.Missions;

/// <summary>
/// The ways between two poses for a car that reverses, among which is the shortest (Reeds and Shepp, Optimal paths for
/// a car that goes both forwards and backwards, 1990). Each of their families is solved for a goal and for its mirror
/// images, with a turning radius of 1.
/// </summary>
internal static class ReedsShepp
{
    private const double Quarter = Math.PI / 2;

    /// <summary>The ways, each as turns (1 for left, -1 for right, 0 for none) and signed lengths in radii.</summary>
    public static IEnumerable<(int Turn, double Length)[]> Between(State start, State target, double radius)
    {
        var (x, y) = start.Pose.Locate(target.Position) * (1 / radius);
        double turn = target.Heading - start.Heading;
        var (sin, cos) = Math.SinCos(turn);
        return from backwards in (bool[])[false, true]
               let goal = backwards ? (X: (x * cos) + (y * sin), Y: (x * sin) - (y * cos)) : (X: x, Y: y)
               from gear in (int[])[1, -1]
               from side in (int[])[1, -1]
               from way in Families(gear * goal.X, side * goal.Y, gear * side * turn)
               where way.All(piece => double.IsFinite(piece.Length))
               let mirrored = way.Select(piece => (side * piece.Turn, gear * piece.Length))
               select (backwards ? mirrored.Reverse() : mirrored).ToArray();
    }

    private static double Wrapped(double angle) => Math.IEEERemainder(angle, Math.Tau);

    /// <summary>
    /// The ways that begin to the left. Each follows from the distance and direction from the start's left circle to
    /// one of the goal's; a family that cannot span that distance has a length that is no number.
    /// </summary>
    private static (int Turn, double Length)[][] Families(double x, double y, double heading)
    {
        var (sin, cos) = Math.SinCos(heading);
        var (toLeft, atLeft) = (double.Hypot(x - sin, y - 1 + cos), Math.Atan2(y - 1 + cos, x - sin));
        var (toRight, atRight) = (double.Hypot(x + sin, y - 1 - cos), Math.Atan2(y - 1 - cos, x + sin));

        // The last arc makes up the heading.
        (int, double)[] Way(double first, int last, params (int Turn, double Length)[] middle) =>
            [
                (1, Wrapped(first)),
                .. middle,
                (last, last * Wrapped(heading - first - middle.Sum(p => p.Turn * p.Length))),
            ];

        double crossing = Math.Sqrt((toRight * toRight) - 4),
            passing = Math.Sqrt((toLeft * toLeft) - 4),
            between = Math.Asin(toLeft / 4),
            inner = Math.Acos((toRight + 2) / 4),
            outer = Math.Acos((20 - (toRight * toRight)) / 16);
        return
        [
            Way(atLeft, 1, (0, toLeft)),
            Way(atRight + Math.Atan2(2, crossing), -1, (0, crossing)),
            Way(atLeft + Math.PI - between, 1, (-1, -2 * between)),
            Way(atRight + Quarter + inner, -1, (-1, inner), (1, -inner)),
            Way(atRight + Quarter + Math.Atan2(Math.Sin(outer), 2 - Math.Cos(outer)), -1, (-1, -outer), (1, -outer)),
            Way(atLeft + Quarter + Math.Atan2(2, passing), 1, (-1, -Quarter), (0, 2 - passing)),
            Way(atRight + Quarter, -1, (-1, -Quarter), (0, 2 - toRight)),
            Way(atRight + Quarter + Math.Atan2(2, crossing), -1, (-1, -Quarter), (0, 4 - crossing), (1, -Quarter)),
        ];
    }
}
