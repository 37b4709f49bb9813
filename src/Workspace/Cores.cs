using System.Runtime.ExceptionServices;

namespace LtlPlan.Workspace;

/// <summary>Spreads numbered jobs over the cores.</summary>
internal static class Cores
{
    /// <summary>
    /// Runs each job once, with scratch state that is made once per thread. A job's exception comes out as it is.
    /// </summary>
    public static void For<TState>(
        int count,
        Func<TState> newState,
        Action<int, TState> job,
        CancellationToken cancellation = default
    )
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        Parallel.For(0, Math.Min(count, Environment.ProcessorCount), _ =>
        {
            try
            {
                TState state = newState();
                for (int i; failure is null && (i = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    job(i, state);
                }
            }
            catch (Exception e)
            {
                failure ??= ExceptionDispatchInfo.Capture(e);
            }
        });
        failure?.Throw();
    }
}
