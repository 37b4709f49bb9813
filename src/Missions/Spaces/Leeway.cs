using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Tells how far a car can go from a pose in the map's frame, straight or at full lock. It tests samples, so a move
/// still needs the exact check.
/// </summary>
internal sealed class Leeway(Mission mission, CarLattice lattice)
{
    /// <summary>The fewest metres that are worth driving.</summary>
    public const double Shortest = 0.008;

    // Metres that a move stops short of an obstacle.
    private const double Margin = 0.004;

    private const int SamplesPerStride = 8;

    private readonly CarRobot car = (CarRobot)mission.Robot;
    private readonly Point2[] placed = new Point2[ConvexShape.MaxVertices];
    private readonly Prism[] obstacles = [.. mission.Map.Obstacles.Prisms(), .. mission.Obstacles.Prisms()];

    /// <summary>The length of a move that nothing stops.</summary>
    public double Stride => car.TurningRadius / 4;

    public bool IsWhole(double metres) => metres >= Stride - Shortest;

    public bool Fits(in State pose) => Fits(pose.Pose, 0, obstacles);

    /// <summary>The longest moves of up to a stride in some gears: to the right, straight and to the left.</summary>
    public Piece[] Moves(State start, int[] gears)
    {
        // No point of the body gets farther than this from where it is.
        double travel = Stride * (1 + (car.Body.Reach / car.TurningRadius));
        Pose pose = start.Pose;
        Prism[] near = Array.FindAll(obstacles, prism => !Fits(pose, travel + Margin, [prism]));
        return [.. from gear in gears from turn in (int[])[-1, 0, 1] select Farthest(start, gear, turn, near)];
    }

    private Piece Farthest(in State start, int gear, int turn, Prism[] near)
    {
        var whole = new Manoeuvre(start, lattice.PieceOf(turn, gear * Stride));
        bool FitsAt(double metres) => Fits(whole.PoseAt(metres / car.Speed), Margin, near);
        var (good, step) = (near is [] ? Stride : 0, Stride / SamplesPerStride);
        while (!IsWhole(good) && FitsAt(good + step))
        {
            good += step;
        }

        while (!IsWhole(good) && (step /= 2) > Shortest / 4)
        {
            good += FitsAt(good + step) ? step : 0;
        }

        return lattice.PieceOf(turn, gear * good);
    }

    private bool Fits(Pose pose, double margin, ReadOnlySpan<Prism> near)
    {
        pose = mission.Map.Origin.ToWorld(pose);
        foreach (ConvexShape part in car.Body.Shapes)
        {
            Span<Point2> corners = placed.AsSpan(0, part.Points.Length);
            for (int i = 0; i < corners.Length; i++)
            {
                corners[i] = pose.Place(part.Points[i]);
            }

            Box box = Box.Around(corners).Grown(part.Radius + margin);
            foreach (Prism prism in near)
            {
                if (prism.Extent.Plane.Meets(box) && prism.Near(corners, part.Radius + margin))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
