using System.Globalization;
using LtlPlan.Abstraction;

namespace LtlPlan.Missions;

/// <summary>Writes a plan for other programs.</summary>
internal static class PlanExport
{
    public const string Header = "time,x,y,heading,leg,events\n";

    // A waypoint follower gets a pose whenever the path has turned by this many radians.
    private const double MaxTurn = 0.2;

    public static string Csv(MissionPlan plan) =>
        Header + string.Concat(Lines(plan.Trajectory, plan.CycleTrajectory, plan.Events));

    /// <summary>The rows of the path and of one lap, with a row for each event.</summary>
    public static IEnumerable<string> Lines(
        IReadOnlyList<TimedPose> path,
        IReadOnlyList<TimedPose> cycle,
        IReadOnlyList<MissionEvent> events
    )
    {
        TimedPose[] rows = [.. path, .. cycle.Skip(1)];
        string Line(TimedPose at, string name) =>
            $"{Number(at.Time)},{Number(at.X)},{Number(at.Y)},{Number(at.Heading)},"
            + $"{(cycle.Count > 0 && at.Time > path[^1].Time ? "cycle" : "path")},{Quoted(name)}\n";

        TimedPose At(double time)
        {
            int next = Array.FindIndex(rows, row => row.Time >= time - 1e-9);
            var (a, b) = (rows[Math.Max(0, next - 1)], next < 0 ? rows[^1] : rows[next]);
            double share = b.Time > a.Time ? (time - a.Time) / (b.Time - a.Time) : 1;
            return new(time, double.Lerp(a.X, b.X, share), double.Lerp(a.Y, b.Y, share), b.Heading);
        }

        ILookup<string, string> names = events.ToLookup(one => Number(one.Time), one => one.Name);
        return rows.Concat(events.Select(one => At(one.Time)))
            .DistinctBy(row => Number(row.Time))
            .OrderBy(row => row.Time)
            .Select(row => Line(row, string.Join(' ', names[Number(row.Time)])));
    }

    /// <summary>
    /// The goal of Nav2's FollowWaypoints action: a pose wherever the robot turns, changes gear, stops or meets a
    /// region.
    /// </summary>
    public static string Nav2(MissionPlan plan)
    {
        MissionStep[] steps = [.. plan.Path, .. plan.Cycle];
        List<State> poses = [];
        for (int i = 0, since = 0; i < steps.Length; i++)
        {
            var (step, next) = (steps[i], steps.ElementAtOrDefault(i + 1));
            if (
                next is not { Length: > 0 }
                || i + 1 == plan.Path.Count
                || step.Trajectory.End.Speed * next.Trajectory.Start.Speed < 0
                || step.Met.Except(i == 0 ? [] : steps[i - 1].Met).Any()
                || Math.Abs(Lattice.Turn(steps[since].Trajectory.Start.Heading, next.Trajectory.End.Heading)) > MaxTurn
            )
            {
                // Poses at one place, as after a turn on the spot or an action, are one.
                poses.RemoveRange(Math.Max(0, poses.Count - 1), step.Length == 0 && poses.Count > 0 ? 1 : 0);
                poses.Add(step.Trajectory.End);
                since = i + 1;
            }
        }

        return (poses is [] ? "poses: []\n" : "poses:\n")
            + string.Concat(
                poses.Select(at =>
                    "- header: {frame_id: map}\n  pose:\n"
                    + $"    position: {{x: {Number(at.X)}, y: {Number(at.Y)}, z: 0.0}}\n"
                    + $"    orientation: {{x: 0.0, y: 0.0, z: {Number(Math.Sin(at.Heading / 2))}, "
                    + $"w: {Number(Math.Cos(at.Heading / 2))}}}\n"
                )
            );
    }

    private static string Number(double value) =>
        (Math.Round(value, 6) + 0).ToString("0.0#####", CultureInfo.InvariantCulture);

    /// <summary>A field that stays text, also in a spreadsheet.</summary>
    public static string Quoted(string text) =>
        text is ['=' or '+' or '-' or '@', ..] ? Quoted("'" + text)
        : text.AsSpan().ContainsAny(",\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : text;
}
