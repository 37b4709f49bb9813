using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Acceptance.Logic;

public class LimitTests
{
    [Theory]
    [InlineData("(", ")")]
    [InlineData("!", "")]
    [InlineData("X", "")]
    [InlineData("a U ", "")]
    [InlineData("a xor ", "")]
    [InlineData("G(b & F(", "))")]
    public void Deep_nesting_is_refused_and_with_a_raised_limit_overflows_no_stack(string before, string after)
    {
        string text =
            string.Concat(Enumerable.Repeat(before, 10_000)) + "a" + string.Concat(Enumerable.Repeat(after, 10_000));
        AssertRefused("--max-nesting", () => Formula.Parse(text));

        var raised = new Limits(maxNesting: 100_000);
        Formula formula = Formula.Parse(text, raised);
        Assert.True(formula.Equals(Formula.Parse(formula.ToString(), raised)));
        Assert.Contains("a", new Rule("deep", formula).Propositions);
    }

    [Fact]
    public void Long_chains_translate_without_overflow()
    {
        Assert.Equal(
            10_002,
            RuleOf(new string('X', 10_000) + "a", new Limits(maxNesting: 10_000)).ToBuchi().StateCount
        );
        Assert.Equal(3001, RuleOf("G(a -> F[0..3000] b)").ToMonitor().StateCount);
        Rule wide = RuleOf(Conjunction(3000, i => $"G !p{i}"));
        Assert.Contains("!2998&!2999] 0", wide.ToBuchi().ToHoa());
        AssertRefused("limit of 64", () => wide.ToMonitor().Step(0, 0UL));
        Assert.Equal(0, wide.ToMonitor().Step(0, new bool[3000]));
    }

    [Fact]
    public void Each_limit_is_named_and_can_be_raised()
    {
        string visits = Conjunction(6, i => $"F p{i}");
        AssertRefused("--max-bound", () => Formula.Parse("F[0..99999999999] a"));
        AssertRefused("limit of 63 states", () => RuleOf(visits, new Limits(maxStates: 63)).ToBuchi());
        AssertRefused("limit of 100 edges", () => RuleOf(visits, new Limits(maxEdges: 100)).ToFinite());
        Rule repeats = RuleOf(Conjunction(7, i => $"G(p{i} -> X !p{i})"), new Limits(maxEdges: 2000));
        Assert.Equal(128, repeats.ToMonitor().StateCount);
        AssertRefused("limit of 2000 edges", () => repeats.ToMonitor().ToHoa());
        Assert.Equal(64, RuleOf(visits, new Limits(maxStates: 64)).ToBuchi().StateCount);
    }

    [Fact]
    public void A_cancelled_translation_stops_and_is_not_remembered()
    {
        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(20));
        Rule endless = RuleOf("G(a -> X[40] b)", new Limits(maxStates: int.MaxValue, maxEdges: int.MaxValue));
        Assert.Throws<OperationCanceledException>(() => endless.ToMonitor(soon.Token));

        Rule rule = RuleOf("G(a -> X b)");
        Assert.Throws<OperationCanceledException>(() => rule.ToMonitor(soon.Token));
        Assert.Equal(2, rule.ToMonitor().StateCount);
    }

    [Fact]
    public void Wide_conjunctions_stay_small()
    {
        Assert.Equal(101, RuleOf(Conjunction(100, i => $"GF p{i}")).ToBuchi().StateCount);
        Assert.Equal(1, RuleOf(Conjunction(30, i => $"G(r{i} -> F g{i})")).ToMonitor().StateCount);

        string hoa = RuleOf(Conjunction(40, i => $"G(a{i} -> b{i})")).ToBuchi().ToHoa();
        Assert.InRange(hoa.Length, 1, 4000);
        Assert.Null(
            Checks.FindDifference(
                Specification.Parse(hoa),
                Specification.Parse(Conjunction(40, i => $"G(!a{i} | b{i})"))
            )
        );
    }

    [Fact]
    public void Rules_with_small_automata_pass_through_no_large_one()
    {
        var tight = new Limits(maxStates: 3000, maxEdges: 100_000);
        string Joined(string by, int count, Func<int, string> part) => Conjunction(count, part).Replace(" & ", by);
        Assert.Equal(2, RuleOf($"G(a -> ({Joined(" | ", 20, i => $"Y b{i}")}))", tight).ToBuchi().StateCount);
        Assert.InRange(RuleOf($"GF a -> ({Conjunction(20, i => $"GF b{i}")})", tight).ToBuchi().StateCount, 22, 24);
        Assert.Equal(20, RuleOf(Joined(" U ", 20, i => $"p{i}"), tight).ToFinite().StateCount);
        Assert.Equal(2, RuleOf(Joined(" | ", 20, i => $"FG a{i}"), tight).ToFinite().StateCount);
        Assert.Equal(RuleClass.Safety, Checks.Classify(RuleOf("G(a -> F[0..450] b)", tight)));
        Assert.Equal(RuleClass.Safety, Checks.Classify(RuleOf("G(a -> G[0..450] b)", tight)));

        RuleMonitor MonitorOf(string text) => new(new Specification([RuleOf(text, tight)]));
        Assert.Equal(Verdict.Inconclusive, MonitorOf(Conjunction(50, i => $"GF p{i}")).Step(0UL));
        Assert.Equal(Verdict.Satisfied, MonitorOf(Conjunction(14, i => $"G(p{i + 1} -> O p{i})")).Step(0x7FFFUL));
    }

    [Fact]
    public void Threads_share_one_automaton_per_rule()
    {
        Rule rule = RuleOf("G(a -> F[0..9] b)");
        var seen = Enumerable
            .Range(0, 16)
            .AsParallel()
            .Select(_ => (rule.ToMonitor(), rule.ToMonitor().Edges(1)[0].Guard));
        Assert.Equal("b", Assert.Single(seen.Distinct()).Guard);
    }

    private static string Conjunction(int count, Func<int, string> part) =>
        string.Join(" & ", Enumerable.Range(0, count).Select(part));

    private static Rule RuleOf(string text, Limits? limits = null) =>
        Specification.Parse(text, "test", limits: limits).ToRule();

    private static void AssertRefused(string cause, Func<object> work) =>
        Assert.Contains(cause, Assert.Throws<InputException>(work).Message);
}
