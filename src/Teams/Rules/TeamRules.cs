using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>A team's rules, taken apart so that no automaton is built for all of them together.</summary>
internal sealed class TeamRules
{
    // The outlines before anything was executed, and all that has been, if a lookahead needs that.
    private readonly Clause[] first;
    private readonly Stretch[] past;

    private TeamRules(RuleProgress exact, Clause[] clauses, Clause[] outlines, Clause[] first, Stretch[] past) =>
        (Exact, Clauses, Outlines, this.first, this.past) = (exact, clauses, outlines, first, past);

    /// <summary>The progress of all <see cref="Clauses"/> of a team on a grid.</summary>
    public RuleProgress Exact { get; }

    /// <summary>What a plan is judged by: the conjuncts of the hard rules, and the soft rules.</summary>
    public Clause[] Clauses { get; }

    /// <summary>
    /// What a large team's work is drawn from: the conjuncts of all rules as hard ones, without the seconds of their
    /// dwells and responses.
    /// </summary>
    public Clause[] Outlines { get; }

    /// <summary>The clocks of all these, by their names.</summary>
    public Dictionary<string, Signal> Clocks => field ??= ClocksOf([.. Clauses, .. Outlines]).ToDictionary(c => c.Name);

    /// <summary>The outlines that only say what must hold at every instant.</summary>
    public (Clause Clause, Formula Condition)[] Invariants =>
        field ??= [
            .. from clause in Outlines
            let condition = Shapes.Invariant(clause.Rule)
            where condition is not null
            select (clause, condition),
        ];

    public static TeamRules Begin(Team team, CancellationToken cancellation)
    {
        var atoms = new Atoms(team);
        (RuleProgress, Clause[]) Read(Func<Rule, Rule[]> split, bool isOutline)
        {
            var parts = (
                from whole in team.Rules.Rules
                from part in split(whole)
                let unbinder = new Unbinder(team, atoms, part, isOutline)
                select (Whole: whole, Rule: unbinder.Unbind(), unbinder.Clocks, unbinder.Lookaheads)
            ).ToArray();
            var all = RuleProgress.Begin(new(parts.Select(part => part.Rule)), team.Kind, cancellation);
            return (
                all,
                [
                    .. parts.Select(
                        (p, i) => new Clause(p.Whole, all.Only(i)) { Clocks = p.Clocks, Lookaheads = p.Lookaheads }
                    ),
                ]
            );
        }

        var (exact, clauses) = Read(rule => rule.Priority is null ? Split(rule) : [rule], isOutline: false);
        var (_, outlines) = Read(Split, isOutline: true);
        return new TeamRules(exact, clauses, outlines, outlines, []);
    }

    public static Signal[] ClocksOf(IEnumerable<Clause> clauses) =>
        [.. clauses.SelectMany(clause => clause.Clocks).DistinctBy(clock => clock.Name)];

    /// <summary>The rules after some more of the team's word.</summary>
    public TeamRules After(Stretch[] word)
    {
        Stretch[] all = Array.Exists(first, clause => clause.Lookaheads is not []) ? [.. past, .. word] : [];
        double seconds = word.Sum(stretch => stretch.Seconds);
        Clause Later(Clause clause) => clause with { Clocks = Array.ConvertAll(clause.Clocks, c => c.From(seconds)) };
        Clause Advanced(Clause clause) => Later(clause) with { Progress = Read(clause.Progress, clause.Clocks, word) };
        Clause Outline(Clause clause, Clause fresh) =>
            Array.Exists(clause.Lookaheads, ahead => ahead.IsDwell)
                ? Later(clause) with
                {
                    Progress = Read(fresh.Progress, fresh.Clocks, WithoutShortStays(clause, all)),
                }
                : Advanced(clause);
        return new TeamRules(
            Read(Exact, ClocksOf(Clauses), word),
            Array.ConvertAll(Clauses, clause =>
                clause.Lookaheads is [] ? Advanced(clause) : Later(clause) with { Past = all }
            ),
            [.. Outlines.Zip(first, Outline)],
            first,
            all
        );
    }

    private static RuleProgress Read(RuleProgress progress, Signal[] clocks, IEnumerable<Stretch> word) =>
        Word.Marked(word, clocks)
            .Aggregate(progress, (before, next) => before.After(next.Part.Letter, next.Part.Seconds));

    /// <summary>An outline takes any visit for a dwell, so it is told only of those that have lasted.</summary>
    private static IEnumerable<Stretch> WithoutShortStays(Clause clause, Stretch[] word)
    {
        Lookahead[] dwells = Array.FindAll(clause.Lookaheads, ahead => ahead.IsDwell);
        return from marked in Word.Marked(word, Array.ConvertAll(dwells, dwell => dwell.On(word, isWhole: false)))
               let letter = marked.Part.Letter
               let unmet = dwells
                   .Where(dwell => !letter.Contains(dwell.Name))
                   .SelectMany(dwell => dwell.Condition.Propositions)
               select marked.Part with
               {
                   Letter = [.. letter.Except(unmet)],
               };
    }

    /// <summary>The conjuncts of a rule, as hard rules.</summary>
    private static Rule[] Split(Rule rule) =>
        rule.Formula is { } formula && Shapes.Conjuncts(formula).Distinct().ToArray() is { Length: > 1 } parts
            ? Array.ConvertAll(parts, part => Conjunctions.Part(rule, part))
            : [rule.Priority is null ? rule : rule.With(rule.Name, null)];
}
