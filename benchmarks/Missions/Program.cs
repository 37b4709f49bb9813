using System.Globalization;
using LtlPlan;
using LtlPlan.MissionBenchmarks;
using LtlPlan.Missions;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
try
{
    bool right = args switch
    {
        ["scenarios", var map, var lines] => Trips.Run(OccupancyMap.Load(map), lines, 1),
        ["scenarios", var map, var lines, var every] => Trips.Run(OccupancyMap.Load(map), lines, Count(every)),
        [("visit" or "patrol") and var task, var map, var goals] => Tours.Run(
            OccupancyMap.Load(map),
            Count(goals),
            task == "patrol"
        ),
        ["mission", var path] => Planners.Fresh(Mission.Load(path)),
        ["replan", var map] => Planners.Replan(OccupancyMap.Load(map)),
        ["timed", var depot] => Deadlines.Run(depot),
        _ => throw new InputException(
            "usage: scenarios MAP SCEN [EVERY] | visit MAP GOALS | patrol MAP GOALS | mission MISSION.yaml | "
                + "replan MAP | timed DEPOT.yaml"
        ),
    };
    return right ? 0 : 1;
}
catch (InputException e)
{
    Console.Error.WriteLine(e.Message);
    return 2;
}

static int Count(string text) =>
    int.TryParse(text, out int count) && count > 0 ? count : throw new InputException($"'{text}' is no count");
