using LtlPlan.Missions;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;

namespace LtlPlan.Acceptance.Missions;

/// <summary>
/// Judges plans from a map's cells alone, with NetTopologySuite's geometry and a plain search of the cells.
/// </summary>
internal static class MapOracle
{
    /// <summary>
    /// Asserts that waypoints are a cell apart at most, and that the footprint clears all obstacles between them.
    /// </summary>
    public static void AssertClear(OccupancyMap map, Body body, IReadOnlyList<Waypoint> path)
    {
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            Assert.InRange(double.Hypot(to.X - from.X, to.Y - from.Y), 0, map.Resolution);
            foreach (ConvexShape part in body.Parts)
            {
                Geometry hull = Geometry
                    .DefaultFactory.CreateMultiPointFromCoords([
                        .. new[] { from, to }.SelectMany(at => part.Vertices.Select(p => InCells(map, at, p))),
                    ])
                    .ConvexHull();
                double radius = part.Radius / map.Resolution;
                Envelope box = hull.EnvelopeInternal.Copy();
                box.ExpandBy(radius + 1);
                Assert.DoesNotContain(
                    from x in Enumerable.Range((int)Math.Floor(box.MinX), (int)box.Width + 2)
                    from y in Enumerable.Range((int)Math.Floor(box.MinY), (int)box.Height + 2)
                    where !IsFree(map, x, y)
                    select Geometry.DefaultFactory.ToGeometry(new Envelope(x, x + 1, y, y + 1)),
                    cell => cell.Distance(hull) <= radius
                );
            }
        }
    }

    /// <summary>Per cell, whether a disc on its centre clears all obstacles.</summary>
    public static bool[,] Room(OccupancyMap map, double radius)
    {
        bool[,] room = new bool[map.Width, map.Height];
        int reach = (int)(radius / map.Resolution) + 1;
        (int X, int Y)[] disc =
        [
            .. from x in Enumerable.Range(-reach, (2 * reach) + 1)
            from y in Enumerable.Range(-reach, (2 * reach) + 1)
            where
                double.Hypot(Math.Max(0, Math.Abs(x) - 0.5), Math.Max(0, Math.Abs(y) - 0.5)) * map.Resolution <= radius
            orderby (x * x) + (y * y) descending
            select (x, y),
        ];
        Parallel.For(0, map.Height, y =>
        {
            for (int x = 0; x < map.Width; x++)
            {
                // Next to a cell with room, only the rim of the disc is new.
                int count = x > 0 && room[x - 1, y] ? Math.Min(disc.Length, 8 * reach) : disc.Length,
                    i = 0;
                while (i < count && IsFree(map, x + disc[i].X, y + disc[i].Y))
                {
                    i++;
                }

                room[x, y] = i == count;
            }
        });
        return room;
    }

    /// <summary>The distance in cells from one cell to every other, by 8 neighbours without cutting corners.</summary>
    public static double[,] Distances(bool[,] room, (int X, int Y) from)
    {
        double[,] distances = new double[room.GetLength(0), room.GetLength(1)];
        bool Has(int x, int y) => x >= 0 && y >= 0 && x < room.GetLength(0) && y < room.GetLength(1) && room[x, y];
        var open = new PriorityQueue<(int X, int Y), double>([(from, 0)]);
        while (open.TryDequeue(out var at, out double known))
        {
            for (int i = 0; known <= distances[at.X, at.Y] && i < 9; i++)
            {
                var (x, y) = (at.X + (i % 3) - 1, at.Y + (i / 3) - 1);
                double total = known + (i % 2 == 0 ? Math.Sqrt(2) : 1);
                if (
                    (x, y) != from
                    && Has(x, y)
                    && Has(x, at.Y)
                    && Has(at.X, y)
                    && (distances[x, y] == 0 || total < distances[x, y])
                )
                {
                    open.Enqueue((x, y), distances[x, y] = total);
                }
            }
        }

        return distances;
    }

    /// <summary>Seeded cells that can all reach each other, in the part of the map that has most of the room.</summary>
    public static (int X, int Y)[] Stops(bool[,] room, int count, int seed)
    {
        var random = new Random(seed);
        IEnumerable<(int X, int Y)> any = Enumerable
            .Range(0, 100_000)
            .Select(_ => (X: random.Next(room.GetLength(0)), Y: random.Next(room.GetLength(1))))
            .Where(c => room[c.X, c.Y]);
        double[,] distances = any.Select(cell => Distances(room, cell))
            .First(found => any.Take(20).Count(c => found[c.X, c.Y] > 0) > 10);
        return [.. any.Where(cell => distances[cell.X, cell.Y] > 0).Distinct().Take(count)];
    }

    private static bool IsFree(OccupancyMap map, int x, int y) =>
        x >= 0 && y >= 0 && x < map.Width && y < map.Height && map[x, y] == Occupancy.Free;

    private static Coordinate InCells(OccupancyMap map, Waypoint at, Point2 corner)
    {
        var (sin, cos) = Math.SinCos(at.Heading);
        double x = at.X + (cos * corner.X) - (sin * corner.Y) - map.Origin.Origin.Position.X;
        double y = at.Y + (sin * corner.X) + (cos * corner.Y) - map.Origin.Origin.Position.Y;
        (sin, cos) = Math.SinCos(map.Origin.Heading);
        return new Coordinate(((cos * x) + (sin * y)) / map.Resolution, ((cos * y) - (sin * x)) / map.Resolution);
    }
}
