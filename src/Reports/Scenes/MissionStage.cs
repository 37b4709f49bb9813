using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>A map with a mission's regions, and its plan or the place where the search stopped.</summary>
internal static class MissionStage
{
    public static Stage Of(Mission mission, MissionResult? result, Func<double, Pose>? poseAt = null, double detail = 1)
    {
        Stage stage = MapImage.StageOf(mission.Map, detail);
        Canvas canvas = stage.Canvas;
        void Draw(string label, Ink ink, Region shape)
        {
            bool rests = MissionRegion.IsAtRest(shape);
            stage.Region(
                label,
                ink,
                rests ? shape.OutlinesAt(0) : [],
                rests ? null : time => shape.OutlinesAt(poseAt is null ? Shown(shape, mission) : time)
            );
        }

        if (mission.Obstacles.Prisms().Any())
        {
            Draw("obstacle", new Ink(Ink.Dark, 1, "#7b8794"), mission.Obstacles);
        }

        DrawReach(stage, result);
        MissionRegion[] regions = [.. Canvas.Thin([.. mission.AllRegions()], 400 * detail)];
        foreach (var (i, region) in regions.Index())
        {
            Draw(region.Name, Ink.Region(i), region.Shape);
            if (region.Heading is { } heading)
            {
                stage.Still(
                    null,
                    new Ink(Ink.Hue(i), 1.5),
                    canvas.Rings(
                        mission.Robot.Body.Parts.Select(part =>
                            part.At(new Pose(region.Middle, Point2.Direction(heading))).Outline()
                        )
                    )
                );
            }
        }

        foreach (var (i, closed) in (result?.Closed ?? []).GroupBy(closed => closed.Rule.Name).Index())
        {
            // Beside a plan they are background; without one they are the point.
            var (most, opacity) = result!.Found ? (300, 0.35) : (1200, 0.7);
            string lines = canvas.Lines(Canvas.Thin([.. closed], most * detail).Select(c => new[] { c.From, c.To }));
            stage.Still($"blocked by {closed.Key}", Ink.Blocked(i) with { Opacity = opacity }, lines);
        }

        if (result?.Plan is { } plan)
        {
            DrawPlan(stage, plan);
        }

        if (poseAt is not null)
        {
            stage.Still("start", new Ink(Ink.Dark, 1.5, "#fff") { ForDots = true }, canvas.Dots([mission.Start], 4));
        }

        var start = new Pose(
            mission.Start.X,
            mission.Start.Y,
            result?.Plan?.PathWaypoints[0].Heading ?? mission.Heading ?? 0
        );
        stage.Vehicle("robot", mission.Robot.Body, poseAt ?? (_ => start));
        IEnumerable<Waypoint> driven = result?.Plan?.PathWaypoints.Concat(result.Plan.CycleWaypoints) ?? [];
        stage.World.Add(
            RegionNames.Place(
                from region in regions
                where mission.Map.Graph?.Has(region.Name) != true && !region.Moves
                select region.Frozen(),
                stage,
                driven.Select(at => new Point2(at.X, at.Y))
            )
        );
        return stage;
    }

    public static string Outcome(MissionResult result)
    {
        string unit = result.Mission.Map.IsInCells ? "cells" : "m";
        string Measure(IReadOnlyList<MissionStep> steps) =>
            $"{Markup.Number(steps.Sum(step => step.Length))} {unit} "
            + $"in {Markup.Number(steps.Sum(step => step.Trajectory.Duration))} s";
        return !result.Found
            ? $"No plan: {result.Obstruction.Message}"
            : $"A path of {Measure(result.Plan.Path)}"
                + (result.Plan.Cycle.Count > 0 ? $", then a cycle of {Measure(result.Plan.Cycle)}" : "")
                + string.Concat(result.Plan.Broken.Take(1).Select(Breaking))
                + (result.Plan.Broken.Count > 1 ? $", and {result.Plan.Broken.Count - 1} more" : "");
    }

    private static string Breaking(BrokenRule broken) =>
        $", which {(broken.GivenUp ? "gives up" : "breaks")} '{Lettering.Shorten(broken.Rule.Name, 40)}'"
        + (
            broken.GivenUp ? ""
            : broken.CycleDuration > 0 ? $" for {Markup.Number(broken.CycleDuration)} s of each lap"
            : $" for {Markup.Number(broken.PastDuration + broken.Duration)} s"
        );

    /// <summary>The time at which a still shows a shape: the start, or the nearest at which the shape exists.</summary>
    private static double Shown(Region shape, Mission mission) =>
        Math.Clamp(mission.StartTime, shape.Extent.Time.Min, shape.Extent.Time.Max);

    private static void DrawReach(Stage stage, MissionResult? result)
    {
        // One dot to a square of a few pixels.
        double square = 5 / Math.Sqrt(stage.Canvas.Detail) / stage.Canvas.Scale;
        IEnumerable<Point2> reached = (result?.Reached ?? []).DistinctBy(point =>
            (Math.Floor(point.X / square), Math.Floor(point.Y / square))
        );
        stage.Still("within reach", new Ink(null, Fill: "#9cc3f5") { ForDots = true }, stage.Canvas.Dots(reached, 1.5));
    }

    private static void DrawPlan(Stage stage, MissionPlan plan)
    {
        static IEnumerable<Point2> Points(IEnumerable<MissionStep> steps) =>
            steps.SelectMany(step => Canvas.Trace(step.Trajectory, 8));

        void Leg(string label, Ink ink, IReadOnlyList<MissionStep> steps) =>
            stage.Still(label, ink, stage.Canvas.Line(Points(steps)) + Arrows(stage.Canvas, Points(steps)));

        MissionStep[] all = [.. plan.Path, .. plan.Cycle];
        foreach (var (i, broken) in plan.Broken.Index())
        {
            var stretches = broken.Steps.Index().GroupBy(step => step.Item - step.Index, step => all[step.Item]);
            stage.Still(
                $"breaks {broken.Rule.Name}",
                Ink.Blocked(i) with
                {
                    Width = 9,
                },
                stage.Canvas.Lines(stretches.Select(Points))
            );
        }

        Leg("cycle", new Ink("#00806b", 2.5), plan.Cycle);
        Leg("path", Ink.Plan, plan.Path);
        void Stops(string label, string fill, Func<MissionStep, bool> shows) =>
            stage.Still(
                label,
                new Ink(Ink.Dark, 1, fill) { ForDots = true },
                stage.Canvas.Dots(all.Where(shows).Select(step => step.Trajectory.Start.Position).Distinct(), 4.5)
            );
        Stops("wait", "#ffd23f", step => step.IsWait && step.Trajectory.Duration > 0);
        Stops("action", "#d55e00", step => step.Action is not null);
    }

    /// <summary>Open arrowheads at even distances along a line.</summary>
    private static string Arrows(Canvas canvas, IEnumerable<Point2> line)
    {
        double spacing = 110 / canvas.Scale / canvas.Detail,
            size = 7 / canvas.Scale,
            due = spacing / 2;
        List<Point2[]> heads = [];
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            double length = (to - from).Length;
            for (; due < length; due += spacing)
            {
                var at = new Pose(from + ((to - from) * (due / length)), (to - from) * (1 / length));
                heads.Add([at.Place(new(-size, 0.6 * size)), at.Position, at.Place(new(-size, -0.6 * size))]);
            }

            due -= length;
        }

        return canvas.Lines(heads);
    }
}
