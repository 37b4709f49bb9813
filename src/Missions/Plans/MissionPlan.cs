using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Planning;
using static System.FormattableString;

namespace LtlPlan.Missions;

/// <summary>A pose in the world, with its heading in radians from -π to π.</summary>
public readonly record struct Waypoint(double X, double Y, double Heading);

/// <summary>One transition of a mission's plan.</summary>
/// <param name="Trajectory">
/// Its poses in the world, and its controls: speed and rate of turning. Its time starts at 0.
/// </param>
/// <param name="Length">How far the reference point travels.</param>
/// <param name="Labels">Which of the rules' regions hold on it.</param>
/// <param name="RuleStates">Per rule of the mission, its automaton's state afterwards.</param>
/// <param name="Breaks">The soft rules that it breaks.</param>
public sealed record MissionStep(
    Trajectory Trajectory,
    double Length,
    IReadOnlyList<string> Labels,
    IReadOnlyList<int> RuleStates,
    IReadOnlyList<Rule> Breaks
);

/// <summary>A path from the start, and for a repeat mission a cycle that follows it for ever.</summary>
public sealed class MissionPlan
{
    // The largest turn between two waypoints, in radians.
    private const double MaxTurn = 0.1;

    // A search's costs hold a trace of the turning, which is far less than this share of them.
    private const double TurnShare = 1e-5;

    private readonly Mission mission;

    internal MissionPlan(Mission mission, MissionSpace space, SystemPlan plan)
    {
        MissionStep[] Describe(IReadOnlyList<SystemStep> planned, int source)
        {
            bool isRound = mission.Robot is DifferentialRobot { Body.Lever: 0 };
            SystemStep[] steps = isRound ? new Straightener(space).Straighten(planned, source) : [.. planned];
            return Array.ConvertAll(steps, step =>
            {
                Drive drive = space.DriveOf(source, step.Transition, source = step.Target);
                return new MissionStep(
                    drive.ToWorld(mission.Map.Origin),
                    drive.Length,
                    step.Labels,
                    step.RuleStates,
                    step.Breaks
                );
            });
        }

        (this.mission, Broken, Optimal) = (mission, plan.Broken, plan.Optimal);
        Path = Describe(plan.Path, plan.Start);
        Cycle = Describe(plan.Cycle, plan.Cycle is [.., var last] ? last.Target : plan.Start);
        double own = Cycle is [] ? Cost : CycleCost;
        LowerBound = Optimal ? own : Math.Min(own, plan.LowerBound * (1 - TurnShare));
    }

    /// <summary>The transitions from the start.</summary>
    public IReadOnlyList<MissionStep> Path { get; }

    /// <summary>The transitions from the path's end round to it again; none for a finish mission.</summary>
    public IReadOnlyList<MissionStep> Cycle { get; }

    /// <summary>The path's length.</summary>
    public double Cost => Path.Sum(step => step.Length);

    /// <summary>The length of one lap of the cycle.</summary>
    public double CycleCost => Cycle.Sum(step => step.Length);

    /// <summary>The soft rules that the plan breaks, most important first.</summary>
    public IReadOnlyList<BrokenRule> Broken { get; }

    /// <summary>
    /// Whether no plan on this roadmap is better. It is false where there were too many goals to try every order.
    /// </summary>
    public bool Optimal { get; }

    /// <summary>
    /// A length that no equally lawful plan on this roadmap is below: of a lap where there is a cycle, and else of the
    /// path. For an optimal plan it is the plan's own.
    /// </summary>
    public double LowerBound { get; }

    /// <summary>Poses along the path, at most one map cell apart, from the start on.</summary>
    public IReadOnlyList<Waypoint> PathWaypoints =>
        field ??= Sample(new(mission.Start.X, mission.Start.Y, FirstHeading), Path);

    /// <summary>
    /// Poses along the cycle, at most one map cell apart. The first and the last are where the path ends.
    /// </summary>
    public IReadOnlyList<Waypoint> CycleWaypoints =>
        field ??= Cycle is [var first, ..] ? Sample(first.Trajectory.Start, Cycle) : [];

