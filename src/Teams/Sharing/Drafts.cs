namespace LtlPlan.Teams;

/// <summary>
/// Drafts plans for one agenda. Each round improves the sharing, and routes the jobs in another order.
/// </summary>
internal sealed class Drafts(Problem problem, Agenda agenda)
{
    private readonly Sharing path = new(problem, [.. agenda.Once, agenda.Closing], circular: false),
        lap = new(problem, agenda.Lap, circular: true);
    private int round = -1;

    /// <summary>The next draft, or null if this round finds none.</summary>
    public Solution? Next()
    {
        round++;
        Job[] once = path.Improve(),
            laps = lap.Improve();
        if (Dispatch([.. once[..^1], .. LeadIn(laps, once), once[^1]], laps, null) is not { } first)
        {
            return null;
        }

        if (!problem.Repeats)
        {
            return new Solution(first, null);
        }

        int[] starts = [.. problem.Robots.Select(first.PlaceAtEnd)];
        var home = new Job(
            agenda.Closing,
            [.. problem.Robots],
            [.. starts.Select((place, robot) => problem.Terrains[robot].SpotAt(place))]
        );
        // Laps are routed as if the clocks had settled. That may do from the start, so only every other round waits.
        double settled = agenda
            .Watched.SelectMany(each => each.Clause.Clocks)
            .Select(clock => clock.Settled)
            .DefaultIfEmpty()
            .Max();
        first = round % 2 == 1 ? first with { Seconds = Math.Max(first.Seconds, settled) } : first;
        return Dispatch([.. laps, home], [], starts) is { } again ? new Solution(first, again) : null;
    }

    /// <summary>
    /// The jobs of a lap that the path ends with: each robot's last, and all that a watched clause reads.
    /// </summary>
    private static IEnumerable<Job> LeadIn(Job[] laps, Job[] once) =>
        laps.Where(
                (job, i) =>
                    job.Chore.Marks is not []
                    || job.Chore.IsUrgent
                    || job.Robots.Except(laps[(i + 1)..].SelectMany(next => next.Robots)).Any()
            )
            .Select(job => job with { Departure = once[^1].Departure + job.Departure });

    private Timetable? Dispatch(Job[] jobs, Job[] sequel, int[]? starts)
    {
        var dispatcher = new Dispatcher(problem, agenda, starts, round);
        Timetable? table = dispatcher.Run(jobs, sequel);
        if (dispatcher.Stuck is { } stuck)
        {
            Atom[] help = dispatcher.Help;
            path.Refuse(stuck, help);
            lap.Refuse(stuck, help);
        }

        return table;
    }
}
