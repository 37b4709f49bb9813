using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// Jump point search (Harabor and Grastien) on the unlabelled part of a grid. Of the paths that differ only in the
/// order of their steps it follows the one that takes diagonals first, and it stops only at a corner or near a region.
/// </summary>
internal sealed class JumpPoints(Floor floor, Blocks blocks)
{
    /// <summary>The number of every link that stands for a run of steps.</summary>
    public const int Jump = int.MaxValue;

    public static readonly double Diagonal = Math.Sqrt(2);

    private readonly Sites sites = floor.Lattice.Sites;
    private readonly Link[] links = new Link[5];
    private int count;

    /// <summary>The jumps on from an unlabelled cell that was reached in a straight line from another.</summary>
    public ReadOnlySpan<Link> From(int before, int vertex)
    {
        var (x, y) = sites.CellOf(vertex);
        var (dx, dy) = Direction(before, vertex);
        count = 0;
        Add(x, y, dx, dy);
        if (dx != 0 && dy != 0)
        {
            Add(x, y, dx, 0);
            Add(x, y, 0, dy);
        }

        for (int side = -1; dx * dy == 0 && side <= 1; side += 2)
        {
            if (OpensUp(x, y, dx, dy, side))
            {
                Add(x, y, side * dy, side * dx);
                Add(x, y, dx + (side * dy), dy + (side * dx));
            }
        }

        return links.AsSpan(0, count);
    }

    /// <summary>The transitions of a jump.</summary>
    public IEnumerable<Link> Steps(int source, int target)
    {
        var ((x, y), (dx, dy)) = (sites.CellOf(source), Direction(source, target));
        Primitive step = floor.Lattice.Primitives.Find(motion => motion.Move.X == dx && motion.Move.Y == dy)!;
        do
        {
            yield return new Link(step.Number, sites[x += dx, y += dy], Alphabet.Empty, step.Cost, step.Duration);
        } while (sites[x, y] != target);
    }

    private Cell Direction(int from, int to) =>
        new(Math.Sign(sites.CellOf(to).X - sites.CellOf(from).X), Math.Sign(sites.CellOf(to).Y - sites.CellOf(from).Y));

    /// <summary>Whether a wall on one side of a straight run has just ended.</summary>
    private bool OpensUp(int x, int y, int dx, int dy, int side) =>
        floor.IsFree(x + (side * dy), y + (side * dx)) && !floor.IsFree(x + (side * dy) - dx, y + (side * dx) - dy);

    private void Add(int x, int y, int dx, int dy)
    {
        bool straight = dx * dy == 0;
        if ((straight ? Straight(x, y, dx, dy) : Slanting(x, y, dx, dy)) is > 0 and int steps)
        {
            double length = steps * (straight ? 1 : Diagonal);
            links[count++] = new Link(Jump, sites[x + (steps * dx), y + (steps * dy)], Alphabet.Empty, length, length);
        }
    }

    /// <summary>The steps to the next cell at which a path may turn, or 0 if a wall comes first.</summary>
    private int Straight(int x, int y, int dx, int dy)
    {
        var (left, right) = (floor.IsFree(x + dy, y + dx), floor.IsFree(x - dy, y - dx));
        for (int steps = 1; floor.IsFree(x += dx, y += dy); steps++)
        {
            var (nowLeft, nowRight) = (floor.IsFree(x + dy, y + dx), floor.IsFree(x - dy, y - dx));
            if ((nowLeft && !left) || (nowRight && !right) || blocks[x, y] is not null)
            {
                return steps;
            }

            (left, right) = (nowLeft, nowRight);
        }

        return 0;
    }

    private int Slanting(int x, int y, int dx, int dy)
    {
        for (
            int steps = 1;
            floor.IsFree(x + dx, y) && floor.IsFree(x, y + dy) && floor.IsFree(x += dx, y += dy);
            steps++
        )
        {
            if (blocks[x, y] is not null || Straight(x, y, dx, 0) > 0 || Straight(x, y, 0, dy) > 0)
            {
                return steps;
            }
        }

        return 0;
    }
}
