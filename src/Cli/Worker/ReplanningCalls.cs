using LtlPlan.Missions;
using LtlPlan.Teams;
using LtlPlan.Workspace;

namespace LtlPlan.Cli;

/// <summary>Python's calls on the planners of a robot and of a team.</summary>
internal static class ReplanningCalls
{
    public static MissionPlanner PlannerOf(Call call) =>
        new(
            call.Object<object>() as Mission ?? throw new InputException("a mission with 'robots' needs a TeamPlanner"),
            call.Search,
            cancellation: call.Cancellation
        );

    public static TeamPlanner TeamPlannerOf(Call call) =>
        new(
            call.Object<object>() as Team ?? throw new InputException("a mission without 'robots' needs a Planner"),
            MissionCalls.SettingsForTeam(call),
            call.Cancellation
        );

    public static object? OnPlanner(string name, Call call) =>
        call.With<MissionPlanner>(planner =>
        {
            List<MissionRegion> Regions(string argument) =>
                RegionFile.Read(call.Yaml(argument), planner.Mission.Robot is GridRobot, planner.Mission.Map.Graph);
            switch (name)
            {
                case "plan":
                    return MissionCalls.Describe(planner.Plan(call.Cancellation), call);
                case "execute":
                    MissionStep[] steps = MissionCalls.StepsOf(call.Object<object>("plan"));
                    planner.Execute(call.List("steps", "a list", number => steps[number.GetInt32()]));
                    break;
                case "wait":
                    planner.Wait(call.Real("seconds"));
                    break;
                case "move":
                    planner.MoveTo(call.Real("x"), call.Real("y"), call.Number("heading"));
                    break;
                case "obstacles":
                    planner.SetObstacles(Region.Union(Regions("obstacles").Select(region => region.Shape)));
                    break;
                case "region":
                    planner.SetRegion(Regions("region")[0]);
                    break;
                default:
                    OccupancyMap map = call.Object<OccupancyMap>("map");
                    planner.SetMap(planner.Mission.Robot is GridRobot ? map.InCells() : map);
                    break;
            }

            return null;
        });

    public static object? OnTeam(string name, Call call) =>
        call.With<TeamPlanner>(planner =>
        {
            switch (name)
            {
                case "plan":
                    return MissionCalls.Describe(planner.Plan(call.Cancellation), call);
                case "execute":
                    planner.Execute(
                        call.Object<TeamResult>("plan").Plan ?? throw new InputException("there is no plan to execute"),
                        call.Real("seconds")
                    );
                    break;
                default:
                    planner.Drop(call.Text("robot"), call.Flag("stays"));
                    break;
            }

            return null;
        });
}
