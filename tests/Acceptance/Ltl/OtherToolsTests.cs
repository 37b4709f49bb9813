using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Acceptance.Logic;

/// <summary>Formulas and automata as other tools write and read them.</summary>
public class OtherToolsTests
{
    [Theory]
    [InlineData("a xor b | c", "by Spot")]
    [InlineData("G(a || b ^ c)", "by Spot")]
    [InlineData("G a\u0305", "write '!a'")]
    [InlineData("Fa\u0304", "write 'F!a'")]
    [InlineData("F(a & last)", "write 'WX false'")]
    [InlineData("x > y + 1", "arithmetic goes in braces")]
    [InlineData("x * y > 1", "arithmetic goes in braces")]
    [InlineData("x < y & y < 3", "may have letters that no values give")]
    [InlineData("a xor (b | c) xor b & c", null)]
    [InlineData("ma\u0304ja & x > 1 & x < 3", null)]
    public void A_reading_that_may_surprise_gets_a_warning(string formula, string? warning)
    {
        IReadOnlyList<string> warnings = Specification.Parse(formula).WarningsOnWords(finite: true);
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, given => Assert.Contains(warning!, given));
    }

    [Fact]
    public void Last_gets_no_warning_where_it_is_declared_or_words_are_infinite()
    {
        Assert.Empty(Specification.Parse("F last").WarningsOnWords(finite: false));
        Assert.Empty(Specification.Parse("F last", declared: ["last"]).WarningsOnWords(finite: true));
    }

    [Theory]
    [InlineData("H !alarm", "write G(!alarm)")]
    [InlineData("G !alarm & (alarm -> O alarm)", "write G(alarm -> O alarm)")]
    [InlineData("G(alarm -> Y alarm) & !alarm", "")]
    public void A_monitored_rule_of_the_past_alone_gets_a_warning(string rule, string ending)
    {
        var reader = new TraceReader(new StringReader("alarm\n0\n"), "t.csv", Specification.Parse(rule));
        Assert.Equal(ending == "" ? 0 : 1, reader.Warnings.Count);
        Assert.EndsWith(ending, string.Concat(reader.Warnings));
    }

    [Theory]
    [InlineData("& F bank G i park X cafe", "F bank & G(park -> X cafe)")]
    [InlineData("e ^ t f V !p0 U \"i\" GFp1", "(true xor false) <-> (!p0 R (i U G F p1))")]
    [InlineData("&& a W b c M a F[..2s] {x > 1}", "(a & (b W c)) & (a M F[0..2s] x > 1)")]
    public void Prefix_notation_has_its_reading(string prefix, string infix) =>
        Assert.Equal(Formula.Parse(infix), Specification.ParsePrefix(prefix).Rules[0].Formula);

    [Theory]
    [InlineData(
        "a U b",
        "never { T0_init: do :: atomic { ((b)) -> assert(!((b))) } :: ((a)) -> goto T0_init od; accept_all: skip }"
    )]
    [InlineData("G \"Fp\"", "/* x */ never n {\naccept_init:\nT0_init:\n do\n :: (Fp)\n od;\n}")]
    [InlineData(
        "F(\"x > 3\" & !b)",
        "never { T0: if :: (1) -> goto T0 :: ((x > 3) && !b || false) -> goto accept_all fi; accept_all: skip }"
    )]
    [InlineData("false", "never { T0_init: false; }")]
    public void A_never_claim_stands_for_the_words_that_it_accepts(string formula, string claim) =>
        Assert.Null(Checks.FindDifference(Specification.Parse(formula), Specification.Parse(claim)));

    [Theory]
    [InlineData("G(\"wet floor\" -> F do)")]
    [InlineData("a U (b & X G !a) | G F c")]
    [InlineData("a & !a")]
    public void A_never_claim_is_read_back(string formula)
    {
        var rules = Specification.Parse(formula);
        Assert.Null(Checks.FindDifference(rules, Specification.Parse(rules.ToRule().ToBuchi().ToNeverClaim())));
    }

    [Theory]
    [InlineData("never { T0: if :: a -> goto T1 fi }", "formula:1:29: there is no label 'T1'")]
    [InlineData("never { T0: if :: else -> goto T0 fi }", "formula:1:19: 'else' cannot be read")]
    [InlineData("never { T0: if :: a -> goto T0 }", "formula:1:32: expected")]
    public void A_broken_never_claim_is_an_error_with_its_place(string claim, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Specification.Parse(claim)).Message);

    [Theory]
    [InlineData("G(a -> X b) & G F a", false, true)]
    [InlineData("F G a & G F !a | G WX false", true, false)]
    public void Finite_and_infinite_words_differ(string formula, bool finite, bool infinite)
    {
        var rules = Specification.Parse(formula);
        Assert.Equal(
            (finite, infinite),
            (Checks.FindSatisfying(rules, finite: true) is not null, Checks.FindSatisfying(rules) is not null)
        );
    }

    [Fact]
    public void Check_gives_a_finite_word_that_tells_formulas_apart()
    {
        Outcome outcome = Shell.Ltlplan(
            "check",
            "--finite",
            "--syntax",
            "prefix",
            "-f",
            "G i a X b",
            "--equivalent",
            "G i a WX b"
        );
        Assert.Equal((1, "equivalent: no, see {a}"), (outcome.Status, outcome.Output.Trim()));
    }

    [Theory]
    [InlineData("X g | X X g | X X X g | X[4] g | X[5] g | X[6] g | X[7] g | X[8] g | X[9] g")]
    [InlineData("X(g | X(g | X(g | F[1..6] g)))")]
    [InlineData("!(WX !g & WX WX !g & G[3..9] !g)")]
    [InlineData("WX(g | WX(g | WX(g | WX(g | WX(g | WX(g | WX(g | WX(g | WX g))))))))")]
    public void A_deadline_that_is_spelled_out_costs_no_more_than_one_with_bounds(string deadline)
    {
        Rule rule = Specification.Parse($"G(a -> {deadline})", limits: new Limits(maxStates: 60)).ToRule();
        Assert.Equal(10, rule.ToMonitor().StateCount);
        Assert.InRange(rule.ToFinite().StateCount, 10, 20);
    }

    [Fact]
    public void Three_arbiters_fit_the_default_limits()
    {
        static string Arbiter(int i) =>
            $"(G(stop{i} -> X go{i}) -> (G(ask{i} -> (X give{i} | X X give{i} | X X X give{i}))"
            + $" & G(give{i} -> X !give{i}) & G(stop{i} -> X(!give{i} U go{i}))))";

        Rule rule = Specification.Parse(string.Join(" & ", Enumerable.Range(1, 3).Select(Arbiter))).ToRule();
        Assert.Equal(3376, rule.ToFinite().StateCount);
    }

    [Fact]
    public void Printing_is_held_to_the_limit_on_work()
    {
        string parity = string.Join(" xor ", Enumerable.Range(0, 12).Select(i => $"p{i}"));
        BuchiAutomaton automaton = Specification
            .Parse($"G({parity})", limits: new Limits(maxEdges: 200))
            .ToRule()
            .ToBuchi();
        Assert.Contains(
            "more work than is allowed by the limit of 200 edges",
            Assert.Throws<InputException>(automaton.ToHoa).Message
        );
    }
}
