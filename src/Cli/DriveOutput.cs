using LtlPlan.Driving;
using LtlPlan.Planning;

namespace LtlPlan.Cli;

/// <summary>The median and the longest of some queries' times, in milliseconds.</summary>
internal sealed record TimeSummary(double Median, double Worst)
{
    public static TimeSummary Of(IEnumerable<QueryTimes> queries)
    {
        double[] sorted = [.. queries.Select(times => times.Total.TotalMilliseconds).DefaultIfEmpty().Order()];
        return new TimeSummary(sorted[sorted.Length / 2], sorted[^1]);
    }
}

/// <summary>A drive as text and as JSON. Positions are those of the footprint's middle.</summary>
internal static class DriveOutput
{
    public static IEnumerable<object> Broken(Drive drive) =>
        from broken in drive.Broken
        let centre = drive.Car.Centre(broken.Start.Pose)
        select new
        {
            broken.Rule,
            broken.Priority,
            broken.Start.Time,
            centre.X,
            centre.Y,
            broken.Seconds,
        };

    /// <summary>How many queries took longer than there was until the next.</summary>
    public static int LateQueries(Drive drive) =>
        drive
            .Queries.Zip(drive.Queries.Skip(1))
            .Count(pair => pair.First.Times.Total.TotalSeconds > pair.Second.StartTime - pair.First.StartTime);

    public static IEnumerable<object> Steps(Drive drive) =>
        from step in drive.Steps
        let start = step.Trajectory.Start
        let centre = drive.Car.Centre(start.Pose)
        select new
        {
            start.Time,
            Seconds = step.Trajectory.Duration,
            centre.X,
            centre.Y,
            start.Speed,
            step.Labels,
            step.FromRoadmap,
            Rules = drive
                .Rules.Rules.Zip(step.RuleStates)
                .ToDictionary(
                    rule => rule.First.Name,
                    rule => new { State = rule.Second, Broken = step.Broken.Contains(rule.First.Name) }
                ),
        };

    public static void PrintSteps(Drive drive)
    {
        Console.WriteLine("   time  speed  labels (broken rules)");
        foreach (HorizonStep step in drive.Steps)
        {
            string broken = step.Broken.Count > 0 ? $" ({string.Join(", ", step.Broken)})" : "";
            Console.WriteLine(
                $"{step.Trajectory.StartTime,7:0.0} {step.Trajectory.Start.Speed,6:0.0}  "
                    + $"{{{string.Join(", ", step.Labels)}}}{broken}"
            );
        }
    }

    public static void PrintBroken(Drive drive)
    {
        foreach (Infringement broken in drive.Broken)
        {
            var centre = drive.Car.Centre(broken.Start.Pose);
            string rank = broken.Priority > 0 ? $"priority {broken.Priority}" : "hard";
            Console.WriteLine(
                $"Broke '{broken.Rule}' ({rank}) for {broken.Seconds:0.##} s, "
                    + $"from {broken.Start.Time:0.##} s at ({centre.X:0.0}, {centre.Y:0.0})."
            );
        }

        foreach (string rule in drive.Pending)
        {
            Console.WriteLine($"The rule '{rule}' is not broken, but still asks for something when the drive ends.");
        }
    }
}
