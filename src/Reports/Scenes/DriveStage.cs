using LtlPlan.Abstraction;
using LtlPlan.Driving;
using LtlPlan.Planning;
using LtlPlan.Workspace;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>
/// What all drives show: a camera that follows the car, the traffic, and each query's plan and blocked transitions.
/// </summary>
internal static class DriveStage
{
    public const string HowToRead =
        "A vehicle on the plan's line will have moved on: it is drawn again, dashed, as it is when the car gets there.";

    public static Ink Road { get; } = new("#d5d9de", 0.6, "#d5d9de");

    /// <summary>
    /// An empty stage that is <paramref name="metres"/> wide, with a direction of the world to its right.
    /// </summary>
    public static Stage Following(
        Trip trip,
        double metres,
        double height,
        Func<State, double> rightwards,
        double detail
    )
    {
        var canvas = new Canvas(trip.StateAt(trip.From).Position, Stage.FullWidth / metres, Detail: detail);
        var stage = new Stage(canvas, Stage.FullWidth, height, "#eef4ea");
        stage.Animate(stage.World, "transform", time =>
        {
            // The car keeps back from the middle, to leave room for its plan.
            State state = trip.StateAt(time);
            double angle = rightwards(state);
            Point2 car = canvas.Pixel(state.Position),
                ahead = Point2.Direction(state.Heading - angle);
            double x = stage.Width * (0.5 - (0.33 * ahead.X)),
                y = height * (0.5 + (0.3 * ahead.Y));
            return $"translate({Number(x)} {Number(y)}) rotate({Number(double.RadiansToDegrees(angle))}) "
                + $"translate({Number(-car.X)} {Number(-car.Y)})";
        });

        double bar = Canvas.RoundUp(metres / 20);
        stage.Root.Add(
            new Ink(Ink.Dark, 1.3).Path($"M12 {Number(height - 16)}v5h{Number(bar * canvas.Scale)}v-5"),
            Lettering.Line($"{Number(bar)} m", 18 + (bar * canvas.Scale), height - 13)
        );
        return stage;
    }

    /// <summary>
    /// Adds the regions that the rules read, but for those that are plain to see as road and traffic.
    /// </summary>
    public static void AddRegions(Stage stage, Trip trip, Func<double, Scene> sceneAt, params string[] plain)
    {
        static bool IsStill(Region part) => part.Extent.Time == Interval.All;

        Scene first = sceneAt(trip.From);
        string[] names = [.. trip.Drive.Rules.Propositions.Except(plain).Intersect(first.Names)];
        foreach (var (i, name) in names.Index())
        {
            IEnumerable<Region> Parts(Scene scene) => scene[name].Regions.SelectMany(region => region.Prisms());

            var moving = Remembering((Scene scene) => Region.Union(Parts(scene).Where(part => !IsStill(part))));
            if (Parts(first).Any())
            {
                Ink ink =
                    name == "red_light" ? new(Ink.AlarmRed, 4) : Ink.Region(i) with { Width = 0.6, FillOpacity = 0.2 };
                stage.Region(name, ink, Parts(first).Where(IsStill).SelectMany(part => part.OutlinesAt(0)), time =>
                    moving(sceneAt(time)).OutlinesAt(time)
                );
            }
        }
    }

    /// <summary>Adds the blocked transitions by rule, the plan, the traffic and the car.</summary>
    public static void AddMotion(Stage stage, Trip trip, Traffic traffic)
    {
        Canvas canvas = stage.Canvas;
        void PerQuery(string label, Ink ink, Func<HorizonResult, string> data)
        {
            var known = Remembering(data);
            stage.Moving(label, ink, time => trip.QueryAt(time) is { } query ? known(query) : "");
        }

        foreach (
            var (i, rule) in trip
                .Drive.Queries.SelectMany(query => query.Blocked)
                .Select(b => b.Rule)
                .Distinct()
                .Order()
                .Index()
        )
        {
            PerQuery($"blocked by {rule}", Ink.Blocked(i) with { Opacity = 0.55 }, query =>
            {
                BlockedTransition[] all = [.. query.Blocked.Where(blocked => blocked.Rule == rule)];
                Trajectory[] shown =
                [
                    .. Canvas.Thin(all, query.Found ? 40 * canvas.Detail : all.Length).Select(b => b.Trajectory),
                ];
                return canvas.Lines(shown.Select(t => Canvas.Trace(t, 8)))
                    + canvas.Crosses(shown.Select(t => t.End.Position));
            });
        }

        traffic.Draw();
        PerQuery("plan", Ink.Plan, query =>
            canvas.Line(query.Steps.SelectMany(step => Canvas.Trace(step.Trajectory)))
            + canvas.Dots(query.Steps.Select(step => step.Trajectory.End.Position), 2)
        );
        stage.Vehicle("car", trip.Drive.Car.ToRobot().Footprint.Body, time => trip.StateAt(time).Pose);
    }

    /// <summary>Frames are drawn in order of time, so it is enough to remember the last answer.</summary>
    public static Func<TKey, TValue> Remembering<TKey, TValue>(Func<TKey, TValue> compute)
        where TKey : class
    {
        (TKey Key, TValue Value)? last = null;
        return key => (last is { } known && known.Key == key ? known : (last = (key, compute(key))).Value).Value;
    }
}
