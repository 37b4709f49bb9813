namespace LtlPlan.Planning;

/// <summary>
/// Counts the memory of one search in product states, and stops the search past its limit or on request.
/// </summary>
internal sealed class StateBudget(int limit, CancellationToken cancellation)
{
    private long spent;

    public CancellationToken Cancellation { get; } = cancellation;

    public void Spend(int states)
    {
        Cancellation.ThrowIfCancellationRequested();
        if ((spent += states) > limit)
        {
            throw new InputException(
                $"the search needs more than its limit of {limit} product states; "
                + "use fewer goals or rules, or a coarser roadmap");
        }
    }

    public void Refund(int states) => spent -= states;
}
