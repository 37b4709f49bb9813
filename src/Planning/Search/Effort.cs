namespace LtlPlan.Planning;

/// <summary>A search has outgrown a limit. Its message is fit to show to a user.</summary>
internal sealed class LimitException(string message) : Exception(message)
{
    /// <summary>Does some work, and reports a limit that it passes as the library reports all bad input.</summary>
    public static T Shown<T>(Func<T> work, Func<string>? advice = null)
    {
        try
        {
            return work();
        }
        catch (LimitException limit)
        {
            throw new InputException(limit.Message + advice?.Invoke());
        }
    }
}

/// <summary>Counts one search's memory in product states, and stops it past its limit or on request.</summary>
/// <param name="limit">The most states.</param>
/// <param name="settings">The type whose <c>MaxProductStates</c> raises the limit.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class Effort(int limit, string settings, CancellationToken cancellation)
{
    private long spent,
        ceiling = limit;
    private string need = $"the search needs more than its limit of {limit}";

    public int Limit => limit;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>How many states have been settled, which is the measure of time.</summary>
    public long Settled { get; set; }

    public static Effort Unlimited(CancellationToken cancellation) => new(int.MaxValue, "", cancellation);

    /// <summary>Allows only so many more states, for a reason.</summary>
    public void Allow(int states, string reason)
    {
        if (spent + states < ceiling)
        {
            (ceiling, need) = (spent + states, $"{reason}, which then has a limit of {states}");
        }
    }

    /// <summary>Takes memory, or with a negative number gives it back.</summary>
    public void Spend(int states)
    {
        Cancellation.ThrowIfCancellationRequested();
        if ((spent += states) > ceiling)
        {
            throw new LimitException(
                $"{need} product states; use fewer goals or rules or a coarser roadmap, "
                    + $"or raise it with --max-product-states or {settings}.MaxProductStates"
            );
        }
    }
}
