using System.Diagnostics;

namespace LtlPlan.Teams;

/// <summary>
/// Stops a stage of planning that has had its share. Work is counted in steps of a search, so that without a time limit
/// every machine stops at the same point.
/// </summary>
internal sealed class Budget(TimeSpan? limit, CancellationToken cancellation)
{
    // The clock and the token are read once in this much work.
    private const int Stride = 4096;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long ceiling = long.MaxValue,
        nextLook;

    /// <summary>Stops the work on request, or once the stage's time is up.</summary>
    public CancellationToken Cancellation { get; private set; } = cancellation;

    public long Spent { get; private set; }

    public TimeSpan Elapsed => clock.Elapsed;

    /// <summary>The time that is left, or null if there is no limit.</summary>
    public TimeSpan? Left => limit - clock.Elapsed;

    public void Spend(long work)
    {
        if ((Spent += work) >= nextLook)
        {
            nextLook = Spent + Stride;
            Cancellation.ThrowIfCancellationRequested();
            if (Spent > ceiling)
            {
                throw new ExhaustedException();
            }
        }
    }

    /// <summary>Runs a stage, and tells whether it ended by itself within some work and some time.</summary>
    public bool Within(long work, TimeSpan? time, Action stage)
    {
        var (outer, most) = (Cancellation, ceiling);
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(outer);
        timer.CancelAfter(
            time is { } span
                ? TimeSpan.FromMilliseconds(Math.Clamp(span.TotalMilliseconds, 0, int.MaxValue))
                : Timeout.InfiniteTimeSpan
        );
        (Cancellation, ceiling) = (timer.Token, Math.Min(most, Spent + work));
        try
        {
            stage();
            return true;
        }
        catch (Exception e)
            when (e is ExhaustedException or OperationCanceledException && !outer.IsCancellationRequested)
        {
            return false;
        }
        finally
        {
            (Cancellation, ceiling) = (outer, most);
        }
    }

    private sealed class ExhaustedException : Exception;
}
