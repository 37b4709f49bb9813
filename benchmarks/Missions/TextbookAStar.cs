using LtlPlan.Missions;

namespace LtlPlan.MissionBenchmarks;

/// <summary>
/// The peer: A* over a map's cells with the octile distance and a binary heap. It keeps its arrays between searches,
/// and prefers the deeper of two equal nodes, as a careful implementation would.
/// </summary>
internal sealed class TextbookAStar
{
    private static readonly double Diagonal = Math.Sqrt(2);

    // The cells have a border of blocked ones.
    private readonly int width;
    private readonly bool[] free;
    private readonly double[] distances;
    private readonly int[] parents,
        stamps;
    private readonly (double Key, int Cell)[] heap;
    private int count,
        stamp;

    public TextbookAStar(OccupancyMap map)
    {
        width = map.Width + 2;
        int cells = width * (map.Height + 2);
        (free, distances, parents, stamps, heap) = (
            new bool[cells],
            new double[cells],
            new int[cells],
            new int[cells],
            new (double, int)[8 * cells]
        );
        for (int cell = 0; cell < map.Width * map.Height; cell++)
        {
            var (y, x) = Math.DivRem(cell, map.Width);
            free[Index(x, y)] = map[x, y] == Occupancy.Free;
        }
    }

    /// <summary>The length of the shortest path, which is also listed; infinite if there is none.</summary>
    public double Search((int X, int Y) from, (int X, int Y) to, List<int> path)
    {
        var (start, goal) = (Index(from.X, from.Y), Index(to.X, to.Y));
        (count, stamp) = (0, stamp + 2);
        (distances[start], parents[start], stamps[start]) = (0, -1, stamp);
        for (Push(0, start); count > 0 && stamps[goal] != stamp + 1;)
        {
            if (Pop() is var cell && stamps[cell] == stamp)
            {
                stamps[cell]++;
                Expand(cell, to.X + 1, to.Y + 1);
            }
        }

        path.Clear();
        for (int cell = goal; cell >= 0 && stamps[goal] == stamp + 1; cell = parents[cell])
        {
            path.Add(cell);
        }

        return path.Count > 0 ? distances[goal] : double.PositiveInfinity;
    }

    private int Index(int x, int y) => ((y + 1) * width) + x + 1;

    private void Expand(int cell, int goalX, int goalY)
    {
        var (y, x) = Math.DivRem(cell, width);
        for (int dy = -1; dy <= 1; dy++)
        {
            for (int dx = -1; dx <= 1; dx++)
            {
                int next = cell + (dy * width) + dx;
                double distance = distances[cell] + (dx * dy == 0 ? 1 : Diagonal);
                if (
                    free[next]
                    && free[cell + dx]
                    && free[next - dx]
                    && (stamps[next] < stamp || (stamps[next] == stamp && distance < distances[next] - 1e-9))
                )
                {
                    var (across, along) = (Math.Abs(x + dx - goalX), Math.Abs(y + dy - goalY));
                    (distances[next], parents[next], stamps[next]) = (distance, cell, stamp);
                    Push(
                        distance + ((1 + 1e-10) * (across + along - ((2 - Diagonal) * Math.Min(across, along)))),
                        next
                    );
                }
            }
        }
    }

    private void Push(double key, int cell)
    {
        int hole = ++count;
        for (; hole > 1 && key < heap[hole / 2].Key; hole /= 2)
        {
            heap[hole] = heap[hole / 2];
        }

        heap[hole] = (key, cell);
    }

    private int Pop()
    {
        var (first, last, hole) = (heap[1].Cell, heap[count--], 1);
        for (int child = 2; child <= count; hole = child, child *= 2)
        {
            child += child < count && heap[child + 1].Key < heap[child].Key ? 1 : 0;
            if (heap[child].Key >= last.Key)
            {
                break;
            }

            heap[hole] = heap[child];
        }

        heap[hole] = last;
        return first;
    }
}
