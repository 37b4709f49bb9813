using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>Plans on any transition system, by searching its product with the rules' automata.</summary>
/// <remarks>
/// Hard rules always hold. Among such plans a search minimises the violation of priority 1, then of priority 2 and so
/// on, then the cost. Every letter of a returned plan has been through <see cref="ITransitionSystem.Correct"/>. A
/// search keeps nothing between calls, so threads may share one if they may share its system.
/// </remarks>
/// <param name="system">The graph to plan on.</param>
/// <param name="settings">Limits and options, or null for the defaults.</param>
public sealed class ProductSearch(ITransitionSystem system, SearchSettings? settings = null)
{
    private readonly SearchSettings settings = settings ?? new();

    /// <summary>The best path to a goal vertex whose word is no bad prefix.</summary>
    /// <exception cref="InputException">
    /// A rule asks for something to happen eventually, which a safe plan need not do.
    /// </exception>
    public SearchResult Safe(
        Specification rules,
        int start,
        Func<int, bool> isGoal,
        CancellationToken cancellation = default
    ) => Resume(RuleProgress.Begin(rules, QueryKind.Safe, cancellation), start, isGoal, cancellation);

    /// <summary>The best path whose word satisfies the rules as a finite trace.</summary>
    public SearchResult Finish(Specification rules, int start, CancellationToken cancellation = default) =>
        Resume(RuleProgress.Begin(rules, QueryKind.Finish, cancellation), start, null, cancellation);

    /// <summary>The best cycle, and then the best path to it, whose infinite word satisfies the rules.</summary>
    public SearchResult Repeat(Specification rules, int start, CancellationToken cancellation = default) =>
        Resume(RuleProgress.Begin(rules, QueryKind.Repeat, cancellation), start, null, cancellation);

    /// <summary>The best way to go on after some transitions have been executed.</summary>
    /// <param name="progress">The rules, the kind of question and the past.</param>
    /// <param name="start">The vertex to go on from.</param>
    /// <param name="isGoal">Where the path may end. A safe question needs it, a finish question may have it.</param>
    /// <param name="cancellation">Stops the search.</param>
    public SearchResult Resume(
        RuleProgress progress,
        int start,
        Func<int, bool>? isGoal = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)start, (uint)system.VertexCount, nameof(start));
        if (progress.Kind == (isGoal is null ? QueryKind.Safe : QueryKind.Repeat))
        {
            throw new ArgumentException(
                "A safe question needs a goal, and a repeat question has none.",
                nameof(isGoal)
            );
        }

        progress.Rules.RequireKnown(system.Propositions);
        if (
            progress.Kind == QueryKind.Safe
            && !settings.BadPrefixesOnly
            && progress.Rules.Rules.FirstOrDefault(rule => !rule.IsSafety(cancellation)) is { } live
        )
        {
            throw new InputException(
                $"rule '{live.Name}' can fail without a bad prefix, so a safe plan need not fulfil it; "
                    + $"ask a finish or repeat question, or set {nameof(SearchSettings.BadPrefixesOnly)}"
            );
        }

        return new Query(new SystemSpace(system), start, progress, settings, cancellation) { IsGoal = isGoal }.Answer();
    }

    /// <summary>The product that a search from some progress and vertex explores, for QuikGraph's algorithms.</summary>
    public ProductGraph Product(RuleProgress progress, int start)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)start, (uint)system.VertexCount, nameof(start));
        progress.Rules.RequireKnown(system.Propositions);
        return new ProductGraph(new SystemSpace(system), start, progress, settings);
    }
}
