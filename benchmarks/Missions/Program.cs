using System.Diagnostics;
using System.Globalization;
using LtlPlan;
using LtlPlan.MissionBenchmarks;
using LtlPlan.Missions;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var clock = Stopwatch.StartNew();
try
{
    bool right = args switch
    {
        ["scenarios", var map, var scenarios] => GridRuns.Scenarios(OccupancyMap.Load(map), scenarios),
        [("visit" or "patrol") and var task, var map, var stops]
            when int.TryParse(stops, out int count) && count is >= 2 and <= 8 => GridRuns.Tour(
            OccupancyMap.Load(map),
            count,
            patrol: task == "patrol",
            clock
        ),
        ["mission", var path] => Stages.Replan(Mission.Load(path), clock),
        _ => throw new InputException(
            "usage: scenarios MAP SCEN | visit MAP STOPS | patrol MAP STOPS | mission MISSION.yaml"
        ),
    };
    return right ? 0 : 1;
}
catch (InputException e)
{
    Console.Error.WriteLine(e.Message);
    return 2;
}
