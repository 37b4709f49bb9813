using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// A way to one goal: its lanelets, a line to drive along them, and the stretch of that line within the goal.
/// </summary>
internal sealed class Route
{
    private const double Smoothing = 5,
        MetresPerLaneChange = 25,
        MaxLength = 200_000;

    // A small goal need not lie in the middle of its lane. The line leans toward it over this many metres.
    private const double Lean = 30;

    private Interval? span;

    public Route(IReadOnlyList<Lanelet> lanelets, KsState start, GoalState goal)
    {
        (Lanelets, Goal) = (lanelets, goal);
        var origin = new Point2(start.X, start.Y);
        Point2? aim = goal.Area is { IsEmpty: false } area ? Polygons.Points(area.InteriorPoint).First() : null;
        List<LanePoint> line = Line(origin, aim);
        Path = new ReferencePath(line, Smoothing);
        StartS = Path.Nearest(origin, 0, lanelets[0].Length + 5);
        if (aim is not { } point)
        {
            return;
        }

        if (InsideStretch() is { } stretch)
        {
            GoalS = stretch;
            return;
        }

        double s = Path.Nearest(point, StartS),
            offset = Path.At(s).Locate(point).Y,
            lean = Math.Clamp(s - StartS, 5, Lean);
        ReferencePath centred = Path;
        Path = new ReferencePath(
            [
                .. centred
                    .Points.Select((_, i) => i * ReferencePath.Spacing)
                    .Select(at => new LanePoint(
                        centred
                            .At(at)
                            .Place(new Point2(0, Math.Clamp(offset, -8, 8) * Ease(1.2 - (Math.Abs(at - s) / lean)))),
                        centred.Width(at),
                        centred.SpeedLimit(at)
                    )),
            ],
            smoothing: 0
        );
        s = Path.Nearest(point, StartS);
        GoalS = new Interval(s, s);
    }

    public IReadOnlyList<Lanelet> Lanelets { get; }

    public GoalState Goal { get; }

    public ReferencePath Path { get; }

    public double StartS { get; }

    /// <summary>Where along the path to be when the goal is due.</summary>
    public Interval GoalS { get; } = Interval.All;

    /// <summary>The lengths along the path outside which the goal does not lie.</summary>
    public Interval GoalSpan =>
        span ??= Goal.Area is not { IsEmpty: false } area
            ? Interval.All
            : Polygons
                .Points(area)
                .Select(point => Path.Nearest(point))
                .Aggregate(GoalS, (all, s) => all.Join(new Interval(s, s)))
                .Grown(1);

    /// <summary>
    /// The route's lanelets and all that lie beside them, with whether each is driven the route's way.
    /// </summary>
    public IReadOnlyDictionary<Lanelet, bool> Corridor => field ??= Beside(Lanelets);

    /// <summary>The warnings of the signs that are not understood, in all lanes that go the route's way.</summary>
    public string[] UnreadSigns =>
        [.. Corridor.Where(pair => pair.Value).SelectMany(pair => pair.Key.UnreadSigns).Distinct()];

    /// <summary>
    /// The stop lines on and beside the route, with the lights that govern the turn that the route takes there.
    /// </summary>
    public IEnumerable<(Lanelet Lanelet, TrafficLight Light)> Signals =>
        from lanelet in Corridor.Where(pair => pair.Value).Select(pair => pair.Key)
        let turn = TurnAfter(lanelet)
        let matching = lanelet.Lights.Where(light => turn is not { } angle || light.Governs(angle)).ToList()
        from light in matching.Count > 0 && lanelet.Successors.Distinct().Count() > 1 ? matching : lanelet.Lights
        select (lanelet, light);

    /// <summary>The length along the path at which a lanelet's stop line lies.</summary>
    public double StopLineS(Lanelet lanelet) => Path.Nearest((lanelet.StopLine.A + lanelet.StopLine.B) * 0.5);

    /// <summary>
    /// A lanelet's stop line. On the route it goes on across the lanes beside it, so that it cannot be driven around.
    /// </summary>
    public IEnumerable<ConvexShape> StopLines(Lanelet lanelet)
    {
        var (a, b) = lanelet.StopLine;
        Point2 Nearest(LaneBound bound) => Polygons.Nearest(bound.Points, (a + b) * 0.5);
        IEnumerable<Lanelet> open = !Lanelets.Contains(lanelet)
            ? []
            : Beside([lanelet])
                .Where(other => !Lanelets.Contains(other.Key) && !(other.Value && other.Key.Lights.Count > 0))
                .Select(other => other.Key);
        return open.Select(other => new ConvexShape([Nearest(other.Left), Nearest(other.Right)]))
            .Prepend(new ConvexShape([a, b]));
    }

