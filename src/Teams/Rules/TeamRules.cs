using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>A team's rules, taken apart so that no automaton is built for all of them together.</summary>
internal sealed class TeamRules
{
    private readonly Parts exact,
        plain;

    private TeamRules(Parts exact, Parts plain) => (this.exact, this.plain) = (exact, plain);

    /// <summary>The progress of all <see cref="Clauses"/>.</summary>
    public RuleProgress Exact => exact.Progress;

    /// <summary>What a plan is judged by: the conjuncts of the hard rules, and the soft rules.</summary>
    public Clause[] Clauses => field ??= exact.ToClauses();

    /// <summary>
    /// What a large team's work is drawn from: the conjuncts of all rules as hard ones, with deadlines set aside.
    /// </summary>
    public Clause[] Plain => field ??= plain.ToClauses();

    /// <summary>Those of them that only say what must hold at every instant.</summary>
    public (Clause Clause, Formula Condition)[] Invariants =>
        field ??= [
            .. from clause in Plain
            let condition = Shapes.Invariant(clause.Rule)
            where condition is not null
            select (clause, condition),
        ];

    public static TeamRules Begin(Team team, CancellationToken cancellation)
    {
        List<Source> exact = [],
            plain = [];
        foreach (Rule whole in team.Rules.Rules)
        {
            Rule rule = team.OnGrid ? Timing.InSteps(whole) : whole;
            Source[] parts = Array.ConvertAll(Split(rule), part => new Source(whole, part, Interval.All)),
                loose = Array.ConvertAll(parts, WithoutDeadline);

            // Only on a grid can an automaton count out a deadline.
            exact.AddRange(
                rule.Priority is not null ? [new Source(whole, rule, Interval.All)]
                : team.OnGrid ? parts
                : loose
            );
            plain.AddRange(loose);
        }

        Parts Of(List<Source> all) =>
            new([.. all], RuleProgress.Begin(new(all.Select(s => s.Rule)), team.Kind, cancellation));
        return new TeamRules(Of(exact), Of(plain));
    }

    /// <summary>The rules after one more letter.</summary>
    public TeamRules After(string[] letter, double seconds) =>
        new(exact.After(letter, seconds), plain.After(letter, seconds));

    private static Rule[] Split(Rule rule) =>
        rule.Formula is { } formula && Shapes.Conjuncts(formula).Distinct().ToArray() is { Length: > 1 } parts
            ? Array.ConvertAll(parts, part => Conjunctions.Part(rule, part))
            : [rule.Priority is null ? rule : rule.With(rule.Name, null)];

    private static Source WithoutDeadline(Source part) =>
        part.Rule.Formula is { } due && Timing.WindowOf(due) is { } window
            ? new Source(
                part.Whole,
                Conjunctions
                    .Part(part.Rule, Formula.Apply(Operator.Eventually, due.Operands[0]))
                    .With(part.Rule.Name, null),
                window
            )
            : part;

    private sealed record Source(Rule Whole, Rule Rule, Interval Window);

    private sealed record Parts(Source[] Sources, RuleProgress Progress)
    {
        public Clause[] ToClauses() =>
            [.. Sources.Select((s, i) => new Clause(s.Whole, Progress.Only(i)) { Window = s.Window })];

        public Parts After(string[] letter, double seconds) =>
            new(
                Array.ConvertAll(Sources, s => s with { Window = s.Window.Shifted(-seconds) }),
                Progress.After(letter, seconds)
            );
    }
}
