using LtlPlan.Abstraction;
using LtlPlan.Missions;
using static System.FormattableString;

namespace LtlPlan.Teams;

/// <summary>One robot's part in a team's plan. All times are on the team's clock.</summary>
public sealed class RobotPlan
{
    // Rows are at most this many metres, and this many radians, apart.
    private const double MaxGap = 0.1;

    private readonly Problem problem;
    private readonly string[] atStart;
    private readonly double seconds,
        cycleSeconds;

    internal RobotPlan(Problem problem, Solution solution, int robot)
    {
        Timetable all = solution.Path.Then(solution.Lap);
        (this.problem, seconds, cycleSeconds) = (problem, solution.Path.Seconds, solution.Lap?.Seconds ?? 0);
        (Name, Course) = (problem.Team.Robots[robot].Name, new Course(problem, all, robot));
        int first = problem.Terrains[robot].Roads.LetterAt(all.Starts[robot]);
        Change[] changes = [new Change(0, first), .. all.ChangesOf(robot), new Change(all.Seconds, first)];
        atStart = Existing(new Phase(1e-9, [.. problem.Letters[first]]), 0).First().Regions;
        Whereabouts =
        [
            .. changes
                .Zip(changes.Skip(1), (now, next) =>
                    Existing(new Phase(next.Time, [.. problem.Letters[now.Letter]]), now.Time)
                )
                .SelectMany(parts => parts),
        ];

        (Length, CycleLength) = (solution.Path.LengthOf(robot), solution.Lap?.LengthOf(robot) ?? 0);
    }

    /// <summary>The robot's name.</summary>
    public string Name { get; }

    /// <summary>How far it drives on the path.</summary>
    public double Length { get; }

    /// <summary>How far it drives in one lap.</summary>
    public double CycleLength { get; }

    /// <summary>
    /// Its poses on the path: on a grid one for each second, and else at most one cell or 0.1 m apart, with both ends
    /// of each wait.
    /// </summary>
    public IReadOnlyList<TimedPose> Trajectory => field ??= Rows(0, seconds);

    /// <summary>Its poses on the first lap, from the end of the path on; none for a finish question.</summary>
    public IReadOnlyList<TimedPose> CycleTrajectory =>
        field ??= cycleSeconds > 0 ? Rows(seconds, seconds + cycleSeconds) : [];

    /// <summary>Each region that it enters on the path and the first lap, in order.</summary>
    public IReadOnlyList<MissionEvent> Events =>
        field ??= [
            .. Whereabouts.SelectMany(
                (now, i) =>
                    now
                        .Regions.Except(i == 0 ? atStart : Whereabouts[i - 1].Regions)
                        .Select(name => new MissionEvent(now.From + (problem.OnGrid ? 1 : 0), name))
            ),
        ];

    internal Course Course { get; }

    /// <summary>The regions that hold for it from some times on.</summary>
    internal (double From, string[] Regions)[] Whereabouts { get; }

    /// <summary>Its exact pose at any time. After the path it goes round its laps, or stays where it is.</summary>
    public TimedPose PoseAt(double time)
    {
        bool isLater = cycleSeconds > 0 && time > seconds + cycleSeconds;
        State at = Course.StateAt(isLater ? seconds + ((time - seconds) % cycleSeconds) : time);
        return new TimedPose(time, at.X, at.Y, Math.IEEERemainder(at.Heading, Math.Tau));
    }

    /// <summary>The lengths, and the regions in the order in which they are entered.</summary>
    public override string ToString()
    {
        string unit = problem.Team.Map.IsInCells ? "cells" : "m";
        return Invariant($"{Name}: {Length:0.###} {unit}")
            + (cycleSeconds > 0 ? Invariant($", then {CycleLength:0.###} in each lap") : "")
            + (Events is [] ? "" : $", by {string.Join(", ", Events.Select(entered => entered.Name))}");
    }

    private IEnumerable<(double From, string[] Regions)> Existing(Phase span, double from) =>
        problem.Existing(from, span, region => region).Select(step => (step.From, step.Labels.ToArray()));

    private List<TimedPose> Rows(double from, double until)
    {
        IEnumerable<double> times = problem.OnGrid
            ? Enumerable.Range(1, (int)(until - from)).Select(step => from + step)
            : Course.Moves.SelectMany(TimesOn).Where(time => time < until - 1e-9).Append(until);
        List<TimedPose> rows = [PoseAt(from)];
        foreach (double time in times.Where(time => time > rows[^1].Time + 1e-9))
        {
            rows.Add(PoseAt(time));
        }

        return rows;
    }

    private IEnumerable<double> TimesOn(Move move)
    {
        Trajectory path = move.Path;
        double gap = Math.Min(MaxGap, problem.Team.Map.Resolution);
        int count = 1 + (int)(1.001 * path.Duration * Math.Max(move.Roads.Speed / gap, path.Bounds.YawRate / MaxGap));
        return Enumerable
            .Range(0, count + 1)
            .Select(i => path.Duration * i / count)
            .Concat(path.Corners)
            .Order()
            .Select(elapsed => move.Start + elapsed);
    }
}
