using System.Runtime.CompilerServices;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>A cell of a map, or a number of cells along each axis.</summary>
internal readonly record struct Cell(int X, int Y);

/// <summary>
/// The cells whose centres are a roadmap's positions: a square lattice wherever the robot may fit, and every second
/// cell in and around passages that this lattice could miss. Two cells apart is close enough for a passage that is
/// three wider than the robot.
/// </summary>
internal sealed class Sites
{
    public const int FineStep = 2;

    // The size that the spacing is chosen for. Narrow passages come on top.
    private const double UsualTransitions = 600_000;

    // One more than the site of each cell that can have one.
    private readonly int[] numbers;
    private readonly int unitBits,
        columns;
    private readonly Cell[] cells = new Cell[1024];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sites(OccupancyMap map, double radius, Clearance room, int step, int transitionsPerSite)
    {
        (Map, InnerRadius, Room, Step, unitBits) = (map, radius, room, step, step < FineStep ? 0 : 1);
        Lattice.RequireSize(OpenTransitions(room, step, transitionsPerSite));
        columns = (map.Width >> unitBits) + 1;
        numbers = new int[columns * ((map.Height >> unitBits) + 1)];
        int blocks = (map.Width / step) + 3;
        bool[]? fine = step > FineStep ? FineBlocks(blocks) : null;
        for (int y = 0; y < map.Height; y += 1 << unitBits)
        {
            for (int x = 0; x < map.Width; x += 1 << unitBits)
            {
                if (room[x, y] && (fine?[(((y / step) + 1) * blocks) + (x / step) + 1] != false || IsCoarse(new(x, y))))
                {
                    Growing.At(ref cells, Count++) = new Cell(x, y);
                    numbers[((y >> unitBits) * columns) + (x >> unitBits)] = Count;
                }
            }
        }
    }

    public OccupancyMap Map { get; }

    /// <summary>The radius in metres of the disc that <see cref="Room"/> is for.</summary>
    public double InnerRadius { get; }

    public Clearance Room { get; }

    /// <summary>The cells from one site to the next in open space: 1, or an even number.</summary>
    public int Step { get; }

    public double Spacing => Step * Map.Resolution;

    public int Count { get; }