    private double FirstHeading =>
        mission.Heading ?? Path.Concat(Cycle).FirstOrDefault()?.Trajectory.Start.Heading ?? 0;

    /// <summary>The stretches on which a rule is broken, each by its first and last pose.</summary>
    public IEnumerable<(Waypoint From, Waypoint To)> Stretches(BrokenRule broken)
    {
        MissionStep[] all = [.. Path, .. Cycle];
        return broken
            .Steps.Index()
            .GroupBy(step => step.Item - step.Index, step => all[step.Item].Trajectory)
            .Select(run => (At(run.First().Start), At(run.Last().End)));
    }

    /// <summary>The lengths, the regions in the order in which they are entered, and the broken rules.</summary>
    public override string ToString()
    {
        string unit = mission.Map.IsInCells ? "cells" : "m";
        string Leg(string name, double length, IReadOnlyList<MissionStep> steps, MissionStep? before)
        {
            string[] entered =
            [
                .. steps
                    .Zip(steps.Prepend(before), (step, last) => step.Labels.Except(last?.Labels ?? []))
                    .SelectMany(names => names),
            ];
            return Invariant($"{name}: {length:0.###} {unit} in {steps.Count} transitions")
                + (entered is [] ? "" : $", by {string.Join(", ", entered)}");
        }

        string Break(BrokenRule broken) =>
            $"broken: '{broken.Rule.Name}' (priority {broken.Rule.Priority})"
            + (broken.GivenUp ? " is given up" : HowLongAndWhere(broken));
        string HowLongAndWhere(BrokenRule broken) =>
            Invariant($" for {broken.PastDuration + broken.Duration:0.###} s")
            + (broken.CycleDuration > 0 ? Invariant($" and {broken.CycleDuration:0.###} s of each lap") : "")
            + string.Concat(
                Stretches(broken)
                    .Select(s =>
                        Invariant($", from ({s.From.X:0.##}, {s.From.Y:0.##}) to ({s.To.X:0.##}, {s.To.Y:0.##})")
                    )
            );

        string[] cycle = Cycle is [.., var last] ? [Leg("cycle", CycleCost, Cycle, last)] : [];
        string[] bound = Optimal ? [] : [Invariant($"not proven shortest: no plan is below {LowerBound:0.###} {unit}")];
        return string.Join('\n', [Leg("path", Cost, Path, null), .. cycle, .. bound, .. Broken.Select(Break)]);
    }

    private static Waypoint At(in State state) => new(state.X, state.Y, Math.IEEERemainder(state.Heading, Math.Tau));

    /// <summary>
    /// A grid robot's waypoints are its cells. A round robot's turn on the spot is two waypoints at one place, and its
    /// path and cycle end with the turn into the cycle.
    /// </summary>
    private List<Waypoint> Sample(State first, IEnumerable<MissionStep> steps)
    {
        bool onCells = mission.Robot is GridRobot;
        List<Waypoint> points = [At(first)];
        void Face(Trajectory? next)
        {
            if (!onCells && next is not null && Math.Abs(Lattice.Turn(points[^1].Heading, next.Start.Heading)) > 1e-6)
            {
                points.Add(points[^1] with { Heading = At(next.Start).Heading });
            }
        }

        foreach (Trajectory trajectory in steps.Select(step => step.Trajectory))
        {
            Face(trajectory);
            foreach (
                var (from, until) in trajectory.Corners.Prepend(0).Zip(trajectory.Corners.Append(trajectory.Duration))
            )
            {
                double metres = Math.Abs(trajectory.StateAt((from + until) / 2).Speed) * (until - from);
                double turn = Math.Abs(trajectory.StateAt(until).Heading - trajectory.StateAt(from).Heading);
                int count = onCells ? 1 : 1 + (int)Math.Max(1.001 * metres / mission.Map.Resolution, turn / MaxTurn);
                points.AddRange(
                    Enumerable
                        .Range(1, count)
                        .Select(i => At(trajectory.StateAt(double.Lerp(from, until, (double)i / count))))
                );
            }
        }

        Face(Cycle is [var lap, ..] ? lap.Trajectory : null);
        return points;
    }
}
