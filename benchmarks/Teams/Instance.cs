using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Teams;
using LtlPlan.Workspace;
using Cell = (int X, int Y);

namespace LtlPlan.TeamBenchmarks;

/// <summary>Random starts and places in the connected part of a map that holds most of its free cells.</summary>
internal sealed class Instance
{
    private static readonly Cell[] Steps = [(1, 0), (-1, 0), (0, 1), (0, -1)];

    private readonly OccupancyMap map;
    private readonly string task;
    private readonly Cell[] starts,
        places;

    public Instance(OccupancyMap map, string task, int robots, int count, int seed)
    {
        (this.map, this.task) = (map.InCells(), task);
        Cell[] free =
        [
            .. from y in Enumerable.Range(0, map.Height)
            from x in Enumerable.Range(0, map.Width)
            where IsFree((x, y))
            select (x, y),
        ];
        new Random(seed).Shuffle(free);
        int[] connected = free.Take(10).Select(cell => Distances([cell])).MaxBy(all => all.Count(d => d >= 0))!;
        Cell[] cells = Array.FindAll(free, cell => At(connected, cell) >= 0);
        (starts, places) =
            robots + count <= cells.Length && (task != "goals" || robots == count)
                ? (cells[..robots], cells[^count..])
                : throw new InputException("the robots and places must fit the map, and for goals be equally many");
    }

    public Team ToTeam()
    {
        string Goal(Cell _, int i) =>
            task switch
            {
                "visit" => $"F p{i}",
                "goals" => $"FG r{i}.p{i}",
                _ => $"GF p{i}",
            };
        TeamRobot[] robots =
        [
            .. starts.Select((at, i) => new TeamRobot($"r{i}", new GridRobot(), new Point2(at.X, at.Y))),
        ];
        return new Team(map, robots, Specification.Parse(string.Join('\n', places.Select(Goal))))
        {
            Kind = task == "patrol" ? QueryKind.Repeat : QueryKind.Finish,
            Regions = [.. places.Select((at, i) => MissionRegion.Cell($"p{i}", at.X, at.Y))],
        };
    }

    /// <summary>
    /// For visits, the shortest forest that joins the places to the starts; for goals, the sum of the shortest paths.
    /// Both come from breadth-first searches that share no code with the planner.
    /// </summary>
    public int? Yardstick() =>
        task switch
        {
            "visit" => Forest(),
            "goals" => starts.Zip(places, (start, goal) => At(Distances([start]), goal)).Sum(),
            _ => null,
        };

    private int Forest()
    {
        int[] fromStarts = Distances(starts);
        Dictionary<Cell, int> open = places.ToDictionary(place => place, place => At(fromStarts, place));
        int sum = 0;
        while (open.Count > 0)
        {
            var (joined, length) = open.MinBy(pair => pair.Value);
            int[] distances = Distances([joined]);
            open = open.Where(p => p.Key != joined)
                .ToDictionary(p => p.Key, p => Math.Min(p.Value, At(distances, p.Key)));
            sum += length;
        }

        return sum;
    }

    private bool IsFree(Cell cell) =>
        (uint)cell.X < map.Width && (uint)cell.Y < map.Height && map[cell.X, cell.Y] == Occupancy.Free;

    private ref int At(int[] values, Cell cell) => ref values[(cell.Y * map.Width) + cell.X];

    private int[] Distances(Cell[] sources)
    {
        int[] distances = [.. Enumerable.Repeat(-1, map.Width * map.Height)];
        Array.ForEach(sources, cell => At(distances, cell) = 0);
        for (Queue<Cell> open = new(sources); open.TryDequeue(out Cell cell);)
        {
            foreach (var (dx, dy) in Steps)
            {
                if ((cell.X + dx, cell.Y + dy) is var next && IsFree(next) && At(distances, next) < 0)
                {
                    At(distances, next) = At(distances, cell) + 1;
                    open.Enqueue(next);
                }
            }
        }

        return distances;
    }
}
