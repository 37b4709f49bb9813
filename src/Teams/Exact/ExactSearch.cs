using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>Plans a small team on a grid by the one search on its <see cref="JointSpace"/>.</summary>
internal sealed class ExactSearch(Problem problem, Errands errands, SearchSettings settings, Standings standings)
{
    /// <summary>A step of more robots has too many choices.</summary>
    public const int MaxRobots = 6;

    // Looking for a cycle lists the joint space, at about 100 bytes for each transition.
    private const double MaxListed = 6e6;

    // It also goes through the product once for each state of the rules that a lap may begin in.
    private const double MaxLapSteps = 2e9;

    // A product state brings a vertex with it here, so this many take about a gigabyte.
    private const int MaxStates = 6_000_000;

    // Transitions to try: in a space that is no larger than that, in a larger one, and where only a tie is left to
    // break.
    private const long SmallWork = 100_000_000,
        LargeWork = 4_000_000,
        TieWork = 400_000;

    // Among plans of equal cost this much prefers the quicker one, or the shorter one.
    private const double Tie = 1e-6;

    /// <summary>Why there is no plan, once that is proven.</summary>
    public Obstruction? Obstruction { get; private set; }

    private double Size => JointSpace.Size(problem);

    private double States =>
        problem.Rules.Clauses.Aggregate(1.0, (all, clause) =>
            all * ((RuleReader)clause.History.Reader).Automaton.StateCount
        );

    /// <summary>Searches, if the team is small enough, and enters what it finds and proves in the standings.</summary>
    public void Run()
    {
        if (
            !problem.OnGrid
            || problem.Count > MaxRobots
            || (problem.Repeats && (Size > MaxListed || Size * States * States > MaxLapSteps))
        )
        {
            return;
        }

        // With a time limit, half of what is left is this search's.
        TimeSpan? time = problem.Budget.Left / 2;
        long work =
            standings.IsOptimal ? TieWork
            : time is not null ? long.MaxValue / 2
            : Size <= 4 * MaxListed ? SmallWork
            : LargeWork;
        problem.Budget.Within(work, time, () =>
        {
            try
            {
                LimitException.Shown(() => problem.Repeats ? Repeat() : Finish());
            }
            catch (InputException)
            {
                // The search is past a limit, and what the standings have so far still stands.
            }
        });
    }

    private Query QueryOn(JointSpace space) =>
        new(space, 0, problem.Rules.Exact, settings, problem.Budget.Cancellation);

    private bool Finish()
    {
        var space = new JointSpace(problem, Tie);
        Query query = QueryOn(space);
        Product product = query.ProductOf(
            problem.Rules.Exact.Histories,
            Math.Min(settings.MaxProductStates, MaxStates)
        );
        var search = new PathSearch(
            space,
            product.Rules,
            product.Effort,
            product.Starts,
            errands.GuideOn(space, product.Rules, Tie)
        );
        while (search.Next(out int node))
        {
            if (product.Rules.Accepts(search[node].State))
            {
                var (first, hops) = search.PathTo(node);
                return Enter(space, new Route(product.Rules, first, hops, []), isBest: true);
            }

            // Costs are whole numbers, and their ties are far less than a half.
            standings.RaiseLawfulBound(search.Bound.IsClean ? Math.Round(search.Bound.Cost) : 0);
        }

        return Refute(query);
    }

    /// <summary>
    /// Breaking ties between cycles could rule out the one with the cheapest path. So the costs come from a search
    /// without ties, and a tidier plan takes its place if it costs no more.
    /// </summary>
    private bool Repeat()
    {
        var plain = new JointSpace(problem, 0) { MayBeListed = true };
        Query query = QueryOn(plain);
        if (query.Solve(problem.Rules.Exact.Histories) is not { } route)
        {
            return Refute(query);
        }

        // Here laps begin only once the clocks have settled, so another plan may have a cheaper path to its lap.
        bool isBest = TeamRules.ClocksOf(problem.Rules.Clauses) is [];
        Enter(plain, route, isBest);
        var tidy = new JointSpace(problem, Tie) { MayBeListed = true };
        return problem.Budget.Within(LargeWork, null, () =>
            Enter(tidy, QueryOn(tidy).Solve(problem.Rules.Exact.Histories)!, isBest: false)
        );
    }

    private bool Enter(JointSpace space, Route route, bool isBest)
    {
        Timetable? lap = route.Cycle is [var first, ..] ? space.TimetableOf(first.Source, route.Cycle) : null;
        return standings.Enter(new Solution(space.TimetableOf(0, route.Path), lap), isBest && route.LowerBound is null);
    }

    /// <summary>The proof stands even if the search for its reason runs out.</summary>
    private bool Refute(Query query)
    {
        Obstruction = new Obstruction(ObstructionKind.Conflict, "no way for the robots to move obeys the hard rules");
        Obstruction why = new Diagnosis(query).Explain();
        HashSet<Automata.Rule> parts = [.. why.Rules];
        Obstruction = new Obstruction(why.Kind, why.Message)
        {
            Propositions = why.Propositions,
            Rules = [.. problem.Rules.Clauses.Where(c => parts.Contains(c.Rule)).Select(c => c.Whole).Distinct()],
        };
        return false;
    }
}
