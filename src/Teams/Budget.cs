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
    private TimeSpan? due;

    public CancellationToken Cancellation => cancellation;

    public long Spent { get; private set; }

    public TimeSpan Elapsed => clock.Elapsed;

    /// <summary>The time that is left, or null if there is no limit.</summary>
    public TimeSpan? Left => limit - clock.Elapsed;

    public void Spend(long work)
    {
        if ((Spent += work) >= nextLook)
        {
            nextLook = Spent + Stride;
            cancellation.ThrowIfCancellationRequested();
            if (Spent > ceiling || clock.Elapsed > due)
            {
                throw new ExhaustedException();
            }
        }
    }

    /// <summary>Runs a stage, and tells whether it ended by itself within some work and some time.</summary>
    public bool Within(long work, TimeSpan? time, Action stage)
    {
        (ceiling, due) = (Spent + work, clock.Elapsed + time);
        try
        {
            stage();
            return true;
        }
        catch (ExhaustedException)
        {
            return false;
        }
        finally
        {
            (ceiling, due) = (long.MaxValue, null);
        }
    }

    private sealed class ExhaustedException : Exception;
}
