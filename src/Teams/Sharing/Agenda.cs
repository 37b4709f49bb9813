using LtlPlan.Workspace;
using QuikGraph.Collections;

namespace LtlPlan.Teams;

/// <summary>The chores that satisfy some clauses, in an order that does, before anyone is given them.</summary>
internal sealed class Agenda
{
    private readonly Problem problem;

    /// <summary>
    /// Finds a script for each group of clauses that bear on each other, and takes the chores from those.
    /// </summary>
    public Agenda(Problem problem, IEnumerable<Clause> clauses)
    {
        this.problem = problem;
        Clause[] open = [.. clauses.Where(clause => !clause.IsFulfilled)];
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
            problem.Repeats
                ? []
                : LetterSpace.NeedsOf(problem, scripts.SelectMany(script => script.Path[^1]).Distinct())
        )
        {
            Marks = [.. Watched.Select(clause => new Mark(clause, clause.Script.Length))],
            Lasts = true,
        };
    }

    /// <summary>A group of clauses for which no script was found, or null.</summary>
    public Clause[]? Unmet { get; }

    /// <summary>The clauses that routing must look after.</summary>
    public List<Watched> Watched { get; } = [];

    /// <summary>The chores of the path.</summary>
    public Chore[] Once { get; } = [];

    /// <summary>The chores of each lap.</summary>
    public Chore[] Lap { get; } = [];

    /// <summary>What must hold after all other chores.</summary>
    public Chore Closing { get; } = new([]);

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
                .Where(end => end.Marks is [] && end.Window == Interval.All),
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
        ILookup<string, (Atom Atom, int Clause)> byRegion = uses.ToLookup(use => use.Atom.Region);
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

    private List<Chore> ChoresOf(Script script, int first, int count)
    {
        List<Chore> chores = [];
        HashSet<Clause> begun = [];
        foreach (
            var (position, letter) in script
                .Path.Concat(script.Cycle)
                .Index()
                .Skip(first)
                .Take(count)
                .Where(at => at.Item.Count > 0)
        )
        {
            Clause[] readers = [.. script.Reading(letter)];
            bool inLap = position >= script.Path.Count;

            // Laps make all visits in any order sooner or later.
            bool MindsOrder(Clause clause) =>
                clause.IsWatched ? Shapes.Invariant(clause.Rule) is null : !inLap && !Shapes.IsSingleVisit(clause.Rule);
            chores.Add(
                new Chore(LetterSpace.NeedsOf(problem, letter))
                {
                    Orders = [.. readers.Where(MindsOrder)],
                    Marks = [.. Watched.Where(w => readers.Contains(w.Clause)).Select(w => new Mark(w, position + 1))],
                    Window = readers
                        .Where(clause => !inLap && begun.Add(clause))
                        .Aggregate(Interval.All, (window, clause) => window.Clip(clause.Window)),
                    Lasts = inLap && script.Cycle.Count == 1,
                }
            );
        }

        return chores;
    }
}
