namespace LtlPlan.Planning;

/// <summary>The product of a query's space and some rules: where it starts, and how a search of it is guided.</summary>
internal sealed class Product
{
    // Rules that are too many to list have a product that dwarfs any limit, so a search that does not end soon will not
    // end, and had better say so early.
    private const int UnguidedShare = 16;

    // A search with clocks that has settled this many nodes first makes sure, more cheaply, that it can end.
    private const int Patience = 1 << 16;

    private readonly int start;

    public Product(Space space, int start, IReadOnlyList<RuleHistory> histories, Effort effort)
    {
        histories = space.Law is { } law ? [.. histories, law] : histories;
        (Space, this.start, Histories, Effort) = (space, start, histories, effort);
        Rules = new RuleProduct([.. histories.Select(history => history.Reader)], space.Alphabet, effort);
        Starts = Rules.Starts(start, histories);
    }

    private Product(Product other, Space space) =>
        (Space, start, Histories, Effort, Rules, Starts) = (
            space,
            other.start,
            other.Histories,
            other.Effort,
            other.Rules,
            other.Starts
        );

    public Space Space { get; }

    /// <summary>Whether hard rules may miss their deadlines, by as little as they can.</summary>
    public bool IsLenient { get; init; }

    public IReadOnlyList<RuleHistory> Histories { get; }

    public Effort Effort { get; }

    public RuleProduct Rules { get; }

    public Start[] Starts { get; }

    /// <summary>The transitions that leave the start.</summary>
    public Link[] FirstLinks => field ??= Space.Leaving(start).ToArray();

    /// <summary>
    /// The starts, and what one transition leads to. <see cref="Distances"/> may not know its letter.
    /// </summary>
    public Start[] Seeds =>
        field ??= [
            .. Starts,
            .. from start in Starts
            from letter in FirstLinks.Select(link => link.Letter).Distinct()
            from arrow in Rules.Step(start.State, letter)
            select start with
            {
                State = arrow.Next,
            },
        ];

    /// <summary>The space's distances, which are measured unless those that it has will do.</summary>
    public Distances Distances =>
        field ??=
            Space.Distances is { } kept && Array.TrueForAll(FirstLinks, link => kept.Holds(Space.PlaceOf(link.Target)))
                ? kept
                : Space.Distances = new Distances(Space, start, Effort.Cancellation);

    public Tolls Tolls => field ??= Tolls.Of(Rules, [.. Seeds.Select(seed => seed.State)], Distances.Letters);

    /// <summary>The search from the starts, which settles nodes in order of their weight.</summary>
    public PathSearch Dijkstra() => new(Space, Rules, Effort, Starts);

    /// <summary>The same rules on another space with the same vertices.</summary>
    public Product On(Space space) => new(this, space);

    /// <summary>The best path and cycle.</summary>
    public Route? BestCycle() =>
        Space.Calendar is { } calendar
            ? new TimedCycles(this, new Clocks(Rules, calendar, IsLenient)).Run()
            : new CycleSearch(this).Run();

    /// <summary>The best path to a state that accepts, at a vertex where it may end.</summary>
    public Route? BestPath(Func<int, bool>? isGoal)
    {
        // Distances take a search of the whole space each, which pays where there is more than one thing to do.
        int tasks = Rules.Readers.Sum(reader => reader is RuleReader rule ? rule.Eventualities : 2);
        Guide? guide =
            tasks > 1 && Space.IsFinite
                ? Towards(Rules, [.. Seeds.Select(seed => seed.State)], Rules.Accepts)
                : StraightLine.For(Space, Rules);
        if (Space.Calendar is { } calendar)
        {
            return BestPathInTime(new Clocks(Rules, calendar, IsLenient) { Hurries = IsLenient }, guide);
        }

        var search = new PathSearch(Space, Rules, Effort, Starts, guide) { Jumps = isGoal is null };
        while (search.Next(out int node))
        {
            if (Rules.Accepts(search[node].State) && isGoal?.Invoke(search[node].Vertex) != false)
            {
                var (first, hops) = search.PathTo(node);
                return new Route(Rules, first, hops, []);
            }
        }

        return null;
    }

    public Landmarks LandmarksOf(LetterAutomaton automaton) => new(Space, Distances, Tolls, automaton, Effort);

    /// <summary>The guide from some states of an automaton to others. Null if they are too many to list.</summary>
    public Guide? Towards(LetterAutomaton automaton, int[] from, Func<int, bool> accepts)
    {
        Landmarks landmarks = LandmarksOf(automaton);
        if (landmarks.StatesFrom(from, Math.Max(Rules.Readers.Length, Rules.AcceptanceSets)) is { } states)
        {
            return landmarks.Towards(states, accepts);
        }

        Effort.Allow(Effort.Limit / UnguidedShare, "the rules combine in too many ways to guide a search");
        return null;
    }

    /// <summary>
    /// Where a path can trade cost for time, a search without a goal in reach lists every such trade. One that hurries
    /// keeps only the earliest arrivals, and its guide only tells dead ends.
    /// </summary>
    private Route? BestPathInTime(Clocks clocks, Guide? guide)
    {
        Guide deadEnds = (vertex, state) => guide?.Invoke(vertex, state).IsInfinite == true ? Weight.Infinite : default;
        var search = new PathSearch(Space, Rules, Effort, Starts, clocks.Hurries ? deadEnds : guide, clocks);
        bool CanEnd() =>
            BestPathInTime(new Clocks(Rules, clocks.Calendar, false) { Hurries = true }, guide) is not null;
        Route? route = null;
        while (
            route is null
            && search.Next(out int node)
            && (search.Settled.Length != Patience || clocks.Hurries || CanEnd())
        )
        {
            if (Rules.Accepts(search[node].State))
            {
                var (first, hops) = search.PathFromStart(node);
                route = new Route(
                    Rules,
                    first.State,
                    Schedule.Of(clocks, first, Schedule.WithIdling(Space, Rules, hops))!,
                    []
                )
                {
                    Reschedule = changed => Schedule.Of(clocks, first, changed.ConvertAll(Schedule.Loosened)),
                };
            }
        }

        search.Release();
        return route;
    }
}
