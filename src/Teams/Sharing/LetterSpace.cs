using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>
/// What a team can bring about, whoever does it. A vertex is a letter that some clauses ask for; from it, more
/// propositions may come to hold, or fewer. Vertex 0 is the letter of the start. Each letter has a second vertex for
/// the empty letter after it, which remembers where the robots have just been.
/// </summary>
internal sealed class LetterSpace : Space
{
    // Among this many letters, any two are also tried together.
    private const int MaxPaired = 12;

    // Each proposition costs this much, so that a letter has no clock that it can do without.
    private const double Trace = 1e-3;

    // A robot more in a meeting counts as this much length for each of them.
    private const double Crowding = 3;

    private readonly Problem problem;
    private readonly List<Letter> letters = [];
    private readonly Link[]?[] links;
    private readonly Dictionary<(Spot, Spot), double> ways = [];

    public LetterSpace(Problem problem, Clause[] clauses)
        : base(new Alphabet([.. clauses.SelectMany(clause => clause.Rule.Propositions).Distinct()]))
    {
        this.problem = problem;
        string[] atStart = [.. problem.Robots.SelectMany(robot => problem.MadeTrueAt(robot, problem.Starts[robot]))];
        foreach (
            HashSet<string> names in Candidates(clauses, atStart)
                .Select(Closed)
                .Where((names, i) => i == 0 || names.Count > 0)
                .DistinctBy(NumberOf)
        )
        {
            Offer[][] offers = Array.ConvertAll(Needs.Of(problem, names, clauses), OffersOf);
            bool isPossible = Needs.WindowsOf(problem, names) is not [] && Needs.Fit(problem, offers);
            letters.AddRange(
                isPossible || letters is []
                    ?
                    [
                        new Letter(
                            names,
                            NumberOf(names),
                            Array.ConvertAll(offers, all => all.ToDictionary(offer => offer.Robot)),
                            isPossible
                        ),
                    ]
                    : []
            );
        }

        links = new Link[2 * letters.Count][];
    }

    public HashSet<string> NamesAt(int vertex) => vertex < letters.Count ? letters[vertex].Names : [];

    public override ReadOnlySpan<Link> Leaving(int vertex) => links[vertex] ??= LinksFrom(vertex);

    public override bool Correct(int source, in Link link) => false;

    /// <summary>
    /// Letting go is cheaper than holding on, and a meeting is dearer than its visits one after another.
    /// </summary>
    private Link[] LinksFrom(int vertex)
    {
        var (held, last) = (NamesAt(vertex), vertex % letters.Count);
        IEnumerable<Link> others =
            from next in letters.Index()
            let grows = next.Item.Names.IsProperSupersetOf(held)
            where next.Item is { IsPossible: true, Names.Count: > 0 } && (grows || next.Item.Names.IsSubsetOf(held))
            let robots = next.Item.Needs.Length
            let way = grows ? next.Item.Needs.Sum(need => WayTo(need, letters[last])) + (Crowding * robots) : 0
            select new Link(
                -1,
                next.Index,
                next.Item.Number,
                1 + (robots * (1 + way)) + (Trace * next.Item.Names.Count),
                1
            );
        return [new Link(-1, letters.Count + last, Alphabet.Empty, 1, 1), .. others];
    }

    /// <summary>
    /// The way of the nearest robot that can meet a need: from where the letter before has it, or else from its start.
    /// </summary>
    private double WayTo(Dictionary<int, Offer> need, Letter before) =>
        need.Values.Min(own =>
        {
            double From(Dictionary<int, Offer> earlier) =>
                earlier.GetValueOrDefault(own.Robot)?.Spot is not { } spot ? double.PositiveInfinity
                : ways.TryGetValue((spot, own.Spot), out double known) ? known
                : ways[(spot, own.Spot)] = spot.Least(own.Spot.Distances);
            double way = before.Needs.Select(From).Append(double.PositiveInfinity).Min();
            return
                double.IsFinite(way)
                && before.Needs.Any(earlier => earlier.Count == 1 && earlier.ContainsKey(own.Robot))
                ? way
                : Math.Min(way, own.Distance);
        });

    /// <summary>The robots that can get to a need.</summary>
    private Offer[] OffersOf(Need need) =>
        [
            .. from robot in problem.Candidates(need.Robot).Except(need.Barred)
            let spot = problem.Terrains[robot].SpotOf(need.Regions)
            let distance = spot.Distances[problem.Starts[robot]]
            where float.IsFinite(distance)
            select new Offer(robot, spot, distance),
        ];

    private int NumberOf(HashSet<string> names) => Alphabet.Number(names.Contains);

    private IEnumerable<IEnumerable<string>> Candidates(Clause[] clauses, string[] atStart)
    {
        string[][] terms =
        [
            .. clauses
                .SelectMany(clause =>
                    clause.Rule.Formula is { } formula
                        ? Shapes.Terms(formula)
                        : clause.Rule.Propositions.Select(name => new[] { name })
                )
                .Where(term => term is not [])
                .DistinctBy(term => string.Join('\n', term)),
        ];
        IEnumerable<IEnumerable<string>> together = Array.Exists(clauses, clause => clause.IsWatched)
            ?
            [
                .. terms.Length <= MaxPaired ? terms.Append(atStart).SelectMany(_ => terms, Enumerable.Union) : [],
                terms.SelectMany(term => term),
            ]
            : [];

        // What anyone can do, a robot that the clauses tell apart can too.
        IEnumerable<IEnumerable<string>> byName =
            from name in clauses.SelectMany(clause => clause.Guarded).Distinct()
            where problem.Atoms[name].Robot >= 0
            from term in terms
            where term.Any(other => problem.Atoms[other] == problem.Atoms[name] with { Robot = Atom.Anyone })
            select term.Append(name);
        return [atStart, .. terms, .. together, .. byName];
    }

    /// <summary>Where a robot is, someone is.</summary>
    private HashSet<string> Closed(IEnumerable<string> names) =>
        [
            .. names
                .Select(name => problem.Atoms[name])
                .SelectMany(atom => problem.Atoms.MadeTrue(atom.Robot, [atom.Region]))
                .Concat(names)
                .Intersect(Alphabet.Propositions),
        ];

    private sealed record Letter(HashSet<string> Names, int Number, Dictionary<int, Offer>[] Needs, bool IsPossible);
}

/// <summary>A robot that could meet a need, where it would have to go, and how far that is from its start.</summary>
internal sealed record Offer(int Robot, Spot Spot, double Distance);
