using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>
/// A small team on a grid as one space. A vertex is where all robots are, and a transition is a step of all at once in
/// which no two share a cell or swap.
/// </summary>
internal sealed class JointSpace : Space
{
    private readonly Problem problem;
    private readonly Roads roads;
    private readonly Tuples vertices,
        situations;
    private readonly int[] here,
        next;
    private readonly double perMove,
        perStep;
    private readonly List<int> letters = [],
        situationLetters = [];
    private Link[] links = [];
    private int count;

    /// <param name="problem">The team, whose start is vertex 0.</param>
    /// <param name="tie">How much the cost that the team did not ask for counts beside the one that it did.</param>
    public JointSpace(Problem problem, double tie)
        : base(new Alphabet(problem.Team.Rules.Propositions))
    {
        (this.problem, roads) = (problem, problem.Grounds[0].Roads);
        (vertices, situations) = (new Tuples(problem.Count), new Tuples(problem.Count));
        (here, next) = (new int[problem.Count], [.. problem.Starts]);
        (perMove, perStep) = problem.ByTime ? (tie, 1.0) : (1.0, tie);
        Number();
    }

    /// <summary>Whether a search may list the whole space.</summary>
    public bool MayBeListed { get; init; }

    public override bool IsFinite => MayBeListed;

    /// <summary>The robots' places.</summary>
    public ReadOnlySpan<int> this[int vertex] => vertices[vertex];

    /// <summary>A number that the transitions are not above.</summary>
    public static double Size(Problem problem) =>
        Math.Pow(problem.Grounds[0].Roads.Count + problem.Grounds[0].Roads.RoadCount, problem.Count);

    public override ReadOnlySpan<Link> Leaving(int vertex)
    {
        vertices[vertex].CopyTo(here);
        count = 0;
        Choose(0, 0);
        problem.Budget.Spend(count);
        return links.AsSpan(0, count);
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
            vertices[first].ToArray(),
            [.. problem.Robots.Select(robot => MovesOf(robot).ToList())],
            hops.Count
        );
    }

    /// <summary>Tries all steps of the robots from one on.</summary>
    private void Choose(int robot, int moves)
    {
        if (robot == next.Length)
        {
            // Transitions that differ only in their ends have one number, so that they are stored as one kind.
            int target = Number(),
                kind = (letters[target] * (next.Length + 1)) + moves;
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
            letters.Add(LetterOf(Array.ConvertAll(next, roads.LetterAt)));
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
                .. own.SelectMany((letter, robot) => problem.Atoms.MadeTrue(robot, problem.Letters[letter])),
            ];
            situationLetters.Add(Alphabet.Number(names.Contains));
        }

        return situationLetters[situation];
    }
}
