namespace LtlPlan.Planning;

/// <summary>
/// One question on one system: searches, checks what was found by exact labels, and searches again if need be.
/// </summary>
internal sealed class Question(
    ITransitionSystem system,
    QueryKind kind,
    int start,
    Func<int, bool>? isGoal,
    SearchSettings settings,
    CancellationToken cancellation
)
{
    // After this many plans with a wrong letter, every transition with that letter is checked at once.
    private const int PatientRounds = 3;

    private SystemIndex? index;

    public ITransitionSystem System => system;

    public QueryKind Kind => kind;

    public int Start => start;

    public SearchSettings Settings => settings;

    public CancellationToken Cancellation => cancellation;

    public SystemIndex Index => index ??= new SystemIndex(system);

    /// <summary>The number of product nodes settled so far.</summary>
    public long Settled { get; set; }

    /// <summary>The number of searches so far.</summary>
    public int Rounds { get; private set; }

    public StateBudget NewBudget() => new(settings.MaxProductStates, cancellation);

    /// <summary>The best route under some rules, on which every letter is exact; or null.</summary>
    public (Route Route, RuleSpace Rules)? Solve(IReadOnlyList<RuleHistory> histories)
    {
        for (int round = 1; ; round++)
        {
            Rounds++;
            StateBudget budget = NewBudget();
            var rules = new RuleSpace([.. histories.Select(history => history.Reader)], system.Propositions, budget);
            var starts = rules.Starts(start, histories);
            Route? route =
                kind == QueryKind.Repeat
                    ? new RepeatSearch(this, rules, budget).Run(starts, rules.Neglected(histories))
                    : FindPath(rules, starts, budget);
            if (route is null)
            {
                return null;
            }

            HashSet<ulong> wrong = [];
            foreach (Hop hop in route.Path.Concat(route.Cycle))
            {
                if (system.Letter(hop.Transition) is var believed && system.Correct(hop.Transition))
                {
                    wrong.Add(believed);
                }
            }

            if (wrong.Count == 0)
            {
                return (route, rules);
            }

            index = null;
            if (round >= PatientRounds)
            {
                CorrectAll(wrong);
            }
        }
    }

    private Route? FindPath(RuleSpace rules, (int Vertex, int State, Weight Weight)[] starts, StateBudget budget)
    {
        var graph = new ProductGraph(system, rules, budget);
        Route? route = null;
        bool Search(CheapestPaths paths, long patience)
        {
            paths.Run(starts, (node, _) =>
            {
                if (rules.Accepts(graph.StateOf(node)) && isGoal?.Invoke(graph.VertexOf(node)) != false)
                {
                    var (first, hops) = paths.PathTo(node);
                    route = new Route(first, hops, []);
                }

                return route is null && paths.Settled <= patience;
            });
            Settled += paths.Settled;
            return route is not null || paths.Settled <= patience;
        }

        // The estimate takes a few searches of the system to make, so it pays only once the product proves larger.
        long patience = kind == QueryKind.Safe ? long.MaxValue : settings.Patience ?? (system.VertexCount + 1024L);
        if (!Search(new CheapestPaths(graph), patience))
        {
            CostToGo? estimate = CostToGo.Build(Index, rules, rules, starts.Select(s => s.State), budget);
            Search(new CheapestPaths(graph, estimate), long.MaxValue);
        }

        return route;
    }

    private void CorrectAll(HashSet<ulong> letters)
    {
        for (int vertex = 0; vertex < system.VertexCount; vertex++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int transition in system.Outgoing(vertex).ToArray().Where(t => letters.Contains(system.Letter(t))))
            {
                system.Correct(transition);
            }
        }
    }
}
