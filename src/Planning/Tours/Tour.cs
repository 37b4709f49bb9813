using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>
/// Serves more goals than a search can try all orders of. It puts their stops in a good order, and then searches for
/// the best route that keeps to that <see cref="Itinerary"/> and to all other rules.
/// </summary>
internal sealed class Tour(Query query, RuleHistory[] histories)
{
    // What a leg that cannot be driven counts as: far more than any that can, and still exact enough to add up.
    private const double Impassable = 1e12;

    private readonly QueryKind kind = query.Progress.Kind;

    public static bool CanOrder(RuleHistory history) =>
        history.Part is RuleReader { Rule.Formula: { } formula, IsSatisfiable: true } reader
        && (
            FormulaShape.IsGoal(formula)
            || (reader.Automaton is GeneralizedBuchiAutomaton && FormulaShape.RepeatedGoal(formula) is not null)
        )
        && !history.States.Keys.Any(state => state >= 0 && history.Part.IsFulfilled(state));

    public Route? Run()
    {
        Product bare = query.ProductOf([.. histories.Where(history => !CanOrder(history))]);
        var legs = new Legs(bare, bare.Tolls);

        // A goal that seems out of reach is left to the search, which gives it up or finds that there is no plan.
        Goal[] goals = [.. histories.Where(CanOrder).Select(history => Read(history, legs)).OfType<Goal>()];
        RuleHistory[] others = [.. histories.Except(goals.Select(goal => goal.History))];
        RuleHistory[] itineraries = [.. goals.GroupBy(goal => goal.Repeats).Select(alike => Order([.. alike], legs))];
        if (query.Best(query.ProductOf([.. others, .. itineraries])) is { } route)
        {
            return Retrace(route, others) with { LowerBound = LowerBound(bare, goals) };
        }

        return query.Best(query.ProductOf(others)) is null
            ? null
            : throw new LimitException(
                $"no plan visits the {goals.Length} goals in the order that was chosen, and they are too many to try "
                    + "every order; give them an order, or use fewer"
            );
    }

    private Goal? Read(RuleHistory history, Legs legs)
    {
        var reader = (RuleReader)history.Part;
        int[] states = [.. history.States.Keys.Where(state => state >= 0)];
        if (FormulaShape.RepeatedGoal(reader.Rule.Formula!) is { } once)
        {
            var rule = new Rule(reader.Rule.Name, once, null, reader.Rule.Body.Limits);
            reader = new RuleReader(rule, reader.Whole, QueryKind.Finish, query.Cancellation);
            states = reader.Starts;
        }

        return legs.StopsOf(reader, states, legs.Letters) is { } stops ? new Goal(history, states, stops) : null;
    }

    /// <summary>The itinerary of goals that are all met once, from the start, or all again and again.</summary>
    private RuleHistory Order(Goal[] goals, Legs legs)
    {
        // Laps make stops in any order sooner or later. On a path, each follows the one before it in its goal.
        bool circular = goals[0].Repeats;
        Stop?[] stops = [.. circular ? [] : new Stop?[1], .. goals.SelectMany(goal => goal.Stops)];
        int[][] letters = Array.ConvertAll(stops, stop => stop is null ? [Legs.Start] : legs.LettersOf(stop));
        int[] before =
        [
            .. stops.Select((stop, i) => i > 0 && !circular && stops[i - 1]?.Goal == stop!.Goal ? i - 1 : 0),
        ];
        double Length(int[] from, int[] to) => to is [Legs.Start] ? 0 : Math.Min(Impassable, legs.Between(from, to));
        double[][] lengths = Array.ConvertAll(letters, from => Array.ConvertAll(letters, to => Length(from, to)));
        Stop[] order = [.. new Annealing(lengths, before).Run(query.Cancellation).Select(i => stops[i]).OfType<Stop>()];

        // A patrol carries on after the goal that it met last.
        Goal latest = goals.MinBy(goal => goal.History.Ages.DefaultIfEmpty().Min())!;
        int state = circular ? (Array.IndexOf(order, latest.Stops[^1]) + 1) % order.Length : 0;
        return RuleHistory.In(new Itinerary(order, circular, kind), state);
    }

    /// <summary>
    /// The shortest walk through the stops that no plan can do without, by distances that ignore soft rules.
    /// </summary>
    private double LowerBound(Product bare, Goal[] goals)
    {
        var legs = new Legs(bare, new Tolls(bare.Tolls.Closed, new Breach?[bare.Tolls.Closed.Length]));
        bool IsNeeded(Goal goal, Stop stop) =>
            !bare.FirstLinks.Any(link => Array.Exists(query.Space.Alphabet[link.Letter], stop.Goal.Reads))
            && !stop.IsMadeBy([])
            && legs.StopsOf(stop.Goal, goal.States, legs.Letters.Except(legs.LettersOf(stop))) is null;

        bool closed = kind == QueryKind.Repeat;
        int[][] needed =
        [
            .. from goal in goals
            where goal.Repeats == closed && !goal.History.Part.IsSoft
            from stop in goal.Stops
            where IsNeeded(goal, stop)
            select legs.LettersOf(stop),
        ];
        return legs.LeastWalk(
            closed
                ? needed
                :
                [
                    [Legs.Start],
                    .. needed,
                ],
            closed
        );
    }

    /// <summary>
    /// The same route with the states of all rules: the search's own, and for each goal its farthest.
    /// </summary>
    private Route Retrace(Route route, RuleHistory[] others)
    {
        var all = new RuleProduct(
            [.. histories.Select(h => h.Reader)],
            query.Space.Alphabet,
            Effort.Unlimited(query.Cancellation)
        );
        int[] positions = Array.ConvertAll(histories, history => Array.IndexOf(others, history));
        int[] states =
        [
            .. histories.Select(
                (h, r) => positions[r] < 0 ? h.States.Keys.Max() : route.Rules[route.First][positions[r]]
            ),
        ];
        int first = all.Number(states);
        int Farthest(int rule, int letter)
        {
            Choice[] choices = all.Choices(rule, states[rule], letter);
            return Array.FindLastIndex(choices, c => c.Next != states[rule]) is >= 0 and int i
                ? choices[i].Next
                : states[rule];
        }

        Hop Follow(Hop hop)
        {
            int[] own = route.Rules[hop.Arrow.Next];
            states = [.. positions.Select((at, rule) => at < 0 ? Farthest(rule, hop.Link.Letter) : own[at])];
            Breach? breach = all.Levels.BreachOf([
                .. hop.Arrow.Breach?.Rules.Select(at => Array.IndexOf(positions, at)) ?? [],
            ]);
            return hop with { Arrow = new Arrow(all.Number(states), 0, breach) };
        }

        return new Route(all, first, [.. route.Path.Select(Follow)], [.. route.Cycle.Select(Follow)]);
    }

    /// <summary>A goal, the states that its stops are counted from, and those stops.</summary>
    private sealed record Goal(RuleHistory History, int[] States, Stop[] Stops)
    {
        public bool Repeats => Stops[0].Goal != History.Reader;
    }
}
