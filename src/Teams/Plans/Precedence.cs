using LtlPlan.Automata;

namespace LtlPlan.Teams;

/// <summary>
/// Who must wait for whom if robots run late: the action dependencies of Hönig et al., which keep robots apart, and
/// for each rule the order of the events that it reads.
/// </summary>
internal sealed class Precedence
{
    // Times that differ by less than this are the same but for rounding.
    private const double Same = 1e-6;

    private readonly Problem problem;
    private readonly Solution solution;

    // The path and two laps. What the second lap waits for, each later one does.
    private readonly Timetable unrolled;
    private readonly ILookup<string, int> readers;
    private readonly List<Edge> edges = [];
    private readonly Dictionary<(int Robot, double Time), int> leaders = [];

    public Precedence(Problem problem, Entry entry)
    {
        (this.problem, solution) = (problem, entry.Solution);
        unrolled = solution.Path.Then(solution.Lap).Then(solution.Lap);
        readers = problem
            .Rules.Clauses.Index()
            .Where(clause => !Shapes.IsSingleVisit(clause.Item.Rule) && !clause.Item.IsFulfilled)
            .SelectMany(clause => clause.Item.Rule.Propositions, (clause, name) => (clause.Index, name))
            .ToLookup(use => use.name, use => use.Index);
        KeepApart();
        Event[] events = InOrder([.. problem.Robots.SelectMany(EventsOf)]);
        KeepOrder(events);

        Word serial = Serial(events);
        bool IsAtRisk(Clause clause, int i) =>
            entry.Verdicts[i].Broken is null
            && !clause.IsFulfilled
            && (clause.CountsSteps || clause.IsTimed || serial.Judge(clause) is not { Broken: null });
        AtRisk = [.. problem.Rules.Clauses.Where(IsAtRisk).Select(clause => clause.Whole).Distinct()];
    }

    /// <summary>The rules that the plan keeps, but that the waits alone may not.</summary>
    public Rule[] AtRisk { get; }

    /// <summary>
    /// The waits in order of time, without those that an earlier one between the same robots implies.
    /// </summary>
    public IEnumerable<Wait> Waits
    {
        get
        {
            double second = solution.Lap is { } lap
                ? solution.Path.Seconds + lap.Seconds - Same
                : double.PositiveInfinity;
            Dictionary<(int, int, bool), double> passed = [];
            foreach (
                var (robot, at, other, until) in edges.OrderBy(edge => edge.At).ThenByDescending(edge => edge.Until)
            )
            {
                var pair = (robot, other, at >= second);
                if (until > passed.GetValueOrDefault(pair, at >= second ? solution.Path.Seconds : 0))
                {
                    passed[pair] = until;
                    yield return new Wait(
                        problem.Team.Robots[robot].Name,
                        at,
                        problem.Team.Robots[other].Name,
                        until,
                        at >= second
                    );
                }
            }
        }
    }

    /// <summary>The first time at which grid robots turn in a ring, so that each waits for the next; or null.</summary>
    public double? Ring =>
        leaders
            .Keys.Where(step => LeadersOf(step.Robot, step.Time).Contains(step.Robot))
            .Min(step => (double?)step.Time);

    /// <summary>
    /// The robot that leaves the cell which one enters in the same step, the one ahead of that, and so on.
    /// </summary>
    private IEnumerable<int> LeadersOf(int robot, double time)
    {
        for (int count = 0; count < problem.Count && leaders.TryGetValue((robot, time), out robot); count++)
        {
            yield return robot;
        }
    }

    private void KeepApart()
    {
        var schedule = new TimetableBuilder(problem, unrolled.Starts);
        Array.ForEach([.. problem.Robots], robot => schedule.Add(robot, unrolled.Moves[robot]));
        List<Claim> claims = [];
        foreach (var (robot, move) in unrolled.Moves.SelectMany((moves, robot) => moves.Select(move => (robot, move))))
        {
            schedule.Reservations.List(move.Roads, move.Source, move.Road, double.NegativeInfinity, claims);

            // The last one in a cell has itself waited for those before.
            IEnumerable<Claim> last = claims
                .Where(claim => claim.Until <= move.Start + Same)
                .OrderByDescending(claim => claim.Until)
                .DistinctBy(claim => problem.OnGrid ? 0 : claim.Robot);
            foreach (Claim claim in last.Where(claim => claim.Robot != robot))
            {
                edges.Add(new Edge(robot, move.Start, claim.Robot, claim.Until + schedule.Reservations.Margin));
                if (problem.OnGrid && claim.Until == move.Start)
                {
                    leaders[(robot, move.Start)] = claim.Robot;
                }
            }
        }
    }

