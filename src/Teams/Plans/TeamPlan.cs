using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using static System.FormattableString;

namespace LtlPlan.Teams;

/// <summary>
/// A robot that runs to its own clock may not go on from one time until another has got to a time of its own.
/// </summary>
/// <param name="Robot">The robot that may have to wait.</param>
/// <param name="At">The time of its trajectory at which it stops.</param>
/// <param name="For">The robot that it waits for.</param>
/// <param name="Until">The time of that robot's trajectory which frees it.</param>
/// <param name="EveryLap">
/// Whether it is a wait of the second lap, which recurs in each later one with both times a lap on.
/// </param>
public sealed record Wait(string Robot, double At, string For, double Until, bool EveryLap);

/// <summary>One letter of a team's word.</summary>
/// <param name="From">When it begins to hold.</param>
/// <param name="Until">When it ends.</param>
/// <param name="Labels">The rules' propositions that hold, such as <c>dock</c> and <c>r1.dock</c>.</param>
public sealed record TeamStep(double From, double Until, IReadOnlySet<string> Labels);

/// <summary>A path for each robot, and for a repeat question a lap that all then drive for ever.</summary>
public sealed class TeamPlan
{
    // Per step, the stretch of the word that it is part of.
    private readonly int[] origins;

    internal TeamPlan(Problem problem, Standings standings, Precedence precedence)
    {
        (Team, Clauses, Entry) = (problem.Team, problem.Rules.Clauses, standings.Best!);
        var (path, lap) = Entry.Solution;
        Robots = [.. problem.Robots.Select(robot => new RobotPlan(problem, Entry.Solution, robot))];
        (Cost, CycleCost, Seconds, CycleSeconds) = (
            standings.CostOf(path),
            standings.CostOf(lap),
            path.Seconds,
            lap?.Seconds ?? 0
        );
        (Optimal, LowerBound) = (standings.IsOptimal, standings.LowerBound);
        (Waits, RulesAtRisk) = ([.. precedence.Waits], precedence.AtRisk);
        double time = 0;
        TeamStep[][] parts =
        [
            .. Entry
                .Word.Path.Concat(Entry.Word.Cycle)
                .Select(each =>
                    problem
                        .Existing(time, new Phase(time += each.Seconds, each.Letter), name =>
                            problem.Atoms[name].Region
                        )
                        .ToArray()
                ),
        ];
        Steps = [.. parts.SelectMany(steps => steps)];
        origins = [.. parts.SelectMany((steps, origin) => steps.Select(_ => origin))];
        ILookup<int, int> stepsOf = origins.Index().ToLookup(each => each.Item, each => each.Index);
        Broken =
        [
            .. Entry.Broken.Select(broken =>
                broken with
                {
                    Steps = [.. broken.Steps.SelectMany(origin => stepsOf[origin])],
                }
            ),
        ];
    }

    /// <summary>Each robot's part, in the team's order.</summary>
    public IReadOnlyList<RobotPlan> Robots { get; }

    /// <summary>The path's cost: the sum of the robots' lengths, or its time.</summary>
    public double Cost { get; }

    /// <summary>The cost of one lap.</summary>
    public double CycleCost { get; }

    /// <summary>How long the path lasts.</summary>
    public double Seconds { get; }

    /// <summary>How long one lap lasts.</summary>
    public double CycleSeconds { get; }

    /// <summary>Whether it is proven that no plan is better.</summary>
    public bool Optimal { get; }

    /// <summary>
    /// A cost that no equally lawful plan is below: of a lap where there is one, and else of the path.
    /// </summary>
    public double LowerBound { get; }

    /// <summary>The team's word on the path and the first lap. On a grid it has a letter for each step.</summary>
    public IReadOnlyList<TeamStep> Steps { get; }

    /// <summary>The soft rules that the plan breaks, most important first, each with its <see cref="Steps"/>.</summary>
    public IReadOnlyList<BrokenRule> Broken { get; }

