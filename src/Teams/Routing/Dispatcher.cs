namespace LtlPlan.Teams;

/// <summary>
/// Turns jobs into a timetable, one after another. A job for which no way is found waits for the others.
/// </summary>
internal sealed class Dispatcher
{
    // How often the robots of a meeting may have to come back after making way for each other.
    private const int MaxGatherings = 16;

    private readonly Problem problem;
    private readonly TimetableBuilder schedule;
    private readonly Supervisor supervisor;
    private readonly Router router;
    private readonly Dictionary<Clause, double> done = [];
    private readonly HashSet<int> hurried = [];

    // Per robot, the spot after the one that it is heading for.
    private readonly Spot?[] onward;
    private readonly bool shunsTolls;
    private readonly Random? random;

    /// <param name="problem">The team.</param>
    /// <param name="agenda">What the jobs come from.</param>
    /// <param name="starts">Where a lap begins, or null for the path.</param>
    /// <param name="round">
    /// The number of this try, from 0. Each later one blurs the order of the jobs in its own way.
    /// </param>
    public Dispatcher(Problem problem, Agenda agenda, int[]? starts, int round)
    {
        // Leaving a region that breaks a soft rule may break it for longer than staying does, so both are tried.
        (shunsTolls, random) = (round % 2 == 0, round == 0 ? null : new Random(round));
        (this.problem, schedule) = (
            problem,
            new TimetableBuilder(problem, starts ?? problem.Starts, starts is not null)
        );
        supervisor = new Supervisor(problem, schedule, agenda.Watched, inLap: starts is not null);
        (router, onward) = (new Router(problem, schedule, supervisor), new Spot?[problem.Count]);
    }

    /// <summary>The job that ended the last run, if it failed.</summary>
    public Job? Stuck { get; private set; }

    /// <summary>What the rules of that job's robots ask of others, and whose help it may so have lacked.</summary>
    public Atom[] Help =>
        [
            .. Stuck!
                .Robots.SelectMany(supervisor.Of)
                .SelectMany(clause => clause.Clause.Rule.Propositions.Except(clause.Clause.Guarded))
                .Distinct()
                .Select(name => problem.Atoms[name])
                .Where(atom => !Stuck.Robots.Contains(atom.Robot)),
        ];

    /// <summary>
    /// The timetable of some jobs, of which the last comes after all others. Null if one cannot be done.
    /// </summary>
    /// <param name="jobs">In an order that the clauses allow.</param>
    /// <param name="sequel">The jobs of the lap that follows, if one does.</param>
    public Timetable? Run(Job[] jobs, Job[] sequel)
    {
        // Jobs go in order of departure, and of two the longer first. Robots that are due somewhere come first.
        double blur = (random?.NextDouble() ?? 0) * jobs.Average(job => job.Seconds);
        double Rank(Job job) => job.Departure - (job.Seconds / 100) + (blur * (random?.NextDouble() ?? 0));

        List<Job> pending = [.. jobs];
        Dictionary<Job, (int Failures, double Rank)> turns = jobs.ToDictionary(job => job, job => (0, Rank(job)));
        LookAhead(pending, sequel);
        StepOff(NamesOf(supervisor.Astray(supervisor.Marks)), null);
        foreach (int robot in problem.Robots.Where(robot => !MayRest(robot, schedule.PlaceOf(robot))))
        {
            router.Add(router.Aside(robot, place => MayRest(robot, place)));
        }

        while (pending is not [])
        {
            Job[] ready =
            [
                .. Ready(pending).OrderBy(job => (turns[job].Failures, !hurried.Overlaps(job.Robots), turns[job].Rank)),
            ];
            int first = Array.FindIndex(ready, Do);
            if (first < 0)
            {
                Stuck = ready[0];
                return null;
            }

            Array.ForEach(ready[..first], job => turns[job] = (turns[job].Failures + 1, turns[job].Rank));
            pending.Remove(ready[first]);
            LookAhead(pending, sequel);
        }

        // A word needs a letter, and a wheeled robot's last one needs some time to hold.
        double end = done.Values.Append(schedule.End).Max();
        return schedule.Table with { Seconds = problem.OnGrid ? Math.Max(1, end) : end + problem.Tick, IsLap = false };
    }

    /// <summary>The jobs that no earlier one shares a robot or an order with.</summary>
    private static IEnumerable<Job> Ready(List<Job> pending)
    {
        HashSet<object> taken = [];
        foreach (Job job in pending.Take(Math.Max(1, pending.Count - 1)))
        {
            object[] own = [.. job.Robots, .. job.Chore.Orders];
            if (!taken.Overlaps(own))
            {
                yield return job;
            }

            taken.UnionWith(own);
        }
    }

    private void LookAhead(List<Job> pending, Job[] sequel)
    {
        Array.Clear(router.Heading);
        Array.Clear(onward);
        hurried.Clear();
        HashSet<Clause> urgent = [.. pending.Where(job => job.Chore.IsUrgent).SelectMany(job => job.Chore.Orders)];
        hurried.UnionWith(
            pending.Where(job => urgent.Overlaps(job.Chore.Orders) || job.Chore.IsUrgent).SelectMany(job => job.Robots)
        );
        foreach (var (robot, spot) in pending.Concat(sequel).SelectMany(job => job.Robots.Zip(job.Spots)))
        {
            onward[robot] ??= router.Heading[robot] is null ? null : spot;
            router.Heading[robot] ??= spot;
        }

        problem.Budget.Spend(pending.Count);
    }

