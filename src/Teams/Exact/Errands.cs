using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>A visit that a hard rule cannot do without.</summary>
/// <param name="Names">The propositions, of which one must hold.</param>
/// <param name="Rule">The position of the clause that needs it.</param>
/// <param name="Waiting">Per state of that clause, whether it still does; null for a visit on every lap.</param>
internal sealed record Errand(string[] Names, int Rule, bool[]? Waiting);

/// <summary>
/// Lower bounds from the visits that every plan, or every lap, must make. They let robots pass through each other, and
/// make the visits in any order.
/// </summary>
internal sealed class Errands
{
    // The best way to share out n visits takes 3^n steps for each robot.
    private const int MaxGuiding = 8;
    private const double MaxSharingSteps = 3e7;

    // Distances are single-precision sums, which may be this much too large.
    private const double Rounding = 1e-4;

    private readonly Problem problem;
    private readonly Errand[] all;

    /// <summary>The visits that the hard ones among some clauses need.</summary>
    public Errands(Problem problem, Clause[] clauses)
    {
        this.problem = problem;
        all = [.. clauses.SelectMany(Of).DistinctBy(errand => string.Join('\n', errand.Names))];
        problem
            .Terrains[0]
            .Fields.Prepare(
                problem.Robots.SelectMany(robot => all.SelectMany(errand => Spots(robot, errand))),
                problem.Budget.Cancellation
            );
    }

    /// <summary>A visit that no robot can make, or null.</summary>
    public Errand? Impossible =>
        Array.Find(all, errand =>
            problem.Robots.All(robot => float.IsInfinity(Reach(robot, problem.Starts[robot], errand)))
        );

    /// <summary>
    /// A hard deadline for one region that no robot can meet, and by how much the quickest misses it.
    /// </summary>
    public (Clause Clause, string Name, double Seconds)? Missed =>
        (
            from clause in problem.Rules.Outlines
            where clause is { Whole.Priority: null, IsFulfilled: false, Rule.Formula.Operator: Operator.Eventually }
            let names = FormulaShape
                .Conjuncts(clause.Rule.Formula!.Operands[0])
                .Where(part => part.Operator is Operator.Proposition)
            from clock in clause.Clocks
            where !clock.HoldsAt(clock.Settled) && names.Any(part => part.Name == clock.Name)
            from visit in names.Where(part => problem.Atoms[part.Name].Robot != Atom.Time)
            let late = FromStart(new Errand([visit.Name], 0, null), inSeconds: true) - clock.Settled
            where late > 0 && double.IsFinite(late)
            select ((Clause, string, double)?)(clause, visit.Name, late)
        ).FirstOrDefault();

    /// <summary>A cost that no plan is below, or for a repeat question no lap.</summary>
    public double LowerBound()
    {
        double bound = Forest();
        if (problem.Count * Math.Pow(3, all.Length) <= MaxSharingSteps)
        {
            float[][] tours =
            [
                .. problem.Robots.Select(robot => new Tours(this, robot, all).From(problem.Starts[robot])),
            ];
            bound = Math.Max(bound, Tours.Share(tours, (1 << all.Length) - 1, problem.ByTime ? Speeds : null));
        }

        double leastTime = problem.ByTime && (all is not [] || problem.Repeats) ? 1 : 0;
        return problem.OnGrid ? Math.Max(leastTime, Math.Ceiling(bound - Rounding)) : bound * (1 - Rounding);
    }

    /// <summary>
    /// The best sharing of the visits that the rules still wait for, as a guide for a finish question.
    /// </summary>
    public Guide GuideOn(JointSpace space, RuleProduct rules, double tie)
    {
        Errand[] some = [.. all.Take(MaxGuiding)];
        Tours[] tables = [.. problem.Robots.Select(robot => new Tours(this, robot, some))];
        var (tours, speeds) = (new float[problem.Count][], Speeds);
        return (vertex, state) =>
        {
            int open = 0;
            for (int i = 0; i < some.Length; i++)
            {
                open |= some[i].Waiting![rules[state][some[i].Rule]] ? 1 << i : 0;
            }

            for (int robot = 0; robot < tours.Length; robot++)
            {
                tours[robot] = tables[robot].From(space[vertex][robot]);
            }

            problem.Budget.Spend((long)(tours.Length * Math.Pow(tours.Length > 2 ? 3 : 2, int.PopCount(open)) / 32));
            var (length, time) = (Tours.Share(tours, open, null), Tours.Share(tours, open, speeds));
            return new Weight(null, problem.ByTime ? time + (tie * length) : length + (tie * time));
        };
    }

