using LtlPlan.Abstraction;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>The free cells, each joined to its four neighbours. A region holds on a cell whose centre it has.</summary>
internal sealed class GridRoads : Roads
{
    private static readonly Cell[] Steps = [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)];

    private readonly List<Cell> cells = [];
    private readonly int[] places;

    public GridRoads(Mission[] missions, MissionRegion[] regions, Alphabet letters)
        : base(missions[0], letters)
    {
        OccupancyMap map = Mission.Map;
        Lattice.RequireSize((long)Steps.Length * map.Count(Occupancy.Free));
        places = new int[map.Width * map.Height];
        Starts = Array.ConvertAll(missions, own => PlaceAt((int)own.Start.X, (int)own.Start.Y));
        Dictionary<Cell, int> labelled = regions
            .SelectMany((region, i) => CellsOf(region.Shape).Select(cell => (cell, i)))
            .GroupBy(pair => pair.cell, pair => pair.i)
            .ToDictionary(group => group.Key, letters.NumberOf);
        for (int place = 0; place < cells.Count; place++)
        {
            AddPlace(labelled.GetValueOrDefault(cells[place]));
            for (int motion = 0; motion < Steps.Length; motion++)
            {
                var next = new Cell(cells[place].X + Steps[motion].X, cells[place].Y + Steps[motion].Y);
                if (PlaceAt(next.X, next.Y) is >= 0 and int target)
                {
                    int letter = labelled.GetValueOrDefault(next);
                    AddRoad(new Road(target, motion, letter, letter, 1, 1));
                }
            }
        }
    }

    public override State StateOf(int place) => new(cells[place].X, cells[place].Y);

    public override Trajectory PathOf(int source, int road) =>
        new Straight(StateOf(source).Position, StateOf(this[road].Target).Position, 1);

    /// <summary>A step has the letter of the cell that it arrives in.</summary>
    public override Change[] ChangesOn(int source, int road) =>
        this[road].Letter == LetterAt(source) ? [] : [new Change(0, this[road].Letter)];

    /// <summary>The number of a cell, which it gets when it is first asked for; -1 if it is not free.</summary>
    private int PlaceAt(int x, int y)
    {
        OccupancyMap map = Mission.Map;
        if ((uint)x >= map.Width || (uint)y >= map.Height || map[x, y] != Occupancy.Free)
        {
            return -1;
        }

        ref int place = ref places[(y * map.Width) + x];
        if (place == 0 && !Mission.Obstacles.Contains(x, y))
        {
            cells.Add(new Cell(x, y));
            place = cells.Count;
        }

        return place - 1;
    }

    private IEnumerable<Cell> CellsOf(Region shape)
    {
        static IEnumerable<int> Within(Interval range, int count)
        {
            int least = (int)Math.Clamp(Math.Floor(range.Min), 0, count);
            return Enumerable.Range(least, (int)Math.Clamp(Math.Ceiling(range.Max) + 1, least, count) - least);
        }

        return from y in Within(shape.Extent.Plane.Y, Mission.Map.Height)
               from x in Within(shape.Extent.Plane.X, Mission.Map.Width)
               where shape.Contains(x, y)
               select new Cell(x, y);
    }
}