    private IEnumerable<Event> EventsOf(int robot)
    {
        string[] before = problem.Letters[problem.Terrains[robot].Roads.LetterAt(unrolled.Starts[robot])];
        foreach (Change change in unrolled.ChangesOf(robot))
        {
            string[] now = problem.Letters[change.Letter];
            yield return new Event(
                robot,
                change,
                [.. problem.Atoms.MadeTrue(robot, now.Except(before))],
                [.. problem.Atoms.MadeTrue(robot, before.Except(now))]
            );
            before = now;
        }
    }

    /// <summary>
    /// Of events at one time, those come first that help a rule more, but never a follower before its leader.
    /// </summary>
    private Event[] InOrder(Event[] events)
    {
        // What is guarded is often wanted too, as the door is on the way to a room.
        int Help(Event of, int clause)
        {
            Clause reader = problem.Rules.Clauses[clause];
            int Worth(string name) =>
                reader.Guarded.Contains(name) ? -1
                : reader.Rule.Propositions.Contains(name) ? 1
                : 0;
            return of.Entered.Sum(Worth) - of.Left.Sum(Worth);
        }

        List<Event> sorted = [];
        HashSet<Event> begun = [];
        void Add(Event next, ILookup<int, Event> byClause)
        {
            if (begun.Add(next))
            {
                foreach (int clause in ReadersOf(next))
                {
                    byClause[clause]
                        .Where(other => Help(other, clause) > Help(next, clause))
                        .ToList()
                        .ForEach(other => Add(other, byClause));
                }

                sorted.Add(next);
            }
        }

        foreach (
            IGrouping<double, Event> together in events.GroupBy(each => each.Change.Time).OrderBy(same => same.Key)
        )
        {
            ILookup<int, Event> byClause = together
                .SelectMany(ReadersOf, (each, clause) => (each, clause))
                .ToLookup(use => use.clause, use => use.each);
            together.ToList().ForEach(each => Add(each, byClause));
        }

        ILookup<(int, double), Event> steps = events.ToLookup(each => (each.Robot, each.Change.Time));
        return
        [
            .. sorted
                .SelectMany(each =>
                    LeadersOf(each.Robot, each.Change.Time)
                        .Reverse()
                        .Append(each.Robot)
                        .SelectMany(robot => steps[(robot, each.Change.Time)])
                )
                .Distinct(),
        ];
    }

    /// <summary>The clauses that read an event, and to which its order may matter.</summary>
    private IEnumerable<int> ReadersOf(Event of) =>
        of.Entered.Concat(of.Left).SelectMany(name => readers[name]).Distinct();

    private void KeepOrder(Event[] events)
    {
        // A grid robot's event takes its whole step.
        var (lead, lag) = problem.OnGrid ? (0, 1) : (LatticeRoads.Resolution, 0);
        var latest = new Event?[problem.Rules.Clauses.Length];
        foreach (Event next in events)
        {
            foreach (int clause in ReadersOf(next))
            {
                if (latest[clause] is { } last && last.Robot != next.Robot)
                {
                    edges.Add(
                        new Edge(next.Robot, Math.Max(0, next.Change.Time - lead), last.Robot, last.Change.Time + lag)
                    );
                }

                latest[clause] = next;
            }
        }
    }

    /// <summary>The word if each event has a moment to itself. To a rule, every late run spells this one.</summary>
    private Word Serial(Event[] events)
    {
        List<Stretch> Stretches(double from, double until)
        {
            bool IsOver(Event each, double time) => problem.OnGrid ? each.Change.Time < time : each.Change.Time <= time;
            (int, Change)[] changes =
            [
                .. problem.Robots.Select(robot =>
                    (robot, new Change(0, problem.Terrains[robot].Roads.LetterAt(unrolled.Starts[robot])))
                ),
                .. events
                    .TakeWhile(each => IsOver(each, until))
                    .Select((each, i) => (each.Robot, each.Change with { Time = IsOver(each, from) ? 0 : i + 1 })),
            ];
            return JointWord.Cut(JointWord.Phases(problem, changes, null), changes.Length + 1, inSteps: false);
        }

        double end = solution.Path.Seconds;
        return new Word(Stretches(0, end), solution.Lap is { } lap ? Stretches(end, end + lap.Seconds) : []);
    }

    private readonly record struct Edge(int Robot, double At, int Other, double Until);

    /// <summary>
    /// A robot enters or leaves regions, with the propositions that it begins and ceases to make true.
    /// </summary>
    private sealed record Event(int Robot, Change Change, string[] Entered, string[] Left);
}