    /// <summary>
    /// Who must wait for whom. Robots that honour these never touch, however late any of them runs, and keep the order
    /// of the events that a rule reads.
    /// </summary>
    public IReadOnlyList<Wait> Waits { get; }

    /// <summary>
    /// The rules that need more than the waits: they count steps or seconds, or rest on two events in the same step.
    /// </summary>
    public IReadOnlyList<Rule> RulesAtRisk { get; }

    internal Team Team { get; }

    internal Clause[] Clauses { get; }

    internal Entry Entry { get; }

    /// <summary>A table of each robot's timed poses and events, for the path and one lap.</summary>
    public string ToCsv() =>
        $"robot,{PlanExport.Header}"
        + string.Concat(
            from robot in Robots
            from line in PlanExport.Lines(robot.Trajectory, robot.CycleTrajectory, robot.Events)
            select $"{PlanExport.Quoted(robot.Name)},{line}"
        );

    /// <summary>The costs, each robot's part, and what is broken or at risk.</summary>
    public override string ToString()
    {
        string unit = Team.Map.IsInCells ? "cells" : "m";
        string Leg(string name, double length, double seconds) =>
            Invariant($"{name}: {length:0.###} {unit} in {seconds:0.###} s");
        static string Break(BrokenRule broken) =>
            $"broken: '{broken.Rule.Name}' (priority {broken.Rule.Priority})"
            + (broken.GivenUp ? " is given up" : Invariant($" for {broken.PastDuration + broken.Duration:0.###} s"))
            + (
                !broken.GivenUp && broken.CycleDuration > 0
                    ? Invariant($" and {broken.CycleDuration:0.###} s of each lap")
                    : ""
            );

        string?[] lines =
        [
            Leg("path", Robots.Sum(robot => robot.Length), Seconds),
            CycleSeconds > 0 ? Leg("cycle", Robots.Sum(robot => robot.CycleLength), CycleSeconds) : null,
            .. Robots.Select(robot => $"  {robot}"),
            Optimal ? null : Doubt(Team.ByTime ? "s" : unit),
            .. Broken.Select(Break),
            RulesAtRisk is []
                ? null
                : $"at risk if robots run late: {Diagnosis.Listed(RulesAtRisk.Select(rule => rule.Name))}",
        ];
        return string.Join('\n', lines.OfType<string>());
    }

    /// <summary>What a clause waits for after each step, or null for nothing.</summary>
    internal string?[] AwaitedBy(int clause)
    {
        (int Number, bool IsOwing) After(int step) => Entry.Verdicts[clause].States[origins[step]];
        var awaiting = new Awaiting(
            [.. Steps.Select(step => step.Labels)],
            origins.Count(origin => origin < Entry.Word.Path.Count)
        );
        return awaiting.Of(
            Clauses[clause].Rule.Propositions,
            step => After(step).IsOwing,
            (before, step) => After(before) != After(step)
        );
    }

    private string Doubt(string unit) =>
        CycleSeconds > 0 && CycleCost <= LowerBound && Broken is []
            ? "no lap is better, but the path to this one is not proven best"
            : Invariant(
                $"not proven best: no {(CycleSeconds > 0 ? "lap" : "plan")} is below {LowerBound:0.###} {unit}"
            );

    /// <summary>The word up to a time, with as many laps as that takes.</summary>
    internal IEnumerable<Stretch> WordUntil(double seconds)
    {
        for (IEnumerable<Stretch> part = Entry.Word.Path; ; part = Entry.Word.Cycle)
        {
            foreach (Stretch stretch in part.TakeWhile(_ => seconds > 1e-9))
            {
                yield return stretch with
                {
                    Seconds = Math.Min(seconds, stretch.Seconds),
                };
                seconds -= stretch.Seconds;
            }

            if (seconds <= 1e-9 || Entry.Word.Cycle is [])
            {
                yield break;
            }
        }
    }
}
