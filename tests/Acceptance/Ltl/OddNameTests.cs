using LtlPlan.Automata;

namespace LtlPlan.Acceptance.Logic;

public class OddNameTests
{
    private const string Formula = """G("<script>" -> X "a\"b")""";

    [Fact]
    public void Names_stay_text_in_hoa_and_dot()
    {
        using var scratch = new Scratch();
        string hoa = Shell.Ltlplan("translate", "-f", Formula).Output;
        Assert.Equal(["<script>", "a\"b"], Specification.Load(scratch.Write("odd.hoa", hoa)).Propositions);

        // Outside its quoted strings, the graph has no trace of either name.
        string dot = Shell.Ltlplan("translate", "-f", Formula, "--format", "dot").Output;
        string bare = System.Text.RegularExpressions.Regex.Replace(dot, """ "(\\.|[^"\\])*" """.Trim(), "");
        Assert.Contains("<script>", dot);
        Assert.DoesNotMatch("script|\"|\\\\", bare);
    }
}
