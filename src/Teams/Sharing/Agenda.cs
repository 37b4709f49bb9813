using LtlPlan.Workspace;
using QuikGraph.Collections;

namespace LtlPlan.Teams;

/// <summary>The chores that satisfy some clauses, in an order that does, before anyone is given them.</summary>
internal sealed class Agenda
{
    // The clauses of this many robots are too many to search together.
    private const int ManyRobots = 3;

    private readonly Problem problem;

    /// <summary>
    /// Finds a script for each group of clauses that bear on each other, and takes the chores from those.
    /// </summary>
    public Agenda(Problem problem, IEnumerable<Clause> clauses)
    {
        Clause[] open = [.. clauses.Where(clause => !clause.IsFulfilled)];
        this.problem = problem = Delegated(problem, open);
        List<Script> scripts = [];
        foreach (Clause[] group in Groups([.. open, .. Gates.Among(problem, open)]))
        {
            if (Script.For(problem, group) is not { } script)
            {
                Unmet = [.. group.Intersect(open)];
                return;
            }

            scripts.Add(script);
            Watched.AddRange(group.Intersect(open).Where(c => c.IsWatched).Select(c => new Watched(c, script)));
        }

        List<Chore>[] chains =
        [
            .. scripts.Select(script => ChoresOf(script, 0, script.Path.Count - (problem.Repeats ? 0 : 1))),
        ];
        Once = WithSharedEnds(chains);
        Lap = [.. scripts.SelectMany(script => ChoresOf(script, script.Path.Count, script.Cycle.Count))];
        Closing = new Chore(
            problem.Repeats ? [] : Needs.Of(problem, [.. scripts.SelectMany(script => script.Path[^1])], open)
        )
        {
            Marks = [.. Watched.Select(clause => new Mark(clause, clause.Script.Length))],
            Lasts = true,
        };
    }

    /// <summary>A group of clauses for which no script was found, or null.</summary>
    public Clause[]? Unmet { get; }

    /// <summary>Whether a chore needs more robots than the team has, or one that has dropped out.</summary>
    public bool IsShortOfRobots =>
        Once.Concat(Lap)
            .Append(Closing)
            .Any(chore => chore.Needs.Length > problem.Count || chore.Needs.Any(need => need.Robot == Atom.Gone));

    /// <summary>The clauses that routing must look after.</summary>
    public List<Watched> Watched { get; } = [];

    /// <summary>The chores of the path.</summary>
    public Chore[] Once { get; } = [];

    /// <summary>The chores of each lap.</summary>
    public Chore[] Lap { get; } = [];

    /// <summary>What must hold after all other chores.</summary>
    public Chore Closing { get; } = new([]);

    /// <summary>
    /// A visit that anyone may make ties together the clauses of all robots that have their own about that region, as
    /// in <c>GF data &amp; G(r1.data -> F r1.base) &amp; ...</c>. Such visits are shared out first, so each robot gets
    /// its own script.
    /// </summary>
    private static Problem Delegated(Problem problem, Clause[] clauses)
    {
        Clause[] watched = Array.FindAll(clauses, clause => clause.IsWatched);
        HashSet<string> regions =
        [
            .. watched
                .Where(clause => Shapes.Invariant(clause.Rule) is null)
                .SelectMany(clause => clause.Rule.Propositions)
                .Distinct()
                .Select(name => problem.Atoms[name])
                .Where(atom => atom.Robot >= 0)
                .CountBy(atom => atom.Region)
                .Where(robots => robots.Value >= ManyRobots)
                .Select(robots => robots.Key)
                .Except(watched.SelectMany(clause => clause.Rule.Propositions)),
        ];
        Clause[] visits = Array.FindAll(clauses, clause => !clause.IsWatched);
        if (
            !visits.Any(clause => regions.Overlaps(clause.Rule.Propositions))
            || new Agenda(problem, visits) is not { Unmet: null, IsShortOfRobots: false } alone
        )
        {
            return problem;
        }

        return problem.Binding(
            from sharing in new[]
            {
                new Sharing(problem, alone.Once, circular: false),
                new Sharing(problem, alone.Lap, circular: true),
            }
            from job in sharing.Improve()
            from given in job.Chore.Needs.Zip(job.Robots)
            where given.First.Robot == Atom.Anyone
            from region in given.First.Regions.Where(regions.Contains)
            select (region, given.Second)
        );
    }

