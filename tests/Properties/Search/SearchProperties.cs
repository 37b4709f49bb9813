using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Testing;

namespace LtlPlan.Properties.Search;

public class SearchProperties
{
    private const int Steps = 5;

    [Property(MaxTest = 300)]
    public Property Safe_plans_cost_what_brute_force_finds() =>
        Prop.ForAll(SearchCase.Of(QueryKind.Safe, 3, 0), AgreesWithBruteForce);

    [Property(MaxTest = 400)]
    public Property Finish_plans_cost_what_brute_force_finds() =>
        Prop.ForAll(SearchCase.Of(QueryKind.Finish, 2, 0), AgreesWithBruteForce);

    [Property(MaxTest = 400)]
    public Property Repeat_plans_cost_what_brute_force_finds() =>
        Prop.ForAll(SearchCase.Of(QueryKind.Repeat, 2, 0), AgreesWithBruteForce);

    [Property(MaxTest = 150)]
    public Property Safe_plans_break_soft_rules_least() =>
        Prop.ForAll(SearchCase.Of(QueryKind.Safe, 1, 3), AgreesWithBruteForce);

    [Property(MaxTest = 150)]
    public Property Finish_plans_break_soft_rules_least() =>
        Prop.ForAll(SearchCase.Of(QueryKind.Finish, 1, 3), AgreesWithBruteForce);

    [Property(MaxTest = 150)]
    public Property Repeat_plans_break_soft_rules_least() =>
        Prop.ForAll(SearchCase.Of(QueryKind.Repeat, 1, 2), AgreesWithBruteForce);

    [Property(MaxTest = 300)]
    public Property Hard_rules_mean_the_same_on_one_line_as_on_several() =>
        Prop.ForAll(AnyKind(), question =>
            Assert.Equal(
                Claimed(question, (question with { Rules = new([question.Rules.ToRule()]) }).Ask().Plan),
                Claimed(question, question.Ask().Plan)
            )
        );

    [Property(MaxTest = 300)]
    public Property Making_a_rule_soft_gives_no_worse_plan() => Prop.ForAll(AnyKind(), question =>
        {
            Rule[] rules = [question.Rules.Rules[0].With("softened", 1), .. question.Rules.Rules.Skip(1)];
            if (question.Ask().Plan is { } hard)
            {
                SystemPlan soft = (question with { Rules = new(rules) }).Ask().Plan!;
                Assert.Empty(soft.Broken);
                Assert.True((soft.CycleCost, soft.Cost).CompareTo((hard.CycleCost, hard.Cost)) <= 0);
            }
        });

    /// <summary>Letters are wrong at random but for those of a best plan, so a plan as good must be found.</summary>
    [Property(MaxTest = 400)]
    public Property No_plan_rests_on_a_wrong_label(int seed) => Prop.ForAll(AnyKind(), question =>
        {
            SystemPlan? best = question.Ask().Plan;
            var misread = new Misread(question.System, seed);
            foreach (SystemStep step in best?.Path.Concat(best.Cycle) ?? [])
            {
                misread.Correct(step.Transition);
            }

            SystemPlan? plan = question.Ask(system: misread).Plan;
            Assert.Equal(
                Claimed(question, best),
                plan is null ? null : question.Oracle.Score(question.Walk(plan.Path), question.Walk(plan.Cycle))
            );
        });

    [Property(MaxTest = 400)]
    public Property Goals_that_are_put_in_order_are_met_and_bounded(bool repeat) =>
        Prop.ForAll(SearchCase.WithGoals(repeat ? QueryKind.Repeat : QueryKind.Finish), question =>
        {
            SystemPlan? best = question.Ask().Plan,
                plan = question.Ask(new() { Explain = false, Goals = (0, -1) }).Plan;
            Assert.Equal(best is null, plan is null);
            if (plan is not null)
            {
                Assert.NotNull(question.Oracle.Score(question.Walk(plan.Path), question.Walk(plan.Cycle)));
                Assert.InRange(
                    repeat ? best!.CycleCost : best!.Cost,
                    plan.LowerBound,
                    repeat ? plan.CycleCost : plan.Cost
                );
            }
        });

    [Property(MaxTest = 300)]
    public Property Resuming_a_finish_plan_leaves_the_rest_of_its_weight(byte cut) =>
        Prop.ForAll(SearchCase.Of(QueryKind.Finish, 2, 2), question =>
        {
            if (question.Ask().Plan is { } plan)
            {
                SystemStep[] done = [.. plan.Path.Take(cut % (plan.Path.Count + 1))];
                RuleProgress progress = done.Aggregate(
                    RuleProgress.Begin(question.Rules, question.Kind),
                    (past, step) => past.After(step.Labels, step.Duration)
                );
                SystemPlan rest = question
                    .Ask(progress: progress, start: done is [.., var last] ? last.Target : 0)
                    .Plan!;
                Assert.Equal(Claimed(question, plan), question.Oracle.Score(question.Walk(done.Concat(rest.Path)), []));
            }
        });

