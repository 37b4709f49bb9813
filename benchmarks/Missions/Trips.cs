using System.Globalization;
using LtlPlan.Automata;
using LtlPlan.Missions;

namespace LtlPlan.MissionBenchmarks;

/// <summary>Plans the lines of a Moving AI scenario file, against their optimal lengths and a textbook A*.</summary>
internal static class Trips
{
    public static bool Run(OccupancyMap map, string path, int every)
    {
        double[][] lines =
        [
            .. TextFile
                .Read(path, 1 << 26)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Where((_, i) => i % every == 0)
                .Select(line =>
                    Array.ConvertAll(line.Split('\t')[4..], n => double.Parse(n, CultureInfo.InvariantCulture))
                ),
        ];
        var any = new Mission(map, new GridRobot(), default, Specification.Parse("F goal"));
        using var planner = new MissionPlanner(any with { Regions = [MissionRegion.Cell("goal", 0, 0)] });
        var (peer, cells) = (new TextbookAStar(map), new List<int>());
        double Ours(double[] line)
        {
            planner.Restart(
                any with
                {
                    Start = new(line[0], line[1]),
                    Regions = [MissionRegion.Cell("goal", (int)line[2], (int)line[3])],
                }
            );
            return planner.Plan().Plan?.Cost ?? double.PositiveInfinity;
        }

        double Peers(double[] line) => peer.Search(((int)line[0], (int)line[1]), ((int)line[2], (int)line[3]), cells);

        Timing.WarmUp(round => _ = Ours(lines[round % lines.Length]) + Peers(lines[round % lines.Length]));
        var runs = Array.ConvertAll(lines, line =>
            (Best: line[4], Ours: Timing.Time(() => Ours(line)), Peers: Timing.Time(() => Peers(line)))
        );
        int optimal = runs.Count(run =>
            Math.Abs(run.Ours.Result - run.Best) + Math.Abs(run.Peers.Result - run.Best) <= 0.001
        );
        var (ours, peers) = (
            runs.Select(run => run.Ours.Milliseconds).Median(),
            runs.Select(run => run.Peers.Milliseconds).Median()
        );
        Console.WriteLine(
            $"{optimal} of {runs.Length} optimal; "
                + $"median {ours:0.000} ms, A* {peers:0.000} ms, A* / ours {peers / ours:0.0}"
        );
        return optimal == runs.Length;
    }
}
