namespace LtlPlan.Planning;

/// <summary>
/// Counts the memory of one search in product states, and stops the search past its limit or on request.
/// </summary>
internal sealed class StateBudget(int limit, CancellationToken cancellation)
{
    private const int UnguidedShare = 16;

    private long spent;
    private int? unguided;

    public CancellationToken Cancellation { get; } = cancellation;

    public void Spend(int states)
    {
        Cancellation.ThrowIfCancellationRequested();
        if ((unguided -= states) < 0)
        {
            throw new InputException(
                "the rules combine in too many ways to guide a search, "
                    + $"which then has a limit of {limit / UnguidedShare} "
                    + "product states; use fewer goals or rules, give the goals an order, or raise "
                    + "--max-product-states or SearchSettings.MaxProductStates"
            );
        }

        if ((spent += states) > limit)
        {
            throw new InputException(
                $"the search needs more than its limit of {limit} product states; "
                    + "use fewer goals or rules or a coarser roadmap, or raise it with --max-product-states or "
                    + "SearchSettings.MaxProductStates"
            );
        }
    }

    /// <summary>
    /// Allows only a share of the limit from here on. Rules that are too many to list have a product that dwarfs any
    /// limit, so a search that does not end soon will not end, and had better say so early.
    /// </summary>
    public void GoUnguided() => unguided ??= limit / UnguidedShare;

    public void Refund(int states) => spent -= states;
}