    /// <summary>
    /// How far the route turns left in the junction after a lanelet; null if it does not go on from there.
    /// </summary>
    private double? TurnAfter(Lanelet lanelet)
    {
        const double Junction = 25;
        double? turn = null;
        double length = 0;
        foreach (
            Lanelet next in Lanelets
                .SkipWhile(other => !lanelet.Successors.Contains(other))
                .TakeWhile(_ => length < Junction)
        )
        {
            double share = turn is null ? 1 : Math.Min(1, (Junction - length) / Math.Max(next.Length, 1e-9));
            (turn, length) = (
                Math.IEEERemainder(next.HeadingAt(share) - lanelet.HeadingAt(1), Math.Tau),
                length + next.Length
            );
        }

        return turn;
    }

    private static double Ease(double share) => Math.Clamp(share, 0, 1) is var u ? u * u * (3 - (2 * u)) : 0;

    /// <summary>
    /// The centre lines end to end. Across lanelets that lie side by side, it eases from the first to the last.
    /// </summary>
    private List<LanePoint> Line(Point2 origin, Point2? aim)
    {
        List<LanePoint> line = [];
        double limit = double.PositiveInfinity,
            length = 0;
        for (int first = 0, last; first < Lanelets.Count && length < MaxLength; first = last + 1)
        {
            for (
                last = first;
                last + 1 < Lanelets.Count && !Lanelets[last].Successors.Contains(Lanelets[last + 1]);
                last++
            ) { }

            Lanelet from = Lanelets[first],
                to = Lanelets[last];
            (limit, length) = (double.IsFinite(to.SpeedLimit) ? to.SpeedLimit : limit, length + to.Length);
            IEnumerable<Point2> centre = to.Centre;
            if (first != last)
            {
                double begin = first == 0 ? from.Project(origin).Share : 0;
                double end = Math.Min(1, begin + ((10 + ((last - first) * MetresPerLaneChange)) / to.Length));
                if (
                    aim is { } point
                    && to.Project(point) is { Distance: < 3 } at
                    && at.Share > begin + (10 / to.Length)
                )
                {
                    end = Math.Min(end, at.Share);
                }

                int count = (int)Math.Clamp(to.Length, 8, 2000);
                centre = Enumerable
                    .Range(0, count + 1)
                    .Select(i => (double)i / count)
                    .Select(share =>
                    {
                        Point2 a = Lanelet.Along(from.Centre, share),
                            b = Lanelet.Along(to.Centre, share);
                        return a + ((b - a) * Ease((share - begin) / Math.Max(1e-6, end - begin)));
                    });
            }

            line.AddRange(centre.Select(p => new LanePoint(p, to.Width, limit)));
        }

        return line;
    }

    /// <summary>The first stretch ahead that runs well within the goal, less a margin at each end.</summary>
    private Interval? InsideStretch()
    {
        bool Inside(double s)
        {
            Pose pose = Path.At(s);
            double heading = Math.Atan2(pose.Direction.Y, pose.Direction.X);
            return Math.Abs(Goal.NearestOrientation(heading, 0) - heading) < 0.1
                && new[] { -0.6, 0, 0.6 }
                    .Select(side => pose.Place(new Point2(0, side)))
                    .All(p => Goal.Position!.Contains(p.X, p.Y));
        }

        double[] run =
        [
            .. Enumerable
                .Range(0, (int)Math.Max(0, (Path.Length - StartS) / ReferencePath.Spacing))
                .Select(i => StartS + (i * ReferencePath.Spacing))
                .SkipWhile(s => !Inside(s))
                .TakeWhile(Inside),
        ];
        if (run is not [var first, .., var last] || last - first < 3)
        {
            return null;
        }

        double margin = Math.Min(3, (last - first) / 2);
        return new Interval(first == StartS ? first : first + margin, last - margin);
    }

    /// <summary>Some lanelets and all that lie beside them, with whether each is driven their way.</summary>
    public static Dictionary<Lanelet, bool> Beside(IEnumerable<Lanelet> own)
    {
        Dictionary<Lanelet, bool> corridor = own.Distinct().ToDictionary(lanelet => lanelet, _ => true);
        for (var open = new Queue<Lanelet>(corridor.Keys); open.TryDequeue(out Lanelet? lanelet);)
        {
            foreach (var (other, sameWay, _) in lanelet.Neighbours)
            {
                if (corridor.TryAdd(other, sameWay == corridor[lanelet]))
                {
                    open.Enqueue(other);
                }
            }
        }

        return corridor;
    }
}
