using LtlPlan.Automata;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Teams;
using LtlPlan.Testing;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace LtlPlan.Properties.Teams;

/// <summary>
/// Judges a team's plan by its rows alone: the direct semantics of LTL for its word, and NetTopologySuite's distances
/// for its footprints.
/// </summary>
internal sealed class Referee(Team team, TeamPlan plan)
{
    // Between its rows, a robot that turns is up to this far from the straight line.
    private const double Slack = 0.004;

    private readonly bool onGrid = team.Robots[0].Model is GridRobot;
    private readonly double tick = team.Robots[0].Model is GridRobot ? 1 : 0.04;
    private readonly TimedPose[][] rows = [.. plan.Robots.Select(r => r.Trajectory.Union(r.CycleTrajectory).ToArray())];
    private readonly Geometry[] bodies = [.. team.Robots.Select(robot => Outline(robot.Model.Body.Parts[0].Vertices))];
    private readonly Dictionary<string, MissionRegion> regions = team.Regions.ToDictionary(region => region.Name);
    private readonly Dictionary<string, Geometry> shapes = team.Regions.ToDictionary(
        region => region.Name,
        region => Area(region.Shape.OutlinesAt(Math.Max(0, region.Shape.Extent.Time.Min)))
    );

    /// <summary>Checks the rows, the costs and the word, on time and then with random delays.</summary>
    public static TeamPlan Check(TeamResult result, int delayedRuns = 1)
    {
        Assert.True(result.Found, result.ToString());
        var referee = new Referee(result.Team, result.Plan);
        referee.CheckRows();
        referee.CheckOnTime(result.Team.Rules.Rules.Except(result.Plan.Broken.Select(broken => broken.Rule)));
        for (int run = 0; run < delayedRuns; run++)
        {
            referee.CheckLate(new Random(run));
        }

        return result.Plan;
    }

    /// <summary>The letters of the path, as the rows give them.</summary>
    public HashSet<string>[] PathWord() => Word(Instants(0, plan.Seconds).Skip(onGrid ? 1 : 0));

    private static Geometry Outline(IEnumerable<Point2> points) =>
        new GeometryFactory()
            .CreateMultiPointFromCoords([.. points.Select(p => new Coordinate(p.X, p.Y))])
            .ConvexHull();

    private static Geometry Area(IEnumerable<Outline> outlines) =>
        outlines
            .SelectMany(outline => outline.Rings)
            .Select(ring =>
                ring.Count < 3
                    ? Outline(ring)
                    : new GeometryFactory().CreatePolygon([
                        .. ring.Append(ring[0]).Select(p => new Coordinate(p.X, p.Y)),
                    ])
            )
            .Aggregate((all, ring) => all.SymmetricDifference(ring));

    private static double Distance(TimedPose a, TimedPose b) => double.Hypot(a.X - b.X, a.Y - b.Y);

    private static double Length(IReadOnlyList<TimedPose> rows) => rows.Zip(rows.Skip(1), Distance).Sum();

    private void CheckRows()
    {
        foreach (var (robot, own, all) in team.Robots.Zip(plan.Robots, rows))
        {
            double speed = robot.Model is WheeledRobot wheeled ? wheeled.Speed : 1;
            Assert.Equal(0, Distance(all[0], new TimedPose(0, robot.Start.X, robot.Start.Y, 0)), 1e-6);
            Assert.Equal(plan.Seconds, own.Trajectory[^1].Time, 1e-6);
            Assert.Equal(plan.Seconds + plan.CycleSeconds, all[^1].Time, 1e-6);
            Assert.Equal(0, Distance(own.Trajectory[^1], all[^1]), 1e-6);
            Assert.DoesNotContain(all, row =>
                (team.AllowUnknown ? team.Map.WithUnknownFree : team.Map).Obstacles.Contains(row.X, row.Y)
                || team.Obstacles.Contains(row.X, row.Y)
            );
            Assert.DoesNotContain(all.Zip(all.Skip(1)), step =>
                Distance(step.First, step.Second)
                    > Math.Min(onGrid ? 1 : 0.1, speed * (step.Second.Time - step.First.Time)) + 1e-6
                || (
                    onGrid
                    && (step.Second.Time != step.First.Time + 1 || !double.IsInteger(step.Second.X + step.Second.Y))
                )
            );
        }

        bool byTime = team.Cost == MissionCost.Time;
        Assert.Equal(plan.Cost, byTime ? plan.Seconds : plan.Robots.Sum(r => Length(r.Trajectory)), 0.02);
        Assert.Equal(
            plan.CycleCost,
            byTime ? plan.CycleSeconds : plan.Robots.Sum(r => Length(r.CycleTrajectory)),
            0.02
        );
        Assert.InRange(plan.LowerBound, 0, team.Kind == QueryKind.Repeat ? plan.CycleCost : plan.Cost);
    }

