using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>
/// A small team on a grid as one space. A vertex is where all robots are, and the time until the clocks have settled.
/// A transition is a step of all at once in which no two share a cell or swap.
/// </summary>
internal sealed class JointSpace : Space
{
    private readonly Problem problem;
    private readonly Roads roads;
    private readonly Signal[] clocks;
    private readonly int horizon;
    private readonly Tuples vertices,
        situations;
    private readonly int[] here,
        next;
    private readonly double perMove,
        perStep;
    private readonly List<int> letters = [],
        situationLetters = [];
    private Link[] links = [];
    private Link[]?[] listed = [];
    private int count;

    /// <param name="problem">The team, whose start is vertex 0.</param>
    /// <param name="tie">How much the cost that the team did not ask for counts beside the one that it did.</param>
    public JointSpace(Problem problem, double tie)
        : base(new Alphabet(problem.Rules.Exact.Rules.Propositions))
    {
        (this.problem, roads) = (problem, problem.Terrains[0].Roads);
        (vertices, situations) = (new Tuples(problem.Count + 1), new Tuples(problem.Count + 1));
        (here, next) = (new int[problem.Count + 1], [.. problem.Starts, 0]);
        (clocks, horizon) = (TeamRules.ClocksOf(problem.Rules.Clauses), Horizon(problem));
        (perMove, perStep) = problem.ByTime ? (tie, 1.0) : (1.0, tie);
        Number();
    }

    /// <summary>Whether a search may list the whole space. Its transitions are then kept.</summary>
    public bool MayBeListed { get; init; }

    public override bool IsFinite => MayBeListed;

    /// <summary>The robots' places.</summary>
    public ReadOnlySpan<int> this[int vertex] => vertices[vertex];

    /// <summary>A number that the transitions are not above.</summary>
    public static double Size(Problem problem) =>
        Math.Pow(problem.Terrains[0].Roads.Count + problem.Terrains[0].Roads.RoadCount, problem.Count)
        * (1 + Horizon(problem));

    public override ReadOnlySpan<Link> Leaving(int vertex)
    {
        if (MayBeListed && Growing.At(ref listed, vertex) is { } known)
        {
            problem.Budget.Spend(known.Length);
            return known;
        }

        vertices[vertex].CopyTo(here);
        (count, next[^1]) = (0, Math.Min(horizon, here[^1] + 1));
        Choose(0, 0);
        problem.Budget.Spend(count);
        return MayBeListed ? listed[vertex] = links[..count] : links.AsSpan(0, count);
    }

    public override bool Correct(int source, in Link link) => false;

    /// <summary>Some transitions from a vertex on, as each robot's moves.</summary>
    public Timetable TimetableOf(int first, IReadOnlyList<Hop> hops)
    {
        IEnumerable<Move> MovesOf(int robot) =>
            from step in hops.Index()
            let source = vertices[step.Item.Source][robot]
            from road in Enumerable.Range(roads.FirstOf(source), roads.FirstOf(source + 1) - roads.FirstOf(source))
            where roads[road].Target == vertices[step.Item.Link.Target][robot]
            select new Move(roads, source, road, step.Index);
        return new Timetable(
            vertices[first][..^1].ToArray(),
            [.. problem.Robots.Select(robot => MovesOf(robot).ToList())],
            hops.Count
        );
    }

    /// <summary>The first step that reads the clocks as all later ones do.</summary>
    private static int Horizon(Problem problem) =>
        TeamRules.ClocksOf(problem.Rules.Clauses).Select(clock => (int)clock.Settled + 1).DefaultIfEmpty().Max();

    /// <summary>Tries all steps of the robots from one on.</summary>
    private void Choose(int robot, int moves)
    {
        if (robot == problem.Count)
        {
            // Transitions that differ only in their ends have one number, so that they are stored as one kind.
            int target = Number(),
                kind = (letters[target] * next.Length) + moves;
            Growing.At(ref links, count++) = new Link(kind, target, letters[target], perStep + (perMove * moves), 1);
            return;
        }

        int first = roads.FirstOf(here[robot]);
        for (int road = first - 1; road < roads.FirstOf(here[robot] + 1); road++)
        {
            next[robot] = road < first ? here[robot] : roads[road].Target;
            if (IsClear(robot))
            {
                Choose(robot + 1, road < first ? moves : moves + 1);
            }
        }
    }

    private bool IsClear(int robot)
    {
        for (int other = 0; other < robot; other++)
        {
            if (next[other] == next[robot] || (next[other] == here[robot] && next[robot] == here[other]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The vertex of the places that have been chosen.</summary>
    private int Number()
    {
        int vertex = vertices.Number(next);
        if (vertex == letters.Count)
        {
            letters.Add(LetterOf([.. next[..^1].Select(roads.LetterAt), next[^1]]));
        }

        return vertex;
    }

    private int LetterOf(int[] own)
    {
        int situation = situations.Number(own);
        if (situation == situationLetters.Count)
        {
            HashSet<string> names =
            [
                .. own[..^1].SelectMany((letter, robot) => problem.Atoms.MadeTrue(robot, problem.Letters[letter])),
                .. clocks.Where(clock => clock.HoldsAt(own[^1] - 1)).Select(clock => clock.Name),
            ];
            situationLetters.Add(Alphabet.Number(names.Contains));
        }

        return situationLetters[situation];
    }
}