    [Property(MaxTest = 300)]
    public Property The_rules_that_are_blamed_are_a_smallest_set() => Prop.ForAll(AnyKind(), question =>
        {
            if (question.Ask(new()).Obstruction is { Kind: ObstructionKind.Conflict or ObstructionKind.OutOfReach } why)
            {
                bool HasPlan(IEnumerable<Rule> rules) =>
                    (question with { Rules = new Specification(rules) }).Ask().Found;
                Assert.False(HasPlan(why.Rules));
                Assert.All(
                    Enumerable
                        .Range(0, 1 << question.Rules.Rules.Count)
                        .Where(subset => int.PopCount(subset) < why.Rules.Count),
                    subset => Assert.True(HasPlan(question.Rules.Rules.Where((_, r) => ((subset >> r) & 1) != 0)))
                );
            }
        });

    private static Arbitrary<SearchCase> AnyKind() =>
        Arb.From(Gen.Elements(Enum.GetValues<QueryKind>()).SelectMany(kind => SearchCase.Of(kind, 4, 0).Generator));

    private static void AgreesWithBruteForce(SearchCase question)
    {
        double[]? best = question.Oracle.Best("v0", Steps, question.Goal);
        if (question.Ask().Plan is not { } plan)
        {
            Assert.Null(best);
            return;
        }

        NamedTransition[] path = question.Walk(plan.Path),
            cycle = question.Walk(plan.Cycle),
            all = [.. path, .. cycle];
        Assert.Equal(all.Select(t => t.To).Prepend("v0").SkipLast(1), all.Select(t => t.From));
        Assert.Equal(
            question.Goal ?? cycle.FirstOrDefault()?.From,
            question.Kind == QueryKind.Finish ? null : all.LastOrDefault()?.To ?? "v0"
        );
        Assert.All(question.Rules.Rules.Except(plan.Broken.Where(b => b.GivenUp).Select(b => b.Rule)), rule =>
            Assert.True(
                question.Oracle.Obeys(
                    rule,
                    question.Walk(plan.Path.Where(s => !s.Breaks.Contains(rule))),
                    question.Walk(plan.Cycle.Where(s => !s.Breaks.Contains(rule)))
                )
            )
        );

        // A rule that every lap breaks chooses among paths before their cost does, which a score leaves out.
        int compared = plan.Broken.Any(broken => broken is { CycleDuration: > 0, GivenUp: false }) ? 1 : 0;
        double[] claimed = Claimed(question, plan)![..^compared];
        if (all.Length <= Steps)
        {
            Assert.Equal(best![..^compared], claimed);
        }

        Assert.True(
            best is null || BruteForce.Order.Compare(claimed, best[..^compared]) <= 0,
            $"{plan} is worse than brute force"
        );
    }

    /// <summary>The score that a plan itself reports.</summary>
    private static double[]? Claimed(SearchCase question, SystemPlan? plan) =>
        plan is null
            ? null
            :
            [
                .. question
                    .Rules.Rules.Select(rule => rule.Priority)
                    .OfType<int>()
                    .Distinct()
                    .Order()
                    .SelectMany(priority =>
                    {
                        BrokenRule[] broken = [.. plan.Broken.Where(b => b.Rule.Priority == priority)];
                        double perLap = broken.Sum(b => b.GivenUp ? 0 : b.CycleDuration),
                            once = broken.Sum(b => b.GivenUp ? 0 : b.Duration),
                            givenUp = broken.Count(b => b.GivenUp);
                        return (double[])(
                            question.Kind == QueryKind.Repeat
                                ? [givenUp, perLap, perLap == 0 ? once : 0]
                                : [givenUp, once]
                        );
                    }),
                .. question.Kind == QueryKind.Repeat ? [plan.CycleCost] : Array.Empty<double>(),
                plan.Cost,
            ];

    /// <summary>A system whose letters are random until they are corrected.</summary>
    private sealed class Misread(TransitionSystem truth, int seed) : ITransitionSystem
    {
        private readonly ulong[] letters = new Random(seed).GetItems<ulong>([0, 1, 2, 3], truth.Count());

        public IReadOnlyList<string> Propositions => truth.Propositions;

        public int VertexCount => truth.VertexCount;

        public ReadOnlySpan<int> Outgoing(int vertex) => truth.Outgoing(vertex);

        public int Target(int transition) => truth.Target(transition);

        public double Cost(int transition) => truth.Cost(transition);

        public double Duration(int transition) => truth.Duration(transition);

        public ulong Letter(int transition) => letters[transition];

        public bool Correct(int transition) => letters[transition] != (letters[transition] = truth.Letter(transition));
    }
}