    private void CheckOnTime(IEnumerable<Rule> kept)
    {
        TimedPose[][] lap = [.. Instants(plan.Seconds, plan.Seconds + plan.CycleSeconds).Skip(1)];
        CheckApart([.. Instants(0, plan.Seconds), .. lap]);
        var (prefix, cycle) = (PathWord(), Word(lap));
        Assert.All(kept, rule => Assert.True(
                rule.Formula!.IsTimed ? HoldsInTime(rule.Formula)
                    : team.Kind == QueryKind.Repeat ? Semantics.HoldsOnLasso(rule.Formula!, prefix, cycle)
                    : Semantics.HoldsOnTrace(rule.Formula!, prefix),
                $"{rule} is broken by\n{plan}"
            ));
    }

    /// <summary>A formula with seconds must hold on samples of a path, and not fail on those of three laps.</summary>
    private bool HoldsInTime(Ltl.Syntax.Formula formula)
    {
        TimedRow[] samples =
        [
            .. Instants(0, plan.Seconds + (3 * plan.CycleSeconds))
                .Select(poses => new TimedRow(
                    (decimal)poses[0].Time,
                    formula.Propositions.ToDictionary(name => name, name => (object)Holds(name.Split('.'), poses))
                )),
        ];
        return TimedSemantics.Values(formula, samples, finite: team.Kind == QueryKind.Finish)[0] != false;
    }

    /// <summary>
    /// Each robot runs to a clock of its own, which stalls at random and at its waits. The run must not jam, and for a
    /// finish question its word must keep the rules that are not said to be at risk.
    /// </summary>
    private void CheckLate(Random random)
    {
        const int Laps = 3;
        double end = plan.Seconds + (Laps * plan.CycleSeconds);
        Dictionary<string, int> number = team
            .Robots.Index()
            .ToDictionary(robot => robot.Item.Name, robot => robot.Index);
        ILookup<int, (double At, int For, double Until)> waits = plan
            .Waits.SelectMany(
                wait => wait.EveryLap ? [0, plan.CycleSeconds] : new[] { 0.0 },
                (wait, shift) => (wait, shift)
            )
            .ToLookup(
                w => number[w.wait.Robot],
                w => (w.wait.At + w.shift, number[w.wait.For], w.wait.Until + w.shift)
            );
        double[] clocks = new double[rows.Length],
            sloth = Array.ConvertAll(clocks, _ => 0.8 * random.NextDouble());
        List<TimedPose[]> run = [PosesAt(clocks)];
        while (clocks.Min() < end)
        {
            double[] free =
            [
                .. clocks.Select(
                    (clock, robot) =>
                        waits[robot]
                            .Where(w => w.At >= clock - 1e-9 && clocks[w.For] < w.Until - 1e-9)
                            .Select(w => w.At)
                            .Append(clock + tick)
                            .Append(end)
                            .Min()
                ),
            ];
            Assert.True(free.Sum() > clocks.Sum(), $"the waits jam at {string.Join(' ', clocks)} in\n{plan}");
            clocks = [.. clocks.Select((clock, robot) => random.NextDouble() < sloth[robot] ? clock : free[robot])];
            run.Add(PosesAt(clocks));
        }

        CheckApart([.. run]);
        HashSet<string>[] word = Word(run.Skip(onGrid ? 1 : 0));
        IEnumerable<Rule> safe = team
            .Rules.Rules.Except(plan.RulesAtRisk)
            .Except(plan.Broken.Select(broken => broken.Rule));
        Assert.All(team.Kind == QueryKind.Finish ? safe : [], rule =>
            Assert.True(Semantics.HoldsOnTrace(rule.Formula!, word), $"delays break {rule} in\n{plan}")
        );
    }

