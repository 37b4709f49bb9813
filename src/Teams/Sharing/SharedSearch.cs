using LtlPlan.Automata;

namespace LtlPlan.Teams;

/// <summary>
/// Plans a team of any size without its joint space: it shares the task out, and then routes each robot.
/// </summary>
internal sealed class SharedSearch(Problem problem, Standings standings)
{
    // A round that takes more work than this, and so much more for each robot, is given up. So is an agenda that has
    // had as much without a plan.
    private const long LeastWork = 30_000_000,
        WorkPerRobot = 3_000_000;

    // An agenda gets this many rounds to find its first plan.
    private const int Rounds = 12;

    // Without a time limit, improving ends after this many rounds in a row that gain nothing, or this much work in all.
    private const int Patience = 4;
    private const long UsualWork = 8_000_000;

    private Drafts? drafts;

    /// <summary>Some hard clauses for which no script was found, or null.</summary>
    public Clause[]? Unmet { get; private set; }

    /// <summary>
    /// Finds a first plan. It tries to keep all soft rules. If it cannot, it takes them on one by one, the most
    /// important first, and holds on to each that gives a better plan.
    /// </summary>
    public void Begin()
    {
        Rule[] soft =
        [
            .. problem
                .Rules.Outlines.Where(clause => clause.Whole.Priority is not null && !Penalties.Covers(problem, clause))
                .Select(clause => clause.Whole)
                .Distinct()
                .OrderBy(rule => rule.Priority),
        ];
        if ((Try(soft) && standings.IsClean) || soft is [])
        {
            return;
        }

        List<Rule> kept = [];
        Try([]);
        foreach (Rule rule in standings.Best is null ? [] : soft)
        {
            kept.AddRange(Keeps(rule) || Try([.. kept, rule]) ? [rule] : []);
        }
    }

    /// <summary>Improves the plan for the work that every query gets.</summary>
    public void Improve()
    {
        for (int idle = 0; idle < Patience && problem.Budget.Spent < UsualWork && MayImprove;)
        {
            idle = Round(drafts!, problem.Budget.Left) ? 0 : idle + 1;
        }
    }

    /// <summary>Goes on until the time limit, if there is one.</summary>
    public void UseUpTime()
    {
        while (problem.Budget.Left is not null && MayImprove)
        {
            Round(drafts!, problem.Budget.Left);
        }
    }

    private long RoundWork => LeastWork + (WorkPerRobot * problem.Count);

    private bool MayImprove => drafts is not null && !standings.IsOptimal && !(problem.Budget.Left <= TimeSpan.Zero);

    private bool Keeps(Rule rule) => standings.Best?.Broken.All(broken => broken.Rule != rule) == true;

    /// <summary>
    /// Plans with some soft rules as if they were hard, and tells whether that gave the best plan so far.
    /// </summary>
    private bool Try(Rule[] soft)
    {
        var agenda = new Agenda(
            problem,
            problem.Rules.Outlines.Where(c =>
                c.Whole.Priority is null || (soft.Contains(c.Whole) && !Penalties.Covers(problem, c))
            )
        );
        if (agenda.Unmet is not null || agenda.IsShortOfRobots)
        {
            Unmet = soft is [] ? agenda.Unmet : Unmet;
            return false;
        }

        var (own, began, entered) = (new Drafts(problem, agenda), problem.Budget.Spent, standings.Entered);
        bool isBest = false;
        for (
            int round = 0;
            round < Rounds && standings.Entered == entered && problem.Budget.Spent - began < RoundWork;
            round++
        )
        {
            // The very first round always runs to its end, so that a short time limit still gets a plan.
            isBest = Round(own, round == 0 && standings.Best is null ? null : problem.Budget.Left);
        }

        drafts = isBest || (standings.Best is null && soft is []) ? own : drafts;
        return isBest;
    }

    private bool Round(Drafts from, TimeSpan? time)
    {
        Solution? draft = null;
        problem.Budget.Within(RoundWork, time, () => draft = from.Next());
        return draft is not null && standings.Enter(draft);
    }
}
