using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Workspace;
using Reading = LtlPlan.Missions.Reading;

namespace LtlPlan.Properties.Missions;

/// <summary>
/// A random mission on a few cells or nodes in rows of four, whose times are all whole seconds. It has a door, and a
/// counter that is raised at a and lowered at b.
/// </summary>
internal sealed class TimedCase
{
    private const int Width = 4,
        Places = 12;

    // The door exists strictly between two whole seconds.
    private const double Hair = 0.002;

    private readonly bool[] free;
    private readonly int a,
        b,
        door,
        opens,
        shuts,
        pick,
        drop,
        spacing;
    private readonly bool waits,
        touching;

    public TimedCase(Random random)
    {
        (OnGrid, ByTime, waits) = (random.Next(2) == 0, random.Next(2) == 0, random.Next(5) > 0);
        (a, door) = (random.Next(1, Places), random.Next(1, Places));
        b = 1 + ((a + random.Next(Places - 2)) % (Places - 1));
        free = [.. Enumerable.Range(0, Places).Select(i => i == 0 || i == a || i == b || random.Next(5) > 0)];
        (shuts, pick, drop) = (random.Next(6), random.Next(1, 3), random.Next(1, 3));
        (opens, touching, spacing) = (
            shuts + random.Next(2, 9),
            OnGrid && random.Next(2) == 0,
            OnGrid ? 1 : random.Next(1, 3)
        );
    }

    public bool OnGrid { get; }

    public bool ByTime { get; init; }

    public Mission MissionFor(string task)
    {
        Point2 At(int place) => new(place % Width, place / Width * spacing);
        var graph = new RouteGraph(
            Enumerable.Range(0, Places).Select(place => new RouteNode($"n{place}", At(place))),
            from place in Enumerable.Range(0, Places)
            from next in Neighbours(place)
            select new RouteEdge($"n{place}", $"n{next}")
        );
        MissionRegion Place(string name, int place) =>
            OnGrid
                ? MissionRegion.Cell(name, place % Width, place / Width)
                : MissionRegion.Nodes(name, graph, $"n{place}");
        var (x, y) = At(door);
        Region shut = Region.Rectangle(x - 0.4, y - 0.4, x + 0.4, y + 0.4).During(shuts + Hair, opens - Hair);
        Occupancy[] cells = [.. free.Select(open => open ? Occupancy.Free : Occupancy.Occupied)];
        MobileRobot robot = OnGrid ? new GridRobot { Neighbours = 4 } : new GraphRobot();
        return new Mission(
            OnGrid ? OccupancyMap.FromTopLeft(Width, cells, []) : OccupancyMap.Of(graph),
            robot with
            {
                Waits = waits,
            },
            default,
            Specification.Parse($"{task}\nG !door")
        )
        {
            Cost = ByTime ? MissionCost.Time : MissionCost.Length,
            Regions = [Place("a", a), Place("b", b), new("door", shut, touching ? Reading.Touching : Reading.Arriving)],
            State = [new("load", 0, 2)],
            Actions = [Action("pick", pick, "a", "load + 1"), Action("drop", drop, "b", "load - 1")],
        };
    }

    /// <summary>The best plan's time and length by brute force, or null.</summary>
    public (int Seconds, double Length)? Best(string task)
    {
        string[] NamesAt(int place) =>
            place == a ? ["a"]
            : place == b ? ["b"]
            : [];
        var all = new TimeTable(Formula.Parse(task), NamesAt, Steps).Finishes().ToArray();
        return all is [] ? null : all.MinBy(one => (ByTime ? 0 : one.Length, one.Seconds, one.Length));
    }

    public override string ToString() =>
        $"grid {OnGrid}, time {ByTime}, waits {waits}, rows {spacing} apart, "
        + $"{string.Concat(free.Select(f => f ? '.' : '@'))}, "
        + $"a {a} ({pick} s), b {b} ({drop} s), door {door} from {shuts} to {opens}, touching {touching}";

    private static MissionAction Action(string name, int seconds, string where, string load) =>
        new(name, seconds)
        {
            Condition = Formula.Parse(where),
            Sets = new Dictionary<string, string> { ["load"] = load },
        };

    private IEnumerable<int> Neighbours(int place) =>
        Enumerable
            .Range(0, Places)
            .Where(next =>
                free[place]
                && free[next]
                && Math.Abs((next % Width) - (place % Width)) + Math.Abs((next / Width) - (place / Width)) == 1
            );

    private IEnumerable<TableStep> Steps(int place, int load, int time)
    {
        bool MeetsDoor(TableStep step) =>
            touching
                ? (step.To == door || place == door) && time < opens && time + step.Seconds > shuts
                : step.To == door && time + step.Seconds > shuts && time + step.Seconds < opens;
        TableStep?[] all =
        [
            .. from next in Neighbours(place)
            let length = Math.Abs(next - place) == 1 ? 1 : spacing
            select new TableStep(next, length, length, null, load),
            waits ? new(place, 1, 0, null, load) : null,
            place == a && load < 2 ? new(place, pick, 0, "pick", load + 1) : null,
            place == b && load > 0 ? new(place, drop, 0, "drop", load - 1) : null,
        ];
        return all.OfType<TableStep>().Where(step => !MeetsDoor(step));
    }
}
