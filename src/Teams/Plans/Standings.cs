using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>
/// A solution that has passed the check of the whole, with its word and each clause's verdict on that.
/// </summary>
internal sealed record Entry(Solution Solution, Word Word, Verdict[] Verdicts)
{
    public BrokenRule[] Broken { get; } =
    [.. Verdicts.Select(verdict => verdict.Broken).OfType<BrokenRule>().OrderBy(broken => broken.Rule.Priority)];
}

/// <summary>
/// The best plan so far, and what is proven about it. Every plan comes through here, and is checked as a whole: its
/// joint word against each rule, and its robots against each other and the map.
/// </summary>
internal sealed class Standings(Problem problem, double bound)
{
    private const double Rounding = 1e-9;

    private double lawfulBound;
    private bool proven;

    public Entry? Best { get; private set; }

    /// <summary>Whether there is a plan that breaks nothing.</summary>
    public bool IsClean => Best is { Broken: [] };

    /// <summary>How many solutions have come in that were not seen to break a hard rule.</summary>
    public int Entered { get; private set; }

    /// <summary>Whether no plan is better. Bounds say nothing of the path to a lap, unless that is free.</summary>
    public bool IsOptimal =>
        proven
        || (IsClean && CostOfBest <= LowerBound + Rounding && (!problem.Repeats || CostOf(Best!.Solution.Path) == 0));

    /// <summary>A cost that no equally lawful plan is below: of a lap if there is one, and else of the path.</summary>
    public double LowerBound => proven ? CostOfBest : Math.Min(CostOfBest, Math.Max(bound, IsClean ? lawfulBound : 0));

    private double CostOfBest => CostOf(Best!.Solution.Lap ?? Best.Solution.Path);

    public double CostOf(Timetable? table) => (problem.ByTime ? table?.Seconds : table?.Length) ?? 0;

    /// <summary>Notes a cost that no plan is below which breaks nothing.</summary>
    public void RaiseLawfulBound(double cost) => lawfulBound = Math.Max(lawfulBound, cost);

    /// <summary>Checks a solution, and keeps it if it is the best so far. Tells whether it was kept.</summary>
    public bool Enter(Solution solution, bool isOptimal = false)
    {
        Entered++;
        if (IsClean && !isOptimal && !IsCheaper(solution, Best!.Solution))
        {
            return false;
        }

        Word word = JointWord.Of(problem, solution);
        Verdict[] verdicts = [.. problem.Rules.Clauses.Select(word.Judge).TakeWhile(verdict => verdict is not null)!];
        if (verdicts.Length < problem.Rules.Clauses.Length)
        {
            Entered--;
            return false;
        }

        var entry = new Entry(solution, word, verdicts);
        bool isBetter =
            Best is null
            || SystemPlan.IsLess(entry.Broken, Best.Broken)
            || (!SystemPlan.IsLess(Best.Broken, entry.Broken) && IsCheaper(solution, Best.Solution));
        if (isBetter && !Separation.Holds(problem, solution))
        {
            return false;
        }

        (Best, proven) = (isBetter ? entry : Best, proven || isOptimal);
        return isBetter;
    }

    /// <summary>The lap's cost counts first, then the path's, and then the cost that was not asked for.</summary>
    private bool IsCheaper(Solution one, Solution other)
    {
        double Rest(Timetable? table) => (problem.ByTime ? table?.Length : table?.Seconds) ?? 0;
        Weight Rank(Solution of) => new([CostOf(of.Lap), CostOf(of.Path), Rest(of.Lap)], Rest(of.Path));
        return Rank(one).Beats(Rank(other));
    }
}
