using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>Another road user or an obstacle at one time: its outlines, and where it faces if that is known.</summary>
internal sealed record Sight(IReadOnlyList<Point2>[] Rings, Pose? Pose)
{
    public Point2 Middle => Rings[0].Aggregate((sum, point) => sum + point) * (1.0 / Rings[0].Count);
}

/// <summary>Draws the traffic around a drive: where it is, where it faces, and where the plan passes it.</summary>
/// <param name="stage">The stage.</param>
/// <param name="trip">The drive.</param>
/// <param name="near">Those who may be in view at a time. Each gives its sight at any time, or null while absent.</param>
internal sealed class Traffic(Stage stage, Trip trip, Func<double, IEnumerable<Func<double, Sight?>>> near)
{
    // A plan is compared with traffic at instants this many seconds apart.
    private const double Sampling = 0.25;

    // A road user is in the plan's way if its middle is within this many metres of the plan's line.
    private const double InTheWay = 2;

    private static readonly Ink Now = new("#1f2933", 0.8, "#616e7c"),
        Later = new("#0b7285", 1.3) { Dashes = "3 2" },
        Heading = new(null, Fill: "#fff");

    private Canvas Canvas => stage.Canvas;

    public void Draw()
    {
        var later = DriveStage.Remembering<HorizonResult, string>(WhenReached);
        stage.Moving("traffic when the car gets there", Later, time =>
            trip.QueryAt(time) is { Found: true } query ? later(query) : ""
        );

        IEnumerable<Sight> At(double time) => near(time).Select(user => user(time)).OfType<Sight>();
        stage.Add(
            "traffic",
            Now,
            Markup.Svg(
                "g",
                stage.Animate(Now.Path(""), "d", time => Canvas.Rings(At(time).SelectMany(sight => sight.Rings))),
                stage.Animate(Heading.Path(""), "d", time => Canvas.Rings(At(time).Select(Arrowhead)))
            )
        );
    }

    private IEnumerable<Point2> Arrowhead(Sight sight) =>
        sight.Pose is { } pose
            ? new Point2[] { new(3, 0), new(-2, 2.5), new(-2, -2.5) }.Select(p => pose.Place(p * (1 / Canvas.Scale)))
            : [];

    /// <summary>
    /// For each road user that stands on a plan's line: its way, and its outline when the car reaches that place.
    /// </summary>
    private string WhenReached(HorizonResult query)
    {
        (double Time, Point2 Place)[] plan =
        [
            .. from step in query.Steps
            let count = (int)Math.Ceiling(step.Trajectory.Duration / Sampling)
            from i in Enumerable.Range(1, count)
            let elapsed = step.Trajectory.Duration * i / count
            select (step.Trajectory.StartTime + elapsed, step.Trajectory.PoseAt(elapsed).Position),
        ];
        ConvexShape[] legs = [.. plan.Zip(plan.Skip(1), (a, b) => new ConvexShape([a.Place, b.Place]))];
        string Drawn(Func<double, Sight?> user)
        {
            if (user(query.StartTime)?.Middle is not { } place)
            {
                return "";
            }

            var spot = new ConvexShape([place], InTheWay);
            int reached = Array.FindIndex(legs, spot.Meets);
            Sight[] way = [.. plan.Take(reached < 0 ? 0 : reached + 2).Select(at => user(at.Time)).OfType<Sight>()];
            return way is [.., var last] && (last.Middle - place).Length > InTheWay
                ? Canvas.Line(way.Select(sight => sight.Middle).Prepend(place)) + Canvas.Rings(last.Rings)
                : "";
        }

        return string.Concat(near(query.StartTime).Select(Drawn));
    }
}
