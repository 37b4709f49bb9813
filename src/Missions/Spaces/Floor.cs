using System.Runtime.CompilerServices;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// A lattice on a map: the transitions whose swept cells are all free. A vertex's are found when they are first asked
/// for, and kept.
/// </summary>
internal sealed class Floor
{
    // Per cell, how many free ones begin there and go on along its row.
    private readonly ushort[] free;
    private readonly int width,
        height;

    // Per vertex, where in `open` its transitions begin, or 0. They end at one without a target.
    private readonly int[] first;
    private Opening[] open = new Opening[1024];
    private int count = 1;

    // Per site, once that is known, whether all is free that a motion from there could sweep.
    private readonly bool?[] roomy;

    /// <summary>A cell counts as free only if it also is in the map that the lattice was made for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Floor(Lattice lattice, OccupancyMap map)
    {
        (Lattice, Map, width, height) = (lattice, map, map.Width, map.Height);
        (free, first) = (new ushort[width * height], new int[lattice.VertexCount]);
        roomy = new bool?[lattice.Sites.Count];
        for (int y = 0; y < height; y++)
        {
            ReadOnlySpan<Occupancy> now = map.Row(y),
                before = lattice.Sites.Map.Row(y);
            Span<ushort> row = free.AsSpan(y * width, width);
            for (int x = width - 1, run = 0; x >= 0; x--)
            {
                row[x] = (ushort)(run = now[x] == Occupancy.Free && before[x] == Occupancy.Free ? run + 1 : 0);
            }
        }
    }

    public Lattice Lattice { get; }

    public OccupancyMap Map { get; }

    public bool IsFree(int x, int y) => (uint)x < (uint)width && (uint)y < (uint)height && free[(y * width) + x] > 0;

    /// <summary>Whether the robot can stand at a vertex.</summary>
    public bool Fits(int site, int heading) =>
        Lattice.Body.Lever == 0 || IsClear(Lattice.Sites.CellOf(site), Lattice.Standing(heading));

    /// <summary>Writes the transitions that leave a vertex, with the empty letter, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Write(int vertex, ref Link[] links)
    {
        int written = 0;
        for (int i = first[vertex] != 0 ? first[vertex] : Find(vertex); open[i].Target >= 0; i++)
        {
            Primitive motion = Lattice.Primitives[open[i].Motion];
            Growing.At(ref links, written++) = new Link(
                motion.Number,
                open[i].Target,
                Alphabet.Empty,
                motion.Cost,
                motion.Duration
            );
        }

        return written;
    }

    /// <summary>
    /// The same for some vertices of one site, for one pass over the floor: nothing is kept. Where the robot turns on
    /// the spot, each line is written once at its length and turns are left out, which spares most of the tests.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Survey(int firstVertex, int vertices, ref Link[] links)
    {
        var (cell, linesOnly, written) = (Lattice.Sites.CellOf(Lattice.SiteOf(firstVertex)), Lattice.TurnsOnTheSpot, 0);
        var (coarse, clear) = (Lattice.Sites.IsCoarse(cell), IsRoomy(Lattice.SiteOf(firstVertex)));
        for (int vertex = firstVertex; vertex < firstVertex + vertices; vertex++)
        {
            var (regular, extra) = Lattice.MotionsOf(vertex, coarse);
            for (int i = 0, all = regular.Length + (extra?.Count ?? 0); i < all; i++)
            {
                Primitive motion = i < regular.Length ? regular[i] : extra![i - regular.Length];
                if (
                    !(linesOnly && (motion.Length == 0 || motion.Reverses))
                    && TargetOf(cell, motion) is >= 0 and int target
                    && (clear || IsClear(cell, motion) || (motion.Backwards is { } twin && IsClear(cell, twin)))
                )
                {
                    Growing.At(ref links, written++) = new Link(
                        motion.Number,
                        target,
                        Alphabet.Empty,
                        linesOnly ? motion.Length : motion.Cost,
                        motion.Duration
                    );
                }
            }
        }

        return written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TargetOf(Cell cell, Primitive motion) =>
        Lattice.Sites[cell.X + motion.Move.X, cell.Y + motion.Move.Y] is >= 0 and int site
            ? Lattice.Vertex(site, motion.Move.To)
            : -1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Find(int vertex)
    {
        first[vertex] = count;
        Cell cell = Lattice.Sites.CellOf(Lattice.SiteOf(vertex));
        var (regular, extra) = Lattice.MotionsOf(vertex, Lattice.Sites.IsCoarse(cell));
        bool clear = IsRoomy(Lattice.SiteOf(vertex));
        foreach (Primitive motion in regular)
        {
            Offer(cell, motion, clear);
        }

        for (int i = 0; i < extra?.Count; i++)
        {
            Offer(cell, extra[i], clear);
        }

        Growing.At(ref open, count++) = new Opening(-1, -1);
        return first[vertex];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(Cell cell, Primitive motion, bool clear)
    {
        if (TargetOf(cell, motion) is >= 0 and int target && (clear || IsClear(cell, motion)))
        {
            Growing.At(ref open, count++) = new Opening(target, motion.Number);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsClear(Cell cell, Primitive motion)
    {
        Run[] swept = motion.Swept;
        foreach (var (dx, dy, length) in swept)
        {
            var (x, y) = (cell.X + dx, cell.Y + dy);
            if ((uint)x >= (uint)width || (uint)y >= (uint)height || free[(y * width) + x] < length)
            {
                return false;
            }
        }

        return swept.Length > 0;
    }

    /// <summary>One test of a square spares a site in open space the tests of all its motions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsRoomy(int site)
    {
        if (roomy[site] is { } known)
        {
            return known;
        }

        var ((x, y), half) = (Lattice.Sites.CellOf(site), (int)Math.Min(width, Lattice.Reach / Map.Resolution) + 2);
        bool clear = x >= half && y >= half && y + half < height;
        for (int row = y - half; clear && row <= y + half; row++)
        {
            clear = free[(row * width) + x - half] > 2 * half;
        }

        return (roomy[site] = clear).Value;
    }

    private readonly record struct Opening(int Target, int Motion);
}