    /// <summary>
    /// Goals that end with the same letter, as in <c>F(a &amp; F dock) &amp; F(b &amp; F dock)</c>, need it only once.
    /// </summary>
    private static Chore[] WithSharedEnds(List<Chore>[] chains)
    {
        HashSet<Chore> ends =
        [
            .. chains
                .Select(chain => chain.LastOrDefault())
                .OfType<Chore>()
                .Where(end =>
                    end is { Marks: [], Dwell: 0, Responses: [], Windows: [var only] } && only == Interval.All
                ),
        ];
        return
        [
            .. chains.SelectMany(chain => chain).Where(chore => !ends.Contains(chore)),
            .. ends.GroupBy(end =>
                    string.Join('\n', end.Needs.SelectMany(need => need.Regions.Prepend($"{need.Robot}")))
                )
                .Select(alike => new Chore(alike.First().Needs) { Orders = [.. alike.SelectMany(end => end.Orders)] }),
        ];
    }

    /// <summary>A watched clause goes with all that can be about the same robot in the same region.</summary>
    private IEnumerable<Clause[]> Groups(Clause[] clauses)
    {
        var sets = new ForestDisjointSet<int>();
        Array.ForEach([.. Enumerable.Range(0, clauses.Length)], sets.MakeSet);
        (Atom Atom, int Clause)[] uses =
        [
            .. clauses.SelectMany((clause, i) => clause.Rule.Propositions.Select(name => (problem.Atoms[name], i))),
        ];
        ILookup<string, (Atom Atom, int Clause)> byRegion = uses.Where(use => use.Atom.Robot != Atom.Time)
            .ToLookup(use => use.Atom.Region);
        foreach (var (atom, clause) in uses.Where(use => clauses[use.Clause].IsWatched))
        {
            foreach (
                var other in byRegion[atom.Region]
                    .Where(use => use.Atom.Concerns(atom.Robot) || atom.Concerns(use.Atom.Robot))
            )
            {
                sets.Union(clause, other.Clause);
            }
        }

        return clauses
            .Index()
            .GroupBy(each => sets.FindSet(each.Index), each => each.Item, (_, group) => group.ToArray());
    }

    private List<Chore> ChoresOf(Script script, int first, int count) =>
        [
            .. from at in script.Path.Concat(script.Cycle).Index().Skip(first).Take(count)
            let absent = at.Index < script.Path.Count ? [] : script.Absent[at.Index - script.Path.Count]
            where at.Item.Count + absent.Count > 0
            select ChoreOf(script, at.Index, at.Item, absent),
        ];

    private Chore ChoreOf(Script script, int position, HashSet<string> letter, HashSet<string> absent)
    {
        Clause[] readers = [.. script.Reading([.. letter, .. absent])];
        bool inLap = position >= script.Path.Count;
        (Clause Clause, Lookahead Ahead)[] met =
        [
            .. from clause in readers
            from ahead in clause.Lookaheads
            where ahead.IsMetBy(letter)
            select (clause, ahead),
        ];

        // Laps make all visits in any order sooner or later.
        bool MindsOrder(Clause clause) =>
            clause.Lookaheads is not []
            || (
                clause.IsWatched ? Shapes.Invariant(clause.Rule) is null : !inLap && !Shapes.IsSingleVisit(clause.Rule)
            );
        return new Chore(Needs.Of(problem, letter, script.Clauses))
        {
            Orders = [.. readers.Where(MindsOrder)],
            Marks = [.. Watched.Where(w => readers.Contains(w.Clause)).Select(w => new Mark(w, position + 1))],
            Absent = absent,
            Windows = inLap ? [Interval.All] : Needs.WindowsOf(problem, letter),
            Dwell = met.Where(each => each.Ahead.IsDwell).Select(each => each.Ahead.Seconds).DefaultIfEmpty().Max(),
            Responses = [.. met.Where(each => !each.Ahead.IsDwell).Select(each => (each.Clause, each.Ahead.Seconds))],
            Lasts = inLap && script.Cycle.Count == 1,
        };
    }
}
