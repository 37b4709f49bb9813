using LtlPlan.Abstraction;

namespace LtlPlan.Acceptance.Reports;

/// <summary>Small inputs whose names would do harm if they were taken for markup.</summary>
internal static class Samples
{
    public const string Script = "<script>",
        Quote = "a\"b",
        Escape = "</script><img src=x onerror=alert(1)><!-- title -->";

    public static Roadmap Roadmap { get; } =
        Roadmap.Sample(new Bicycle(), new RoadmapSettings { Transitions = 10_000 });

    /// <summary>
    /// A corridor of nine cells, with the goal at its far end and a region half way that a rule forbids.
    /// </summary>
    public static string Corridor(Scratch scratch, bool hard)
    {
        scratch.Write("corridor.map", "type octile\nheight 1\nwidth 9\nmap\n.........\n");
        return scratch.Write(
            "corridor.yaml",
            $$"""
            map: corridor.map
            robot: {model: grid}
            start: [0, 0]
            regions:
              '{{Script}}': {cell: [8, 0]}
              '{{Quote}}': {cell: [4, 0]}
              '{{Escape}}': {cell: [2, 0]}
            finish: 'F "{{Script}}" & F "{{Escape}}"'
            rules:
              - 'keep_out{{(hard ? "" : " (priority 1)")}}: G !"a\"b"'
            """
        );
    }

    /// <summary>A straight lane with a slower car ahead, and the goal 80 m on.</summary>
    public static string Lane(Scratch scratch, string name = "lane.xml")
    {
        static string Point(double x, double y) => FormattableString.Invariant($"<point><x>{x}</x><y>{y}</y></point>");
        static string State(string tag, int x, int speed, int step) =>
            $"<{tag}><position>{Point(x, 0)}</position><orientation><exact>0</exact></orientation>"
            + $"<time><exact>{step}</exact></time><velocity><exact>{speed}</exact></velocity></{tag}>";

        return scratch.Write(
            name,
            $"""
            <commonRoad commonRoadVersion="2020a" benchmarkID="&lt;script&gt;" timeStepSize="0.1">
              <lanelet id="1">
                <leftBound>{Point(-20, 2)}{Point(400, 2)}</leftBound><rightBound>{Point(-20, -2)}{Point(
                400,
                -2
            )}</rightBound>
              </lanelet>
              <dynamicObstacle id="2">
                <type>car</type><shape><rectangle><length>4</length><width>2</width></rectangle></shape>
                {State("initialState", 40, 10, 0)}
                <trajectory>{string.Concat(
                Enumerable.Range(1, 150).Select(step => State("state", 40 + step, 10, step))
            )}</trajectory>
              </dynamicObstacle>
              <planningProblem id="3">
                {State("initialState", 0, 12, 0)}
                <goalState>
                  <position><rectangle><length>20</length><width>4</width><center><x>80</x><y>0</y></center></rectangle></position>
                  <time><intervalStart>0</intervalStart><intervalEnd>120</intervalEnd></time>
                </goalState>
              </planningProblem>
            </commonRoad>
            """
        );
    }
}
