using LtlPlan.Workspace;

namespace LtlPlan.Missions;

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

    private readonly int[] numbers;
    private readonly int unit,
        columns;

    private Sites(OccupancyMap map, double radius, Clearance room, int step, int transitionsPerSite)
    {
        (Map, InnerRadius, Room, Step, unit) = (map, radius, room, step, Math.Min(step, FineStep));
        Lattice.RequireSize(OpenTransitions(room, step, transitionsPerSite));
        columns = (map.Width / unit) + 1;
        numbers = new int[columns * ((map.Height / unit) + 1)];
        HashSet<(int X, int Y)> narrow =
            step > FineStep ? [.. room.Pinched(2 * step).Select(cell => (cell.X / step, cell.Y / step))] : [];
        HashSet<(int, int)> fine =
        [
            .. narrow.SelectMany(
                block => Directions(8).Append((X: 0, Y: 0)),
                (block, by) => (block.X + by.X, block.Y + by.Y)
            ),
        ];
        for (int y = 0; y < map.Height; y += unit)
        {
            for (int x = 0; x < map.Width; x += unit)
            {
                if (room[x, y] && (IsCoarse((x, y)) || fine.Contains((x / step, y / step))))
                {
                    Cells.Add((x, y));
                    numbers[(y / unit * columns) + (x / unit)] = Cells.Count;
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

    public List<(int X, int Y)> Cells { get; } = [];

    /// <summary>The site on a cell, or -1.</summary>
    public int this[int x, int y] =>
        Room[x, y] && ((x | y) & (unit - 1)) == 0 ? numbers[(y / unit * columns) + (x / unit)] - 1 : -1;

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
        while (robot.Spacing is null && (double)best.Cells.Count * transitionsPerSite > 4 * UsualTransitions)
        {
            step = 2 * (step * 3 / 8);
            if (step < FineStep || OpenTransitions(room, step, transitionsPerSite) > Lattice.MaxTransitions)
            {
                break;
            }

            var closer = new Sites(map, radius, room, step, transitionsPerSite);
            if (closer.Cells.Count >= best.Cells.Count)
            {
                break;
            }

            best = closer;
        }

        return best;
    }

    /// <summary>The 8 or 16 shortest different steps on a square lattice, anticlockwise from the x axis.</summary>
    public static (int X, int Y)[] Directions(int count) =>
        [
            .. from x in Enumerable.Range(-2, 5)
            from y in Enumerable.Range(-2, 5)
            where (x * x) + (y * y) is 1 or 2 || (count == 16 && (x * x) + (y * y) == 5)
            orderby (Math.Atan2(y, x) + Math.Tau) % Math.Tau
            select (x, y),
        ];

    public bool IsCoarse((int X, int Y) cell) => cell.X % Step == 0 && cell.Y % Step == 0;

    /// <summary>The centre of a cell in the map's own frame.</summary>
    public Point2 Centre((int X, int Y) cell) => new Point2(cell.X + 0.5, cell.Y + 0.5) * Map.Resolution;

    /// <summary>Whether a site is at the edge of a patch of fine sites, where open space begins.</summary>
    public bool IsMouth((int X, int Y) cell) =>
        !IsCoarse(cell)
        && (
            IsBare(cell.X - FineStep, cell.Y)
            || IsBare(cell.X + FineStep, cell.Y)
            || IsBare(cell.X, cell.Y - FineStep)
            || IsBare(cell.X, cell.Y + FineStep)
        );

    /// <summary>
    /// The sites within a distance of a point of the map's frame, among those whose coordinates divide by a stride.
    /// </summary>
    public IEnumerable<int> Near(Point2 point, double metres, int stride = 1)
    {
        stride = Math.Max(stride, unit);
        IEnumerable<int> Along(double centre, int size)
        {
            int first = (int)Math.Clamp((centre - metres) / Map.Resolution, 0, size) / stride;
            int last = (int)Math.Clamp((centre + metres) / Map.Resolution, 0, size) / stride;
            return Enumerable.Range(first, last - first + 1).Select(i => i * stride);
        }

        return from y in Along(point.Y, Map.Height)
               from x in Along(point.X, Map.Width)
               where this[x, y] >= 0 && (Centre((x, y)) - point).Length <= metres
               select this[x, y];
    }

    /// <summary>The pairs of sites that straight lines should join, in both orders.</summary>
    public IEnumerable<(int From, int To)> Links(int directions)
    {
        var (coarse, fine) = (Directions(directions), Step > FineStep ? Directions(8) : []);
        foreach (var (site, (x, y)) in Cells.Index())
        {
            foreach (var (dx, dy) in IsCoarse((x, y)) ? coarse : [])
            {
                if (this[x + (Step * dx), y + (Step * dy)] is >= 0 and int other)
                {
                    yield return (site, other);
                }
            }

            foreach (var (dx, dy) in fine)
            {
                if (this[x + (FineStep * dx), y + (FineStep * dy)] is >= 0 and int other)
                {
                    yield return (site, other);
                }
            }

            foreach (int other in IsMouth((x, y)) ? Near(Centre((x, y)), 1.5 * Spacing, Step) : [])
            {
                yield return (site, other);
                yield return (other, site);
            }
        }
    }

    /// <summary>About how many transitions a lattice has before narrow passages are added.</summary>
    private static long OpenTransitions(Clearance room, int step, int transitionsPerSite) =>
        (long)room.Count * transitionsPerSite / step / step;

    private bool IsBare(int x, int y) => Room[x, y] && this[x, y] < 0;
}
