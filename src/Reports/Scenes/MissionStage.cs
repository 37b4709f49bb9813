using LtlPlan.Missions;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>A map with a mission's regions, and its plan or the place where the search stopped.</summary>
internal static class MissionStage
{
    public static Stage Of(Mission mission, MissionResult? result, Func<double, Pose>? poseAt = null, double detail = 1)
    {
        Stage stage = MapImage.StageOf(mission.Map, detail);
        Canvas canvas = stage.Canvas;
        if (mission.Obstacles.OutlinesAt(0).Any())
        {
            stage.Region("obstacle", new Ink(Ink.Dark, 1, "#7b8794"), mission.Obstacles.OutlinesAt(0));
        }

        DrawReach(stage, result);
        MissionRegion[] regions = [.. Canvas.Thin(mission.Regions, 400 * detail)];
        foreach (var (i, region) in regions.Index())
        {
            stage.Region(region.Name, Ink.Region(i), region.Shape.OutlinesAt(0));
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
        stage.World.Add(RegionNames.Place(regions, stage));
        return stage;
    }

    public static string Outcome(MissionResult result)
    {
        string unit = result.Mission.Map.IsInCells ? "cells" : "m";
        return !result.Found
            ? $"No plan: {result.Obstruction.Message}"
            : $"A path of {Markup.Number(result.Plan.Cost)} {unit}"
                + (
                    result.Plan.Cycle.Count > 0
                        ? $", then a cycle of {Markup.Number(result.Plan.CycleCost)} {unit}"
                        : ""
                );
    }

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
