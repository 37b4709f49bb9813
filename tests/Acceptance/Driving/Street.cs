using LtlPlan.Abstraction;
using LtlPlan.Driving;

namespace LtlPlan.Acceptance.Driving;

/// <summary>
/// Small scenarios made for the tests: a straight street along x, 300 m long. The car starts at x = 10 in the right
/// lane, whose middle is y = 0; the left lane's is y = 3.5. Each lane has one lanelet up to x = 80 and one after.
/// </summary>
internal sealed record Street
{
    private static readonly Lazy<Roadmap> Shared = new(() => new RoadmapCache(Shell.Cache).Get(new Bicycle()));

    public static Roadmap Roadmap => Shared.Value;

    public string Line { get; init; } = "dashed";

    public bool TwoWay { get; init; }

    public double Speed { get; init; } = 12;

    public double TimeStep { get; init; } = 0.1;

    public int StartStep { get; init; }

    /// <summary>Where the street's origin lies.</summary>
    public (double X, double Y) Origin { get; init; }

    /// <summary>Children for the first lanelet of each lane.</summary>
    public string Controls { get; init; } = "";

    /// <summary>Obstacles, lights and signs.</summary>
    public string Elements { get; init; } = "";

    public string Goals { get; init; } = Goal(140, 140);

    public static string Goal(int first, int last, string conditions = "") =>
        $"<goalState>{Range("time", first, last)}{conditions}</goalState>";

    public static string Range(string name, double from, double to) =>
        Text($"<{name}><intervalStart>{from}</intervalStart><intervalEnd>{to}</intervalEnd></{name}>");

    public static string Box(double length, double width, double x = 0, double y = 0) =>
        Text(
            $"<rectangle><length>{length}</length><width>{width}</width><center><x>{x}</x><y>{y}</y></center></rectangle>"
        );

    public static string Point(double x, double y) => Text($"<point><x>{x}</x><y>{y}</y></point>");

    public static string Polygon(params (double X, double Y)[] corners) =>
        $"<polygon>{string.Concat(corners.Select(corner => Point(corner.X, corner.Y)))}</polygon>";

    public static string State(string name, double x, double y, int step, string more = "") =>
        $"<{name}><position>{Point(x, y)}</position><orientation><exact>0</exact></orientation><time><exact>{step}</exact></time>{more}</{name}>";

    public static string Parked(string shape, double x, double y) =>
        $"<staticObstacle id='20'><type>parkedVehicle</type><shape>{shape}</shape>{State("initialState", x, y, 0)}</staticObstacle>";

    /// <summary>A car that drives in the right lane for 25 s, at steps of 0.1 s.</summary>
    public static string Car(double x, double speed) =>
        Moving(step => (x + (speed * step / 10), 0), 250, Text($"<velocity><exact>{speed}</exact></velocity>"));

    public static string Moving(Func<int, (double X, double Y)> at, int steps, string first = "") =>
        $"<dynamicObstacle id='21'><type>car</type><shape>{Box(4.5, 1.8)}</shape>"
        + State("initialState", at(0).X, at(0).Y, 0, first)
        + "<trajectory>"
        + string.Concat(Enumerable.Range(1, steps).Select(k => State("state", at(k).X, at(k).Y, k)))
        + "</trajectory></dynamicObstacle>";

    public string ToXml() =>
        Text(
            $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <commonRoad timeStepSize="{TimeStep}" commonRoadVersion="2020a" benchmarkID="ZAM_Street-1_1_T-1">
            {Lanelet(1, 0, 80)}
            {Lanelet(2, 80, 300)}
            {Lanelet(3, 0, 80)}
            {Lanelet(4, 80, 300)}
            {Elements}
            <planningProblem id="9">
            {State(
                "initialState",
                Origin.X + 10,
                Origin.Y,
                StartStep,
                Text($"<velocity><exact>{Speed}</exact></velocity>")
            )}
            {Goals}
            </planningProblem>
            </commonRoad>

            """
        );

    public Scenario Load()
    {
        using var scratch = new Scratch();
        return Scenario.Load(scratch.Write("street.xml", ToXml()));
    }

    public ScenarioResult Solve(ScenarioSettings? settings = null)
    {
        using var planner = new ScenarioPlanner(Roadmap, settings);
        return planner.Solve(Load());
    }

    /// <summary>The solution's states, and the names of the rules that it broke.</summary>
    public (IReadOnlyList<KsState> States, string[] Broken) Drive(ScenarioSettings? settings = null)
    {
        ScenarioResult result = Solve(settings);
        Assert.True(result.Found, result.Reason);
        return (result.Solution!.States, [.. result.Drive.Broken.Select(broken => broken.Rule).Distinct()]);
    }

    private static string Text(FormattableString text) => FormattableString.Invariant(text);

    private string Lanelet(int id, double from, double to)
    {
        bool left = id > 2,
            reversed = left && TwoWay;
        (from, to) = reversed ? (to, from) : (from, to);
        string Bound(string name, double y) =>
            $"<{name}>{Point(Origin.X + from, Origin.Y + y)}{Point(Origin.X + to, Origin.Y + y)}<lineMarking>{(y == 1.75 ? Line : "solid")}</lineMarking></{name}>";
        var (high, low) = left ? (5.25, 1.75) : (1.75, -1.75);
        string next = id % 2 == 1 != reversed ? $"<successor ref='{(reversed ? id - 1 : id + 1)}'/>" : "";
        string beside =
            $"<{(left && !TwoWay ? "adjacentRight" : "adjacentLeft")} ref='{(left ? id - 2 : id + 2)}' drivingDir='{(TwoWay ? "opposite" : "same")}'/>";
        return $"<lanelet id='{id}'>{Bound("leftBound", reversed ? low : high)}{Bound("rightBound", reversed ? high : low)}{next}{beside}{(id % 2 == 1 ? Controls : "")}</lanelet>";
    }
}
