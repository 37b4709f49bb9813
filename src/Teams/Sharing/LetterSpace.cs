using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>
/// What a team can bring about, whoever does it. A vertex is a letter that some clauses ask for; from it, more
/// propositions may come to hold, or fewer. Vertex 0 is the letter of the start.
/// </summary>
internal sealed class LetterSpace : Space
{
    // Among this many letters, any two are also tried together.
    private const int MaxPaired = 12;

    private readonly Problem problem;
    private readonly List<(HashSet<string> Names, Need[] Needs, double Distance)> letters = [];
    private readonly Link[][] links;

    public LetterSpace(Problem problem, Clause[] clauses)
        : base(new Alphabet([.. clauses.SelectMany(clause => clause.Rule.Propositions).Distinct()]))
    {
        this.problem = problem;
        string[] atStart = [.. problem.Robots.SelectMany(robot => problem.MadeTrueAt(robot, problem.Starts[robot]))];
        HashSet<int> seen = [];
        List<int> numbers = [];
        foreach (HashSet<string> names in Candidates(clauses, atStart).Select(Closed))
        {
            int number = Alphabet.Number(names.Contains);
            if (
                seen.Add(number)
                && NeedsOf(names) is var needs
                && DistanceOf(needs) is var distance
                && (numbers is [] || double.IsFinite(distance))
            )
            {
                letters.Add((names, needs, distance));
                numbers.Add(number);
            }
        }

        // Letting go is cheaper than holding on, and a meeting is dearer than its visits one after another.
        static double Cost(int needs, double? distance) => 1 + needs + (needs * ((distance + (3 * needs)) ?? 0));
        IEnumerable<Link> From(HashSet<string> held) =>
            from next in letters.Index()
            let grows = next.Item.Names.IsProperSupersetOf(held)
            where (grows || next.Item.Names.IsSubsetOf(held)) && double.IsFinite(next.Item.Distance)
            select new Link(
                next.Index,
                next.Index,
                numbers[next.Index],
                Cost(next.Item.Needs.Length, grows ? next.Item.Distance : null),
                1
            );
        links = [.. letters.Select(letter => From(letter.Names).ToArray())];
    }

    public HashSet<string> NamesAt(int vertex) => letters[vertex].Names;

    public override ReadOnlySpan<Link> Leaving(int vertex) => links[vertex];

    public override bool Correct(int source, in Link link) => false;

    /// <summary>Who must be where for a letter. One robot serves regions that overlap.</summary>
    public static Need[] NeedsOf(Problem problem, IEnumerable<string> names)
    {
        Atom[] atoms = [.. names.Order(StringComparer.Ordinal).Select(name => problem.Atoms[name])];
        List<Need> needs =
        [
            .. atoms
                .Where(atom => atom.Robot != Atom.Anyone)
                .GroupBy(atom => atom.Robot, atom => atom.Region, (robot, regions) => new Need(robot, [.. regions])),
        ];
        foreach (var (_, region) in atoms.Where(atom => atom.Robot == Atom.Anyone))
        {
            Need Joined(Need need) => need with { Regions = [.. need.Regions.Union([region])] };
            int host = needs.FindIndex(need =>
                problem
                    .Candidates(need.Robot)
                    .DistinctBy(robot => problem.Grounds[robot])
                    .Any(robot => problem.Grounds[robot].SpotOf(Joined(need).Regions).Places is not [])
            );
            if (host >= 0)
            {
                needs[host] = Joined(needs[host]);
            }
            else
            {
                needs.Add(new Need(Atom.Anyone, [region]));
            }
        }

        return [.. needs];
    }

    private Need[] NeedsOf(HashSet<string> names) => NeedsOf(problem, names);

    private static IEnumerable<IEnumerable<string>> Candidates(Clause[] clauses, string[] atStart)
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
        return [atStart, [], .. terms, .. together];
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

    /// <summary>The sum of the ways of the nearest robots; infinite if the needs cannot be met.</summary>
    private double DistanceOf(Need[] needs)
    {
        double Nearest(Need need) =>
            problem
                .Candidates(need.Robot)
                .GroupBy(
                    robot => problem.Grounds[robot],
                    (ground, robots) => (ground.SpotOf(need.Regions).Distances, robots)
                )
                .SelectMany(alike => alike.robots, (alike, robot) => alike.Distances[problem.Starts[robot]])
                .DefaultIfEmpty(float.PositiveInfinity)
                .Min();
        return needs.Length > problem.Count ? double.PositiveInfinity : needs.Sum(Nearest);
    }
}
