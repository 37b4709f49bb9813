using System.Numerics;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// A map cut into squares, with the regions that a motion from each could meet. Most squares are far from all regions
/// and added obstacles, and their transitions need no label.
/// </summary>
internal sealed class Blocks
{
    // A square is a few sites wide, and wider on a large map so that a query has few to clear.
    private const int SitesAcross = 4,
        MaxAcross = 100;

    private readonly OccupancyMap map;
    private readonly int bits,
        columns;
    private readonly int[]?[] near;

    // Per square, whether it has an obstacle or a join; and per region, the box from which a motion could meet it.
    private readonly bool[] special;
    private readonly Box[] reaches;

    public Blocks(Lattice lattice, MissionRegion[] regions, Region obstacles)
    {
        map = lattice.Sites.Map;
        bits = BitOperations.Log2(
            (uint)Math.Max(SitesAcross * lattice.Sites.Step, 2 * Math.Max(map.Width, map.Height) / MaxAcross)
        );
        columns = (map.Width >> bits) + 1;
        near = new int[]?[columns * ((map.Height >> bits) + 1)];
        (special, reaches) = (new bool[near.Length], new Box[regions.Length]);

        // The further cell lets a jump on a grid count on all round it being unlabelled too.
        double reach = lattice.Reach + map.Resolution;
        foreach (Prism obstacle in obstacles.Prisms())
        {
            Mark(map.InOwnFrame(obstacle.Extent.Plane.Grown(reach)), []);
        }

        for (int i = 0; i < regions.Length; i++)
        {
            Mark(reaches[i] = map.InOwnFrame(regions[i].Shape.Extent.Plane.Grown(reach)), [i]);
        }
    }

    /// <summary>The regions near a cell; null where no region, obstacle or join is.</summary>
    public int[]? this[int x, int y] => near[SquareOf(new(x, y))];

    /// <summary>The same, and null also where the square's regions are all out of this cell's reach.</summary>
    public int[]? Around(Cell cell)
    {
        int square = SquareOf(cell);
        if (near[square] is not { } regions || special[square])
        {
            return near[square];
        }

        var centre = new Point2(cell.X + 0.5, cell.Y + 0.5) * map.Resolution;
        foreach (int region in regions)
        {
            if (reaches[region].Meets(Box.Around(centre)))
            {
                return regions;
            }
        }

        return null;
    }

    /// <summary>Notes that a cell has transitions of its own.</summary>
    public void Mark(Cell cell)
    {
        near[SquareOf(cell)] ??= [];
        special[SquareOf(cell)] = true;
    }

    private int SquareOf(Cell cell) => ((cell.Y >> bits) * columns) + (cell.X >> bits);

    private void Mark(Box box, int[] regions)
    {
        int Block(double metres) => (int)(metres / map.Resolution) >> bits;
        for (int y = Block(box.Y.Min); !box.X.IsEmpty && !box.Y.IsEmpty && y <= Block(box.Y.Max); y++)
        {
            for (int x = Block(box.X.Min); x <= Block(box.X.Max); x++)
            {
                ref int[]? known = ref near[(y * columns) + x];
                known = known is null ? regions : [.. known, .. regions];
                special[(y * columns) + x] |= regions is [];
            }
        }
    }
}