    public bool AreLaps => problem.Repeats;

    /// <summary>The least length for a robot from a place to a visit.</summary>
    public float Reach(int robot, int place, Errand errand) =>
        Spots(robot, errand).Select(spot => spot.Distances[place]).DefaultIfEmpty(float.PositiveInfinity).Min();

    /// <summary>The least length for a robot from one visit to another.</summary>
    public float Between(int robot, Errand from, Errand to) =>
        Spots(robot, to)
            .SelectMany(_ => Spots(robot, from), (end, start) => start.Least(end.Distances))
            .DefaultIfEmpty(float.PositiveInfinity)
            .Min();

    private double[] Speeds => Array.ConvertAll(problem.Terrains, terrain => terrain.Roads.Speed);

    private IEnumerable<Errand> Of(Clause clause, int position)
    {
        IEnumerable<Errand> errands = problem.Repeats
            ? from name in clause.Rule is { Priority: null, Formula: { } formula } ? Shapes.Recurring(formula) : []
              select new Errand([name], position, null)
            : from need in clause.Past is [] ? StraightLine.NeedsOf(clause.History.Reader) : []
              where need.Names is not [] && clause.History.States.Keys.All(state => need.Waiting[state])
              select new Errand(need.Names, position, need.Waiting);
        return errands.Where(errand => Array.TrueForAll(errand.Names, name => problem.Atoms[name].Robot != Atom.Time));
    }

    private IEnumerable<Spot> Spots(int robot, Errand errand) =>
        from name in errand.Names
        where problem.Atoms[name].Concerns(robot)
        select problem.Terrains[robot].Around(problem.Atoms[name].Region);

    /// <summary>
    /// The shortest forest that joins the visits to the starts, by Prim's algorithm. Laps need not touch a start, so
    /// theirs is the shortest one with a tree for each robot.
    /// </summary>
    private double Forest()
    {
        float[][] legs = Array.ConvertAll(all, LegsTo);
        double[] nearest = Array.ConvertAll(all, errand =>
            problem.Repeats ? double.PositiveInfinity : FromStart(errand, false)
        );
        for (List<int> open = [.. Enumerable.Range(0, all.Length)]; open.Count > 0;)
        {
            int joined = open.MinBy(errand => nearest[errand]);
            open.Remove(joined);
            open.ForEach(other =>
                nearest[other] = Math.Min(nearest[other], Math.Min(legs[joined][other], legs[other][joined]))
            );
        }

        double length = nearest
            .OrderDescending()
            .Skip(problem.Repeats ? problem.Count : 0)
            .Where(double.IsFinite)
            .Sum();
        double farthest = problem.Repeats ? 0 : all.Select(errand => FromStart(errand, true)).DefaultIfEmpty().Max();
        return problem.ByTime ? Math.Max(farthest, length / Speeds.Sum()) : length;
    }

    private double FromStart(Errand errand, bool inSeconds) =>
        problem.Robots.Min(robot =>
            Reach(robot, problem.Starts[robot], errand) / (inSeconds ? problem.Terrains[robot].Roads.Speed : 1)
        );

    /// <summary>From each visit, the least length to one, for any robot that could make both.</summary>
    private float[] LegsTo(Errand to)
    {
        problem.Budget.Cancellation.ThrowIfCancellationRequested();
        IEnumerable<int> Able(Errand errand) =>
            errand.Names.SelectMany(name => problem.Candidates(problem.Atoms[name].Robot));
        bool IsOpen(Errand errand) => Array.TrueForAll(errand.Names, name => problem.Atoms[name].Robot == Atom.Anyone);

        HashSet<int> able = [.. Able(to)];
        int[] standIns = [.. able.DistinctBy(robot => IsOpen(to) ? (object)problem.Terrains[robot] : robot)];
        return Array.ConvertAll(all, from =>
            (IsOpen(from) ? standIns : Able(from).Where(able.Contains))
                .Select(robot => Between(robot, from, to))
                .DefaultIfEmpty(float.PositiveInfinity)
                .Min()
        );
    }
}
