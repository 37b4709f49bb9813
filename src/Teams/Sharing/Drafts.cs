namespace LtlPlan.Teams;

/// <summary>
/// Drafts plans for one agenda. Each round improves the sharing, and routes the jobs in another order.
/// </summary>
internal sealed class Drafts(Problem problem, Agenda agenda)
{
    // The work for sharing in one round, which takes about a third of a second.
    private const long SharingWork = 3_000_000;

    private readonly Sharing path = new(problem, [.. agenda.Once, agenda.Closing], circular: false),
        lap = new(problem, agenda.Lap, circular: true);
    private int round = -1;

    /// <summary>The next draft, or null if this round finds none.</summary>
    public Solution? Next()
    {
        round++;
        Job[] once = path.Improve(SharingWork),
            laps = lap.Improve(SharingWork);
        if (Dispatch([.. once[..^1], .. LeadIn(laps, once), once[^1]], null) is not { } first)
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
            [.. starts.Select((place, robot) => problem.Grounds[robot].SpotAt(place))]
        );
        return Dispatch([.. laps, home], starts) is { } again ? new Solution(first, again) : null;
    }

    /// <summary>
    /// The jobs of a lap that the path ends with: each robot's last, and all that a watched clause reads.
    /// </summary>
    private static IEnumerable<Job> LeadIn(Job[] laps, Job[] once) =>
        laps.Where(
                (job, i) =>
                    job.Chore.Marks is not []
                    || job.Robots.Except(laps[(i + 1)..].SelectMany(next => next.Robots)).Any()
            )
            .Select(job => job with { Departure = once[^1].Departure + job.Departure });

    private Timetable? Dispatch(Job[] jobs, int[]? starts)
    {
        var dispatcher = new Dispatcher(problem, agenda, starts, round);
        Timetable? table = dispatcher.Run(jobs);
        if (dispatcher.Stuck is { } stuck)
        {
            path.Refuse(stuck, dispatcher.Helpers);
            lap.Refuse(stuck, dispatcher.Helpers);
        }

        return table;
    }
}
