using LtlPlan.Missions;
using LtlPlan.Teams;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>A map with a team's regions, and each robot and its route in a colour of its own.</summary>
internal static class TeamStage
{
    // The radius, in cells, at which a grid robot is drawn.
    private const double GridRadius = 0.4;

    // Hues this many degrees apart never repeat, and neighbours differ most.
    private const double GoldenAngle = 137.508;

    public static string Colour(int robot) => $"hsl({Markup.Number((215 + (robot * GoldenAngle)) % 360, "0")},70%,55%)";

    public static Stage Of(Team team, TeamPlan? plan, double detail = 1)
    {
        Stage stage = MapImage.StageOf(team.Map, detail);
        if (team.Obstacles.OutlinesAt(0).Any())
        {
            stage.Region("obstacle", new Ink(Ink.Dark, 1, "#7b8794"), team.Obstacles.OutlinesAt(0));
        }

        // Colour tells the robots apart, so regions go without it, and are known by their names.
        MissionRegion[] regions = [.. Canvas.Thin(team.Regions, 400 * detail)];
        var ink = new Ink("#8c6d31", 1.5, "#e6c200") { FillOpacity = 0.3 };
        MissionRegion[] lasting = Array.ConvertAll(regions, Atoms.Lasting),
            timed = Array.FindAll(regions, region => region.IsTimed && plan is not null);
        stage.Region(
            "regions",
            ink,
            lasting.Where((_, i) => !timed.Contains(regions[i])).SelectMany(region => region.Shape.OutlinesAt(0)),
            timed is [] ? null : time => timed.SelectMany(region => region.Shape.OutlinesAt(team.Elapsed + time))
        );

        foreach (var (i, robot) in (plan?.Robots ?? []).Index())
        {
            string route = stage.Canvas.Line(
                robot.Trajectory.Concat(robot.CycleTrajectory).Select(row => new Point2(row.X, row.Y))
            );
            stage.Still(null, new Ink(Colour(i), 2) { Opacity = 0.8 }, route);
        }

        stage.Still(
            "starts",
            new Ink(Ink.Dark, 1.5, "#fff") { ForDots = true },
            stage.Canvas.Dots(team.Robots.Select(robot => robot.Start), 3)
        );
        foreach (var (i, robot) in team.Robots.Index())
        {
            Func<double, Pose> poseAt = plan is not null ? plan.Robots[i].Course.PoseAt : _ => TeamChecks.PoseOf(robot);
            stage.Vehicle(
                robot.Name,
                team.OnGrid ? Body.Round(GridRadius) : robot.Model.Body,
                poseAt,
                new Ink(Ink.Dark, 1, Colour(i))
            );
        }

        // Robots that do not move are named where they stand.
        IEnumerable<MissionRegion> standing =
            from robot in Canvas.Thin(plan is null ? team.Robots : [], 400 * detail)
            let reach = team.OnGrid ? GridRadius : robot.Model.Body.Reach
            select new MissionRegion(robot.Name, Region.Circle(robot.Start.X, robot.Start.Y, reach));
        stage.World.Add(RegionNames.Place([.. lasting, .. standing], stage));
        return stage;
    }

    public static string Outcome(TeamResult result)
    {
        string Span(double length, double seconds) =>
            $"{Markup.Number(length)} {(result.Team.Map.IsInCells ? "cells" : "m")} in {Markup.Number(seconds)} s";
        return result.Plan is not { } plan
            ? $"No plan: {result.Obstruction!.Message}"
            : $"The team drives {Span(plan.Robots.Sum(robot => robot.Length), plan.Seconds)}"
                + (
                    plan.CycleSeconds > 0
                        ? $", then laps of {Span(plan.Robots.Sum(robot => robot.CycleLength), plan.CycleSeconds)}"
                        : ""
                );
    }
}
