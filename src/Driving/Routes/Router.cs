using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using QuikGraph;
using QuikGraph.Algorithms;

namespace LtlPlan.Driving;

/// <summary>Finds sequences of lanelets, each the successor or the neighbour of the one before.</summary>
internal sealed class Router
{
    private const double LaneChangeMetres = 12;
    private const int StartChoices = 3;

    private readonly AdjacencyGraph<Lanelet, Edge<Lanelet>> network = new(allowParallelEdges: false);
    private readonly (Lanelet Lanelet, double Misfit)[] starts;
    private readonly Point2 position;

    public Router(Scenario scenario, KsState start)
    {
        position = new Point2(start.X, start.Y);
        network.AddVertexRange(scenario.Lanelets);
        network.AddEdgeRange(
            scenario.Lanelets.SelectMany(from =>
                from.Successors.Concat(from.Neighbours.Where(n => n.SameWay).Select(n => n.Lanelet))
                    .Select(to => new Edge<Lanelet>(from, to))
            )
        );

        // The misfit is in metres of detour: the car had better be on the lanelet, and facing its way.
        var point = new Point(start.X, start.Y);
        (Lanelet, double) Fit(Lanelet lanelet)
        {
            var (share, distance) = lanelet.Project(position);
            double askew = Math.Abs(Math.IEEERemainder(lanelet.HeadingAt(share) - start.Orientation, Math.Tau));
            return (lanelet, (4 * distance) + (15 * lanelet.Area.Distance(point)) + (60 * askew * (1 + askew)));
        }

        starts =
        [
            .. scenario
                .Lanelets.Where(l => !l.Area.IsEmpty && l.Length > 0)
                .OrderBy(l => l.Area.Distance(point))
                .Take(12)
                .Select(Fit)
                .OrderBy(fit => fit.Item2)
                .Take(StartChoices),
        ];
        starts = [.. starts.Where(s => s.Misfit < starts[0].Misfit + 80)];
    }

    /// <summary>Routes for a goal, best first, each going on for some metres past it where the road does.</summary>
    public IEnumerable<List<Lanelet>> Routes(GoalState goal, double onward) =>
        (goal.Area is { IsEmpty: false } area ? To(area, goal) : starts.SelectMany(start => Forks([start.Lanelet])))
            .Select(route => Extended(route, onward))
            .DistinctBy(route => string.Join(' ', route.Select(l => l.Id)));

    private static double Weight(Edge<Lanelet> edge) =>
        edge.Source.Successors.Contains(edge.Target)
            ? edge.Source.Length
            : LaneChangeMetres + (200 / Math.Max(1, edge.Source.Length)) + (5 * Math.Abs(edge.Source.Turn()));

    /// <summary>Successors that lead on, straightest first.</summary>
    private static IEnumerable<Lanelet> Onward(List<Lanelet> route) =>
        route[^1].Successors.Distinct().Where(next => !route.Contains(next)).OrderBy(next => Math.Abs(next.Turn()));

    /// <summary>The route once for each way out of the next junction.</summary>
    private static IEnumerable<List<Lanelet>> Forks(List<Lanelet> route)
    {
        while (route.Count < 8 && Onward(route).ToList() is [var only])
        {
            route.Add(only);
        }

        return Onward(route).Select(next => route.Append(next).ToList()).DefaultIfEmpty(route);
    }

    /// <summary>A route with the straightest way on for some metres.</summary>
    public static List<Lanelet> Extended(List<Lanelet> route, double metres)
    {
        for (; metres > 0 && Onward(route).FirstOrDefault() is { } next; metres -= next.Length)
        {
            route.Add(next);
        }

        return route;
    }

    private IEnumerable<List<Lanelet>> To(Geometry area, GoalState goal)
    {
        // A lanelet serves best when its centre line runs through the goal, the right way round.
        double Miss(Lanelet lanelet)
        {
            LineString centre = Polygons.Line(lanelet.Centre);
            Coordinate nearest = NetTopologySuite.Operation.Distance.DistanceOp.NearestPoints(centre, area)[0];
            double heading = lanelet.HeadingAt(lanelet.Project(new Point2(nearest.X, nearest.Y)).Share);
            bool behind =
                starts.Any(s => s.Lanelet == lanelet)
                && Polygons.Points(area).All(p => lanelet.Project(p).Share < lanelet.Project(position).Share);
            double overlap = lanelet.Area.Intersects(area)
                ? lanelet.Area.Intersection(area).Area / Math.Min(area.Area, lanelet.Area.Area)
                : 0;
            return (30 * centre.Distance(area))
                + (40 * (1 - Math.Min(1, 1.5 * overlap)))
                + (behind ? 1000 : 0)
                + (100 * Math.Abs(goal.NearestOrientation(heading, 0) - heading));
        }

        Dictionary<Lanelet, double> misses = [];
        List<(double Cost, List<Lanelet> Route)> found = [];
        foreach (var (start, misfit) in starts)
        {
            var paths = network.ShortestPathsDijkstra(Weight, start);
            var ends = network
                .Vertices.Select(end =>
                    (
                        End: end,
                        Edges: end == start ? []
                        : paths(end, out var edges) ? edges.ToList()
                        : null
                    )
                )
                .Where(p => p.Edges is not null && !p.End.Area.IsEmpty)
                .OrderBy(p => p.End.Area.EnvelopeInternal.Distance(area.EnvelopeInternal))
                .Take(40);
            foreach (var (end, edges) in ends)
            {
                double miss = misses.TryGetValue(end, out double known) ? known : misses[end] = Miss(end);
                double driven = edges!.Sum(Weight) - (start.Project(position).Share * start.Length);
                found.Add((misfit + miss + (0.2 * driven), [start, .. edges!.Select(edge => edge.Target)]));
            }
        }

        return found.OrderBy(f => f.Cost).Where(f => f.Cost < found.Min(best => best.Cost) + 60).Select(f => f.Route);
    }
}
