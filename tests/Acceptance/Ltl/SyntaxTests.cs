using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Acceptance.Logic;

public class SyntaxTests
{
    [Theory]
    [InlineData("[](a -> <>b) && (c V d) || e", "(G(a -> F b) & (c R d)) | e")]
    [InlineData("□(a ⇒ ◇b) ∧ ◊○¬c ∨ (⊤ ⇔ ⊥)", "(G(a -> F b) & F X !c) | (true <-> false)")]
    [InlineData("always (a implies eventually b or not c and next d until e)", "G(a -> (F b | (!c & (X d U e))))")]
    [InlineData("a -> b <-> c xor d | e & f U g", "a -> (b <-> (c xor (d | (e & (f U g)))))")]
    [InlineData("a U b R c S d", "a U (b R (c S d))")]
    [InlineData("a xor b xor c", "(a xor b) xor c")]
    [InlineData("!a U Gb", "!a U G b")]
    [InlineData("GFa & Fp0 & XX!b & GF[1:2]c", "G F a & F p0 & X X !b & G F[1..2] c")]
    [InlineData("Goal | Free | DrivableSurface | Fab | FA", "Goal | Free | DrivableSurface | Fab | FA")]
    [InlineData("X[!]a & WX b & X[3]c & G[2..]d & F[0,4]e", "X a & WX b & X[3] c & G[2..] d & F[0..4] e")]
    [InlineData("G[]a & F <>b", "G G a & F F b")]
    [InlineData("Y a S O H b", "Y a S O H b")]
    [InlineData("G\u00A0(“wet floor”\u200B → ‘Fp’) # why", "G(\"wet floor\" -> \"Fp\")")]
    [InlineData("TRUE & 0 & Tür", "true & false & Tür")]
    [InlineData("G[..3]a U[1..2] O[2..] H[3] b S[,4] c", "G[0..3] a U[1..2] (O[2..] H[3] b S[0..4] c)")]
    [InlineData("F[500ms..2s] G[1..1.5 min] O[2s..] a", "F[0.5..2s] G[60..90s] O[2s..] a")]
    [InlineData("!x>3 U x<-1.5<->2<=y", "(!(x > 3) U (x < -1.5)) <-> (2 <= y)")]
    [InlineData("a<=>b=>Fx!=1e3 & F=y & \"x > 3\"", "a <-> (b -> (F(x != 1000) & (\"F\" == y) & \"x > 3\"))")]
    [InlineData("m == 'run' | {x>3} | {(a-b)*2+-c>=abs(d)}", "(m == \"run\") | (x > 3) | {(a - b) * 2 + -c >= abs(d)}")]
    public void Spellings_have_their_reading(string typed, string reading) =>
        Assert.Equal(reading, Formula.Parse(typed).ToString());

    [Theory]
    [InlineData("G Fp", "G \"Fp\"")]
    [InlineData("GFp", "G \"Fp\"")]
    [InlineData("Fq", "F q")]
    [InlineData("X X & F S", "X \"X\" & F \"S\"")]
    [InlineData("next U Tu\u0308r", "\"next\" U Tür")]
    public void A_declared_name_wins(string typed, string reading) =>
        Assert.Equal(reading, Formula.Parse(typed, ["Fp", "q", "X", "S", "next", "Tür"]).ToString());

    [Theory]
    [InlineData("G(a -> ", "rules.ltl:1:8: expected a proposition, a prefix operator or '(' but found the end")]
    [InlineData("a\n\nr: (a b)", "rules.ltl:3:7: expected an operator or ')' but found 'b)'")]
    [InlineData("F[3..1] a", "rules.ltl:1:3: the range 3..1 is empty")]
    [InlineData("G !dokc", "rules.ltl:1:4: unknown proposition 'dokc'; did you mean 'dock'?")]
    [InlineData("Fdock", "rules.ltl:1:1: unknown proposition 'Fdock'; did you mean 'F dock'?")]
    [InlineData("r: a\nr: b", "rules.ltl:2:1: the name 'r' is already used on line 1")]
    [InlineData("r (priority 0): a", "rules.ltl:1:1: expected '(priority N)' with N from 1 but found '(priority 0)'")]
    [InlineData("G !a:1", "rules.ltl:1:5: expected an operator but found ':1'")]
    [InlineData("# nothing", "rules.ltl:1:1: there is no rule")]
    [InlineData("F loaded", "rules.ltl:1:3: unknown proposition 'loaded'; the known names are a, b, dock")]
    [InlineData("F dok > 1", "rules.ltl:1:3: unknown signal 'dok' in the comparison 'dok > 1'; did you mean 'dock'?")]
    [InlineData("F[0..1.5] a", "rules.ltl:1:6: 1.5 is no whole number of steps; for time, add ms, s or min")]
    [InlineData("F[2s..500ms] a", "rules.ltl:1:3: the range 2..0.5s is empty")]
    [InlineData("F[0 to 2 h] a", "rules.ltl:1:10: the unit of a bound is ms, s or min, not 'h'")]
    [InlineData("X[1s] a", "rules.ltl:1:3: X counts steps; for time, use F or G")]
    public void Errors_name_the_place_and_the_cause(string text, string message) =>
        Assert.Equal(
            message,
            Assert.Throws<InputException>(() => Specification.Parse(text, "rules.ltl", ["a", "b", "dock"])).Message
        );

    [Fact]
    public void A_rule_file_gives_names_priorities_and_texts()
    {
        var rules = Specification.Parse(
            "# comment\r\nsafe: G !a # why\r\n\r\none lane (priority 2): G(b -> X !b) \r\nF[0:2] \"c:#\""
        );
        Assert.Equal(
            [("safe", null, "G !a"), ("one lane", 2, "G(b -> X !b)"), ("F[0:2] \"c:#\"", (int?)null, "F[0:2] \"c:#\"")],
            rules.Rules.Select(rule => (rule.Name, rule.Priority, rule.Text))
        );
        Assert.Equal(rules.ToString(), Specification.Parse(rules.ToString()).ToString());
        Assert.Equal(
            "formula:4:26: unknown proposition 'b'; did you mean 'B'?",
            Assert.Throws<InputException>(() => rules.RequireKnown(["a", "B"])).Message
        );
    }
}
