using LtlPlan.Driving;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>The stages of the freeway loop and of CommonRoad scenarios.</summary>
internal static class Roads
{
    // Traffic and lanes further than this from the car, in metres, are left out.
    private const double View = 200;

    private static readonly Ink Solid = new("#6b7785", 1.3),
        Dashed = new("#fff", 1.3) { Dashes = "14 14" };
    private static readonly Ink Goal = new("#8a6d00", 1.5, "#ffe14d") { FillOpacity = 0.5, Dashes = "5 3" };

    public static Stage Of(DemoResult result, Trip trip, double detail = 1)
    {
        // Turning a little into the bend keeps the road ahead in view.
        const double IntoBend = 0.14;
        Stage stage = DriveStage.Following(
            trip,
            180,
            250,
            car => Math.Atan2(car.Y, car.X) + (Math.PI / 2) + IntoBend,
            detail
        );
        string Circles(params IEnumerable<int> edges) =>
            string.Concat(
                edges.Select(edge =>
                    stage.Canvas.Dots(
                        [new Point2(0, 0)],
                        (FreewayLoop.InnerRadius + (edge * FreewayLoop.LaneWidth)) * stage.Canvas.Scale
                    )
                )
            );

        stage
            .Still(null, Solid with { Fill = DriveStage.Road.Fill }, Circles(0, FreewayLoop.Lanes))
            .SetAttributeValue("fill-rule", "evenodd");
        stage.Still(null, Dashed, Circles(Enumerable.Range(1, FreewayLoop.Lanes - 1)));

        var sceneOf = DriveStage.Remembering(
            (HorizonResult query) => result.Loop.SceneAt(trip.StateAt(query.StartTime))
        );
        DriveStage.AddRegions(
            stage,
            trip,
            time => trip.QueryAt(time) is { } query ? sceneOf(query) : [],
            "moving_vehicle",
            "not_nominal_lane",
            "split_lane"
        );
        static Func<double, Sight?> Seen(Vehicle vehicle) =>
            time => vehicle.At(time) is var user ? new Sight([user.Footprint.Vertices], user.Pose) : null;
        DriveStage.AddMotion(
            stage,
            trip,
            new Traffic(stage, trip, time => result.Loop.Near(time, trip.StateAt(time).Position, View).Select(Seen))
        );
        return stage;
    }

    public static Stage Of(ScenarioResult result, Trip trip, double detail = 1)
    {
        Point2[] path =
        [
            trip.StateAt(trip.From).Position,
            .. trip.Drive.Steps.SelectMany(step => Canvas.Trace(step.Trajectory)),
        ];
        double fastest = trip
            .Drive.Steps.Select(step => (double)step.Trajectory.Summary.MaxSpeed)
            .Append(trip.StateAt(trip.From).Speed)
            .Max();
        double heading = trip.StateAt(trip.From).Heading;
        Stage stage = DriveStage.Following(trip, Math.Clamp(40 + (6 * fastest), 90, 200), 380, _ => heading, detail);
        Canvas canvas = stage.Canvas;

        Box near = Box.Around(path).Grown(2 * View * Math.Sqrt(detail));
        Lanelet[] lanelets =
        [
            .. result.Scenario.Lanelets.Where(l => Box.Around([.. l.Left.Points, .. l.Right.Points]).Meets(near)),
        ];
        stage.Still(
            null,
            DriveStage.Road,
            canvas.Rings(lanelets.Select(l => Stage.Anticlockwise([.. l.Left.Points, .. l.Right.Points.Reverse()])))
        );
        var bounds = lanelets
            .SelectMany(l => new[] { l.Left, l.Right })
            .ToLookup(
                bound => bound.Marking.Contains("solid", StringComparison.Ordinal) || bound.Marking == "curb",
                bound => bound.Points
            );
        stage.Still(null, Dashed with { Dashes = null, Width = 1 }, canvas.Lines(bounds[false]));
        stage.Still("solid line", Solid, canvas.Lines(bounds[true]));

        DriveStage.AddRegions(
            stage,
            trip,
            _ => result.Scene,
            "collision",
            "moving_vehicle",
            "off_road",
            "not_nominal_lane",
            "split_lane",
            "solid_line",
            "over_speed_limit"
        );
        Outline[] goals = [.. result.Problem?.Goals.SelectMany(goal => goal.Position?.OutlinesAt(0) ?? []) ?? []];
        if (goals is not [])
        {
            stage.Region("goal", Goal, goals);
        }

        stage.Still(
            "driven",
            new Ink(Ink.Dark, 1.3) { Dashes = "2 3" },
            trip.Drive.Steps.Count > 0 ? canvas.Line(path) : ""
        );

        (Obstacle Obstacle, Func<double, Sight?> Seen)[] obstacles =
        [
            .. result.Scenario.Obstacles.Select(each => (each, Seen(each))),
        ];
        IEnumerable<Func<double, Sight?>> Near(double time) =>
            from view in new[] { Box.Around(trip.StateAt(time).Position).Grown(View) }
            from each in obstacles
            where each.Obstacle.Region.Extent.Plane.Meets(view)
            select each.Seen;
        DriveStage.AddMotion(stage, trip, new Traffic(stage, trip, Near));
        return stage;
    }

    private static Func<double, Sight?> Seen(Obstacle obstacle)
    {
        double[] times = [.. obstacle.Track.Select(point => point.Time)];
        return time =>
        {
            // At a keyframe both the stretch that ends there and the one that begins hold; one outline is enough.
            IEnumerable<Outline> outlines = obstacle.Region.OutlinesAt(time + 1e-6).ToArray() is [_, ..] after
                ? after
                : obstacle.Region.OutlinesAt(time - 1e-6);
            var sight = new Sight(
                [.. outlines.SelectMany(outline => outline.Rings).Where(ring => ring.Count > 0)],
                null
            );
            return sight.Rings is [] ? null
                : times is [] ? sight
                : sight with
                {
                    Pose = new Pose(sight.Middle, obstacle.Track[Trip.IndexAt(times, time)].Pose.Direction),
                };
        };
    }
}
