using System.Diagnostics;
using System.Globalization;
using LtlPlan;
using LtlPlan.Missions;
using LtlPlan.TeamBenchmarks;
using LtlPlan.Teams;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
int[] counts = [.. args.Skip(2).Select(text => int.TryParse(text, out int count) ? count : 0)];
if (
    args is not [("visit" or "goals" or "patrol") and var task, var map, ..]
    || counts is not [> 0 and var robots, > 0 and var places, .. var seeds]
)
{
    Console.Error.WriteLine("usage: visit|goals|patrol MAP ROBOTS PLACES [SEED...]");
    return 2;
}

try
{
    OccupancyMap floor = OccupancyMap.Load(map);
    bool[] planned = [.. seeds.DefaultIfEmpty(1).Select(seed => Run(new Instance(floor, task, robots, places, seed)))];
    return planned.Contains(false) ? 1 : 0;
}
catch (InputException e)
{
    Console.Error.WriteLine(e.Message);
    return 2;
}

// The peak is read before the yardstick is worked out, so that the first line is that of a cold start.
static bool Run(Instance instance)
{
    var clock = Stopwatch.StartNew();
    TeamResult result = instance.ToTeam().Plan();
    string effort = $"{clock.Elapsed.TotalSeconds:0.00} s, {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB";
    if (result.Plan is not { } plan)
    {
        Console.WriteLine($"{effort}: {result}");
        return false;
    }

    double cost = plan.CycleSeconds > 0 ? plan.CycleCost : plan.Cost;
    string ratio = instance.Yardstick() is { } length ? $", {cost / length:0.000} times the yardstick of {length}" : "";
    Console.WriteLine($"{effort}: cost {cost}, lower bound {plan.LowerBound}, {plan.Seconds} steps{ratio}");
    return true;
}
