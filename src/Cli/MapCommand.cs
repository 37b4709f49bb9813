using System.CommandLine;
using LtlPlan.Missions;
using LtlPlan.Reports;
using LtlPlan.Teams;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan map</c>, which draws a map for reading coordinates off it.</summary>
internal static class MapCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "map",
            "Draw a map as a page on which you read coordinates and drag out regions.",
            "ltlplan map depot.yaml"
        );
        var file = new Argument<string>("file")
        {
            Description = "A map, or a mission, whose regions are then drawn too.",
        };
        command.Add(file);
        var report = new ReportOption(command, "Where to write the page. The default is NAME.map.html in this folder.");
        return command.Runs(
            (parsed, _) =>
            {
                string path = parsed.GetRequiredValue(file),
                    title = Path.GetFileName(path),
                    page = report.Get(parsed, [path]) ?? $"{Path.GetFileNameWithoutExtension(path)}.map.html";
                var (map, drawn) = Draw(path, title);
                page = ReportOption.FileFor(page, path);
                drawn.Save(page);

                Commands.Warn(map.Warnings);
                Console.WriteLine($"{map}\nopen {page} in a browser");
                return ExitCode.Done;
            }
        );
    }

    private static (OccupancyMap Map, Report Page) Draw(string path, string title)
    {
        if (!MissionFile.IsOne(path))
        {
            var map = OccupancyMap.Load(path);
            return (map, Report.Of(map, title));
        }

        if (Team.IsTeamFile(path))
        {
            var team = Team.Load(path);
            return (team.Map, Report.Of(team, title));
        }

        var mission = Mission.Load(path);
        return (mission.Map, Report.Of(mission, title));
    }
}