    private bool MayRest(int robot, int place) =>
        !shunsTolls || problem.Terrains[robot] is var terrain && terrain.Toll(terrain.Roads.LetterAt(place), 1) == 0;

    /// <summary>
    /// Robots stay where their last job was, which costs nothing. Only where the regions that they rest in stand in the
    /// way of a job, by the rules, do they step off them first.
    /// </summary>
    private bool Do(Job job)
    {
        int stage = schedule.Stage;
        if (Attempt(job))
        {
            return true;
        }

        Watched[] astray = supervisor.Astray(job.Chore.Marks);
        schedule.Undo(stage);
        StepOff(NamesOf(astray.Union(job.Robots.SelectMany(supervisor.Of))), job);
        if (schedule.Stage > stage && Attempt(job))
        {
            return true;
        }

        schedule.Undo(stage);
        return false;
    }

    private bool Attempt(Job job)
    {
        Chore chore = job.Chore;
        int[] cleared = StepOff(chore.Absent, job);
        double release =
            chore.Orders.Select(clause => done.GetValueOrDefault(clause)).Append(LastHolding(chore.Absent)).Max()
            + problem.Tick;
        bool passes = job.Robots is [_] && chore is { Lasts: false, Dwell: 0, Windows: [{ Min: <= 1 }] };
        double? time =
            double.IsInfinity(release) ? null
            : passes ? Visit(job, chore.Opening(release))
            : Gather(job, release);
        if (time is not { } at || supervisor.Astray(chore.Marks) is not [])
        {
            return false;
        }

        Array.ForEach([.. job.Robots, .. cleared], robot => schedule.Hold(robot, at));
        chore.Orders.ForEach(clause => done[clause] = at);
        supervisor.Advance(chore.Marks);
        return true;
    }

    /// <summary>The time from which none of some propositions holds, as the schedule stands.</summary>
    private double LastHolding(HashSet<string> names) =>
        JointWord
            .Phases(problem, schedule.Table, problem.RobotsOf(names), names)
            .FindLast(phase => phase.Letter.Count > 0)
            .Until;

    private Leg LegOf(Job job, int need, Aim aim) =>
        new(job.Robots[need], job.Spots[need], aim)
        {
            Hurries = problem.ByTime || hurried.Contains(job.Robots[need]),
            Marks = job.Chore.Marks,
        };

    private double? Visit(Job job, double release)
    {
        int robot = job.Robots[0];
        Leg leg = LegOf(job, 0, Aim.Visit) with
        {
            Release = release,
            MayEndAt = place => MayRest(robot, place),
            Onward = onward[robot] is { } next && float.IsFinite(job.Spots[0].Least(next.Distances)) ? next : null,
        };
        double? time = router.Add(leg)?.Visited;

        // A wheeled robot may get only just into a region. It stays for a moment, so that a log shows the visit.
        schedule.Hold(robot, (problem.OnGrid ? null : time + problem.Tick) ?? 0);
        return time;
    }

    /// <summary>Brings all robots of a job to their spots, and returns the time until which they must stay.</summary>
    private double? Gather(Job job, double release)
    {
        for (int turn = 0; turn < MaxGatherings; turn++)
        {
            int[] away =
            [
                .. Enumerable
                    .Range(0, job.Robots.Length)
                    .Where(need => !job.Spots[need].Has(schedule.PlaceOf(job.Robots[need]))),
            ];
            if (away is [])
            {
                // Wheeled robots stay together for a moment, so that the meeting can be seen.
                double dwell = problem.OnGrid
                    ? Math.Floor(job.Chore.Dwell)
                    : job.Chore.Dwell + (job.Chore.Lasts ? 0 : problem.Tick);
                return job.Chore.Opening(job.Robots.Select(schedule.FreeAt).Append(release).Max()) + dwell;
            }

            random?.Shuffle(away);
            Way?[] ways =
            [
                .. away.OrderBy(need => IsGuarded(job, need)).Select(need => router.Add(LegOf(job, need, Aim.Stay))),
            ];
            if (Array.TrueForAll(ways, way => way is null))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>Whether a clause may forbid a robot its spot until the others are at theirs.</summary>
    private bool IsGuarded(Job job, int need) =>
        job.Spots[need].Places is [int place, ..]
        && Array.Exists(job.Chore.Marks, mark =>
            mark.Clause.Clause.Guarded.Overlaps(problem.MadeTrueAt(job.Robots[need], place))
        );

    private static HashSet<string> NamesOf(IEnumerable<Watched> clauses) =>
        [.. clauses.SelectMany(clause => clause.Clause.Rule.Propositions)];

    /// <summary>
    /// Moves the robots that make some propositions true, unless a job needs them there, and returns them.
    /// </summary>
    private int[] StepOff(HashSet<string> names, Job? job)
    {
        List<int> moved = [];
        foreach (int robot in problem.RobotsOf(names))
        {
            bool IsSeen(int place) => names.Overlaps(problem.MadeTrueAt(robot, place));
            bool isNeeded = job?.Robots.Contains(robot) == true && router.Heading[robot]!.Has(schedule.PlaceOf(robot));
            if (!isNeeded && IsSeen(schedule.PlaceOf(robot)))
            {
                router.Add(router.Aside(robot, place => !IsSeen(place)));
                moved.Add(robot);
            }
        }

        return [.. moved];
    }
}