    private void CheckApart(TimedPose[][] run)
    {
        foreach (var (before, now) in run.Zip(run.Skip(1)))
        {
            for (int a = 0; a < now.Length; a++)
            {
                for (int b = 0; b < a; b++)
                {
                    Body one = team.Robots[a].Model.Body,
                        other = team.Robots[b].Model.Body;
                    bool meet = onGrid
                        ? Distance(now[a], now[b]) == 0
                            || Distance(now[a], before[b]) + Distance(now[b], before[a]) == 0
                        : Distance(now[a], now[b]) < one.Reach + other.Reach
                            && Footprint(a, now[a]).Distance(Footprint(b, now[b]))
                                <= Math.Max(0, one.Parts[0].Radius + other.Parts[0].Radius - Slack);
                    Assert.False(meet, meet ? $"robots {a} and {b} meet at {now[a]} in\n{plan}" : null);
                }
            }
        }
    }

    /// <summary>The poses at each tick, and at each time at which a robot enters a region.</summary>
    private IEnumerable<TimedPose[]> Instants(double from, double until) =>
        Enumerable
            .Range(0, (int)((until - from) / tick) + 1)
            .Select(i => from + (i * tick))
            .Concat(plan.Robots.SelectMany(robot => robot.Events).Select(e => e.Time + (onGrid ? 0 : 1e-3)))
            .Where(time => time >= from && time < until)
            .Append(until)
            .Distinct()
            .Order()
            .Select(time => PosesAt([.. rows.Select(_ => time)]));

    private TimedPose[] PosesAt(double[] clocks) => [.. clocks.Select((clock, robot) => PoseAt(rows[robot], clock))];

    private TimedPose PoseAt(TimedPose[] own, double time)
    {
        time =
            time > own[^1].Time && plan.CycleSeconds > 0
                ? plan.Seconds + ((time - plan.Seconds) % plan.CycleSeconds)
                : time;
        int next =
            own.AsSpan().BinarySearch(new TimeOf(time)) is var found && found >= 0
                ? found
                : Math.Min(~found, own.Length - 1);
        var (a, b) = (own[Math.Max(0, next - 1)], own[next]);
        double share = b.Time > a.Time ? (time - a.Time) / (b.Time - a.Time) : 1;
        return new(
            time,
            double.Lerp(a.X, b.X, share),
            double.Lerp(a.Y, b.Y, share),
            a.Heading + (share * Math.IEEERemainder(b.Heading - a.Heading, Math.Tau))
        );
    }

    private Geometry Footprint(int robot, TimedPose at) =>
        AffineTransformation.RotationInstance(at.Heading).Translate(at.X, at.Y).Transform(bodies[robot]);

    /// <summary>A wheeled team's word is the same with equal letters in a row taken as one.</summary>
    private HashSet<string>[] Word(IEnumerable<TimedPose[]> run)
    {
        List<HashSet<string>> word = [];
        foreach (TimedPose[] poses in run)
        {
            HashSet<string> letter = [.. team.Rules.Propositions.Where(name => Holds(name.Split('.'), poses))];
            word.AddRange(!onGrid && word is [.., var last] && last.SetEquals(letter) ? [] : [letter]);
        }

        return [.. word];
    }

    private bool Holds(string[] name, TimedPose[] poses)
    {
        var (region, shape) = (regions[name[^1]], shapes[name[^1]]);
        bool IsIn(TimedPose at, int robot) =>
            (name is [_] || name[0] == team.Robots[robot].Name)
            && region.Shape.OutlinesAt(at.Time).Any()
            && Math.Abs(Math.IEEERemainder(at.Heading - region.Heading ?? 0, Math.Tau)) <= region.HeadingTolerance
            && (
                onGrid || region.When == Reading.Arriving
                    ? region.Shape.Contains(at.X, at.Y, time: at.Time)
                    : shape.EnvelopeInternal.Distance(new Envelope(at.X, at.X, at.Y, at.Y))
                        <= team.Robots[robot].Model.Body.Reach
                        && shape.Distance(Footprint(robot, at)) <= team.Robots[robot].Model.Body.Parts[0].Radius
            );
        return poses.Where(IsIn).Any();
    }

    private readonly record struct TimeOf(double Time) : IComparable<TimedPose>
    {
        public int CompareTo(TimedPose other) => Time.CompareTo(other.Time);
    }
}
