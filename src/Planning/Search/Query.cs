namespace LtlPlan.Planning;

/// <summary>One question on one space. Its methods are the steps of answering it, from the top down.</summary>
/// <param name="Space">What to plan on.</param>
/// <param name="Start">The first vertex.</param>
/// <param name="Progress">The rules, the kind of question and the past.</param>
/// <param name="Settings">The limits.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Query(
    Space Space,
    int Start,
    RuleProgress Progress,
    SearchSettings Settings,
    CancellationToken Cancellation
)
{
    // After this many plans with a wrong letter, every transition with that letter is checked at once.
    private const int PatientRounds = 3;

    // Where the goals can be put in a good order instead, the search for the best one gets this share of the limit.
    private const int ExactShare = 4;

    private readonly List<Effort> efforts = [];
    private int rounds;

    /// <summary>Where a path may end, or null for anywhere.</summary>
    public Func<int, bool>? IsGoal { get; init; }

    /// <summary>Whether hard rules may miss their deadlines, by as little as they can.</summary>
    public bool IsLenient { get; init; }

    /// <summary>Swaps transitions of the best route for better ones with the same letters; null for none.</summary>
    public Func<Route, Route>? Polish { get; init; }

    /// <summary>What to add to the message of a limit that is passed.</summary>
    public Func<string>? Advice { get; init; }

    /// <summary>How far the hard rules let a search get.</summary>
    public Frontier Frontier => field ??= new Frontier(this, Hard);

    public RuleHistory[] Hard => Array.FindAll(Progress.Histories, history => !history.Part.IsSoft);

    /// <summary>The best plan with exact letters, or the reason why there is none.</summary>
    public SearchResult Answer()
    {
        Route? route = Solve(Progress.Histories);
        var (settled, searches) = (efforts.Sum(effort => effort.Settled), rounds);
        return route is null
            ? new SearchResult(null, new Diagnosis(this).Explain(), settled, searches)
            : new SearchResult(
                new SystemPlan(Space, Start, Polish?.Invoke(route) ?? route, Progress),
                null,
                settled,
                searches
            )
            {
                Refusals = Settings.ListRefusals ? Frontier.Refusals : [],
            };
    }

    /// <summary>Searches under some rules until every letter of the best route proves exact.</summary>
    public Route? Solve(RuleHistory[] histories)
    {
        for (int round = 1; ; round++)
        {
            rounds++;
            Route? route = LimitException.Shown(() => Search(histories), Advice);
            int[] wrong =
            [
                .. from hop in route?.Path.Concat(route.Cycle) ?? [] where Space.Correct(hop) select hop.Link.Letter,
            ];
            if (wrong is [])
            {
                return route;
            }

            if (round >= PatientRounds && Space.IsFinite)
            {
                CorrectAll(wrong);
            }
        }
    }

    public Product ProductOf(IReadOnlyList<RuleHistory> histories, int? limit = null)
    {
        efforts.Add(new Effort(limit ?? Settings.MaxProductStates, nameof(SearchSettings), Cancellation));
        return new Product(Space, Start, histories, efforts[^1]) { IsLenient = IsLenient };
    }

    public Route? Best(Product product) =>
        Progress.Kind == QueryKind.Repeat ? product.BestCycle() : product.BestPath(IsGoal);

    /// <summary>The best route, or where there are too many goals for that, a good one.</summary>
    private Route? Search(RuleHistory[] histories)
    {
        if (Space is { HasOldDistances: true, Distances.Size: var size })
        {
            // Old distances serve until the search has taken a state for each transition that measuring anew would.
            if (Attempt(histories, Math.Min(size, Settings.MaxProductStates), out Route? guided))
            {
                return guided;
            }

            (Space.Distances, Space.HasOldDistances) = (null, false);
        }

        int goals = Progress.Kind != QueryKind.Safe && Space.IsFinite ? histories.Count(Tour.CanOrder) : 0;
        return goals < Settings.Goals.Few ? Best(ProductOf(histories))
            : goals <= Settings.Goals.Many
            && Attempt(histories, Settings.MaxProductStates / ExactShare, out Route? best)
                ? best
            : new Tour(this, histories).Run();
    }

    /// <summary>Finds the best route or that there is none, unless that takes too much.</summary>
    private bool Attempt(RuleHistory[] histories, int limit, out Route? best)
    {
        try
        {
            best = Best(ProductOf(histories, limit));
            return true;
        }
        catch (LimitException)
        {
            best = null;
            return false;
        }
    }

    private void CorrectAll(int[] letters)
    {
        PathSearch search = ProductOf([], int.MaxValue).Dijkstra();
        while (search.Next(out int node))
        {
            foreach (
                Link link in Space.Leaving(search[node].Vertex).ToArray().Where(link => letters.Contains(link.Letter))
            )
            {
                Space.Correct(search[node].Vertex, link);
            }
        }
    }
}