    /// <summary>The site on a cell, or -1.</summary>
    public int this[int x, int y]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            (uint)x < (uint)Map.Width && (uint)y < (uint)Map.Height && ((x | y) & unitBits) == 0
                ? numbers[((y >> unitBits) * columns) + (x >> unitBits)] - 1
                : -1;
    }

    public static Sites EveryCell(OccupancyMap map)
    {
        Lattice.RequireSize(8L * map.Count(Occupancy.Free));
        return new Sites(map, 0, new Clearance(map, 0), 1, 8);
    }

    public static Sites For(OccupancyMap map, WheeledRobot robot, int transitionsPerSite)
    {
        double radius = Clearance.InnerRadius(robot.Body);
        var room = new Clearance(map, radius / map.Resolution);
        double cells = Math.Min(
            OccupancyMap.MaxSide,
            (robot.Spacing / map.Resolution) ?? Math.Sqrt(room.Count / UsualTransitions * transitionsPerSite)
        );

        // A robot that is several cells wide and has many headings gains little from a site on every cell.
        bool everyCell = robot.Spacing is null
            ? cells < 1.1 && (robot is DifferentialRobot { Body.Lever: 0 } || radius < FineStep * map.Resolution)
            : cells < 1.5;
        int step = everyCell ? 1 : 2 * Math.Max(1, (int)Math.Ceiling((cells / 2) - 0.25));
        var best = new Sites(map, radius, room, step, transitionsPerSite);

        // On a large map with many doors, a closer lattice passes them unaided and so can be the smaller one.
        while (robot.Spacing is null && (double)best.Count * transitionsPerSite > 4 * UsualTransitions)
        {
            step = 2 * (step * 3 / 8);
            if (step < FineStep || OpenTransitions(room, step, transitionsPerSite) > Lattice.MaxTransitions)
            {
                break;
            }

            var closer = new Sites(map, radius, room, step, transitionsPerSite);
            if (closer.Count >= best.Count)
            {
                break;
            }

            best = closer;
        }

        return best;
    }

    /// <summary>The 8 or 16 shortest different steps on a square lattice, anticlockwise from the x axis.</summary>
    public static Cell[] Directions(int count)
    {
        Cell[] all = new Cell[count];
        ReadOnlySpan<Cell> quarter = count == 8 ? [new(1, 0), new(1, 1)] : [new(1, 0), new(2, 1), new(1, 1), new(1, 2)];
        for (int i = 0; i < count; i++)
        {
            all[i] = i < quarter.Length ? quarter[i] : new Cell(-all[i - quarter.Length].Y, all[i - quarter.Length].X);
        }

        return all;
    }

    public Cell CellOf(int site) => cells[site];

    public bool IsCoarse(Cell cell) => Step <= FineStep || (cell.X % Step == 0 && cell.Y % Step == 0);

    /// <summary>The centre of a cell in the map's own frame.</summary>
    public Point2 Centre(Cell cell) => new Point2(cell.X + 0.5, cell.Y + 0.5) * Map.Resolution;

    /// <summary>The sites at the edge of a patch of fine sites, where open space begins.</summary>
    public IEnumerable<Cell> Mouths()
    {
        for (int site = 0; Step > FineStep && site < Count; site++)
        {
            var (x, y) = cells[site];
            if (
                !IsCoarse(cells[site])
                && (
                    IsBare(x - FineStep, y)
                    || IsBare(x + FineStep, y)
                    || IsBare(x, y - FineStep)
                    || IsBare(x, y + FineStep)
                )
            )
            {
                yield return cells[site];
            }
        }
    }

    /// <summary>
    /// The sites within a distance of a point of the map's frame, among those whose coordinates divide by a stride.
    /// </summary>
    public IEnumerable<int> Near(Point2 point, double metres, int stride = 1)
    {
        stride = Math.Max(stride, 1 << unitBits);
        int First(double centre, int size) =>
            (int)Math.Clamp((centre - metres) / Map.Resolution, 0, size) / stride * stride;
        int Last(double centre, int size) => (int)Math.Clamp((centre + metres) / Map.Resolution, 0, size);
        for (int y = First(point.Y, Map.Height); y <= Last(point.Y, Map.Height); y += stride)
        {
            for (int x = First(point.X, Map.Width); x <= Last(point.X, Map.Width); x += stride)
            {
                if (this[x, y] >= 0 && (Centre(new(x, y)) - point).Length <= metres)
                {
                    yield return this[x, y];
                }
            }
        }
    }

    /// <summary>The straight lines between a mouth and the coarse sites round it, both ways.</summary>
    public IEnumerable<(Cell From, Cell By)> LinesAt(Cell mouth)
    {
        foreach (int site in Near(Centre(mouth), 1.5 * Spacing, Step))
        {
            yield return (mouth, new Cell(cells[site].X - mouth.X, cells[site].Y - mouth.Y));
            yield return (cells[site], new Cell(mouth.X - cells[site].X, mouth.Y - cells[site].Y));
        }
    }

    /// <summary>About how many transitions a lattice has before narrow passages are added.</summary>
    private static long OpenTransitions(Clearance room, int step, int transitionsPerSite) =>
        (long)room.Count * transitionsPerSite / step / step;

    /// <summary>
    /// Per square between coarse sites, from one before the first, whether a narrow passage is in or next to it.
    /// </summary>
    private bool[] FineBlocks(int across)
    {
        bool[] fine = new bool[across * ((Map.Height / Step) + 3)];
        Room.ForEachPinched(2 * Step, cell =>
        {
            for (int row = 0; row < 3; row++)
            {
                fine.AsSpan((((cell.Y / Step) + row) * across) + (cell.X / Step), 3).Fill(true);
            }
        });
        return fine;
    }

    private bool IsBare(int x, int y) => Room[x, y] && this[x, y] < 0;
}
