using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>One query of a team, from the top down.</summary>
internal sealed class TeamQuery(Problem problem, TeamSettings settings)
{
    // More clauses than this are not translated together to see whether they clash.
    private const int MaxJoined = 8;

    public TeamResult Answer()
    {
        var errands = new Errands(problem, problem.Rules.Clauses);
        if ((BrokenAlready() ?? OutOfReach(errands.Impossible)) is { } hopeless)
        {
            return NoPlan(hopeless, proven: problem.OnGrid || hopeless.Kind != ObstructionKind.OutOfReach);
        }

        var standings = new Standings(problem, errands.LowerBound());
        var shared = new SharedSearch(problem, standings);
        var exact = new ExactSearch(
            problem,
            errands,
            new SearchSettings { MaxProductStates = settings.MaxProductStates },
            standings
        );
        if (!problem.Repeats && standings.Enter(StandingStill()) && standings.IsOptimal)
        {
            return Planned(standings);
        }

        shared.Begin();
        if (standings.IsClean && problem.Team.Rules.Rules.Any(rule => rule.Priority is not null))
        {
            // A plan that is as lawful makes the soft rules' visits too. An outline knows too little of past dwells.
            Clause[] kept = Array.FindAll(problem.Rules.Outlines, clause => clause.Lookaheads is []);
            standings.RaiseLawfulBound(new Errands(problem, kept).LowerBound());
        }

        shared.Improve();
        exact.Run();
        if (exact.Obstruction is null)
        {
            shared.UseUpTime();
        }

        return standings.Best is not null ? Planned(standings)
            : (exact.Obstruction ?? Clash(shared.Unmet)) is { } why ? NoPlan(why, proven: true)
            : errands.Missed is var (clause, name, seconds)
                ? NoPlan(TooLate(clause, name, seconds), proven: problem.OnGrid)
            : NoPlan(NoneFound(shared.Unmet), proven: false);
    }

    private static string Named(Clause[] clauses) =>
        (clauses is [_] ? "rule " : "rules ")
        + Diagnosis.Listed(clauses.Take(MaxJoined).Select(clause => clause.Rule.Name))
        + (clauses.Length > MaxJoined ? ", among others" : "");

    private static Obstruction Blaming(Clause[] clauses, ObstructionKind kind, string message) =>
        new(kind, message) { Rules = [.. clauses.Select(clause => clause.Whole).Distinct()] };

    private static Obstruction NoneFound(Clause[]? unmet) =>
        Blaming(
            unmet ?? [],
            ObstructionKind.Unexplained,
            $"none was found{(unmet is null ? "" : $" for {Named(unmet)}")}, which does not prove that there is none"
        );

    private static Obstruction TooLate(Clause clause, string name, double seconds) =>
        Blaming(
            [clause],
            ObstructionKind.Conflict,
            FormattableString.Invariant(
                $"the quickest robot is {seconds:0.###} s late at '{name}' for {Named([clause])}"
            )
        ) with
        {
            Lateness = seconds,
        };

    /// <summary>The plan for a task that is done already.</summary>
    private Solution StandingStill() =>
        new(new Timetable(problem.Starts, [.. problem.Robots.Select(_ => new List<Move>())], 0), null);

    private TeamResult Planned(Standings standings)
    {
        var precedence = new Precedence(problem, standings.Best!);
        return new TeamResult(problem.Team, new TeamPlan(problem, standings, precedence), null)
        {
            Warnings = precedence.Ring is { } time
                ?
                [
                    FormattableString.Invariant(
                        $"at {time} s robots turn in a ring, each waiting for the next, so they must step together"
                    ),
                ]
                : [],
        };
    }

    private TeamResult NoPlan(Obstruction why, bool proven) => new(problem.Team, null, why) { Proven = proven };

    private Obstruction? BrokenAlready() =>
        Array.Find(problem.Rules.Clauses, clause => clause.History.States.Count == 0) switch
        {
            null => null,
            { History.Part.IsSatisfiable: true } broken => Blaming(
                [broken],
                ObstructionKind.StartBreaksRule,
                $"what has been executed breaks {Named([broken])}"
            ),
            var impossible => Blaming(
                [impossible],
                ObstructionKind.Unsatisfiable,
                $"{Named([impossible])} is unsatisfiable: no word obeys it"
            ),
        };

    private Obstruction? OutOfReach(Errand? errand)
    {
        if (errand is null)
        {
            return null;
        }

        Clause[] clause = [problem.Rules.Clauses[errand.Rule]];
        string cause = Array.TrueForAll(errand.Names, name => problem.Atoms[name].Robot == Atom.Gone)
            ? "is about a robot that has dropped out"
            : $"cannot be reached from the starts under the hard rules{(problem.OnGrid ? "" : " (on these roadmaps)")}";
        return Blaming(
            clause,
            ObstructionKind.OutOfReach,
            $"{Diagnosis.Listed(errand.Names)}, needed by {Named(clause)}, {cause}"
        ) with
        {
            Propositions = errand.Names,
        };
    }

    /// <summary>That no word at all satisfies some clauses, if that is so.</summary>
    private Obstruction? Clash(Clause[]? unmet)
    {
        try
        {
            return
                unmet is { Length: <= MaxJoined }
                && Rule.Conjunction(unmet.Select(clause => clause.Rule)) is var all
                && !new RuleReader(all, all, problem.Team.Kind, problem.Budget.Cancellation).IsSatisfiable
                ? Blaming(
                    unmet,
                    ObstructionKind.Unsatisfiable,
                    $"{Named(unmet)} are unsatisfiable together: no word obeys them"
                )
                : null;
        }
        catch (InputException)
        {
            // An automaton past its limits shows nothing.
            return null;
        }
    }
}
