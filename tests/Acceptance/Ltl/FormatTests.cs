using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Acceptance.Logic;

public class FormatTests
{
    private const string Start = "HOA: v1 States: 2 Start: 0 AP: 1 \"a\" ";

    [FactNeeding("spin", "gcc")]
    public void Spin_accepts_never_claims_and_finds_the_runs_they_describe()
    {
        // The model's only run alternates a and has nothing else true.
        const string Model = "bool a, b, p_do, p_x____y; active proctype flip() { do :: a = !a od }\n";
        (string Formula, bool Found)[] cases =
        [
            ("GF a & GF !a", true),
            ("FG a", false),
            ("F a", true),
            ("true", true),
            ("a & !a", false),
            ("G(a -> X a | b)", false),
            ("G !do & G(\"x */ y\" -> a)", true),
        ];
        using var scratch = new Scratch();
        Rule[] rules = [.. cases.Select(test => Specification.Parse(test.Formula).ToRule())];
        string claims = string.Concat(
            rules
                .Select(rule => rule.ToBuchi().ToNeverClaim())
                .Concat(rules.Select(rule => rule.ToMonitor().ToNeverClaim()))
        );
        scratch.Write("model.pml", Model + claims);

        Outcome spin = Shell.Run("spin", ["-a", "model.pml"], folder: scratch.Folder);
        Assert.True(spin.Status == 0, spin.Output);
        Assert.Equal(0, Shell.Run("gcc", ["-DNOREDUCE", "-o", "pan", "pan.c"], folder: scratch.Folder).Status);
        Assert.All(cases, (test, i) =>
            Assert.Contains(
                test.Found ? "errors: 1" : "errors: 0",
                Shell.Run(scratch["pan"], ["-a", "-w10", "-N", $"never_{i}"], folder: scratch.Folder).Output
            )
        );
    }

    [Fact]
    public void Names_stay_text()
    {
        const string Name = "<b>&lt;\"\\N";
        BuchiAutomaton automaton = new Rule("r", Formula.Proposition(Name)).ToBuchi();
        Assert.Equal([Name], Specification.Parse(automaton.ToHoa()).Propositions);
        Assert.Contains("""[label="\"<b>&amp;lt;\\\"\\\\N\""];""", automaton.ToDot());
    }

    [Theory]
    [InlineData("Acceptance: 0 t --BODY-- State: 0 [0] 0 --END--", "G a")]
    [InlineData("Acceptance: 0 f --BODY-- State: 0 [t] 0 --END--", "false")]
    [InlineData("Start: 1 Acceptance: 1 Inf(0) --BODY-- State: [0] 0 {0} 0 1 State: [!0] 1 0 1 --END--", "GF a")]
    [InlineData(
        "Alias: @no !0 Acceptance: 3 Inf(2) --BODY-- State: 0 [t] 0 {0} [t] 1 State: 1 [@no] 1 {2} --END--",
        "FG !a"
    )]
    public void HOA_means_its_formula(string rest, string formula) =>
        Assert.Null(Checks.FindDifference(Specification.Parse(Start + rest), Specification.Parse(formula)));

    [Theory]
    [InlineData("Acceptance: 2 Fin(0) & Inf(1) --BODY-- --END--", "1:52: only Büchi and generalised Büchi")]
    [InlineData("Acceptance: 2 Inf(0) | Inf(1) --BODY-- --END--", "only Büchi and generalised Büchi")]
    [InlineData("Acceptance: 0 t --BODY-- State: 0 [t] 0&1 --END--", "alternating automata")]
    [InlineData("Acceptance: 0 t --BODY-- State: 0 [1] 0 --END--", "there is no proposition 1")]
    [InlineData("Acceptance: 0 t --BODY-- State: 0 [0] 2 --END--", "there is no state 2")]
    [InlineData("Acceptance: 0 t --BODY-- State: 0 0 --END--", "needs a label on every edge")]
    [InlineData("Acceptance: 0 t --BODY-- State: 0 [0] 0", "but the file ends")]
    public void Other_HOA_is_refused_with_the_cause(string rest, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Specification.Parse(Start + rest)).Message);

    [Fact]
    public void A_rule_file_can_refer_to_an_automaton()
    {
        using var scratch = new Scratch();
        scratch.Write("once.hoa", Specification.Parse("G(a -> X !a)").ToRule().ToMonitor().ToHoa());
        Specification rules = Specification.Load(
            scratch.Write("rules.ltl", "once (priority 1): @once.hoa\nF(a & X a)")
        );
        Assert.True(rules.ToRule().ToGeneralized().IsEmpty);

        FiniteAutomaton finite = rules.Rules[0].ToFinite();
        int afterOne = finite.Step(finite.Initial, 1UL);
        Assert.Equal(
            (false, true, -1),
            (finite.IsAccepting(finite.Initial), finite.IsAccepting(afterOne), finite.Step(afterOne, 1UL))
        );
    }
}
