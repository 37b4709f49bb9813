namespace LtlPlan.Acceptance.Logic;

public class CommandTests
{
    [Fact]
    public void Translate_prints_one_automaton_per_line()
    {
        Outcome outcome = Shell.Run(
            "dotnet",
            [Shell.Tool, "translate", "-F", "-", "--kind", "monitor"],
            "G !a\n\nF b\n"
        );
        Assert.Equal(
            """
            HOA: v1
            name: "G !a"
            States: 1
            Start: 0
            AP: 1 "a"
            acc-name: all
            Acceptance: 0 t
            properties: trans-labels explicit-labels state-acc deterministic
            --BODY--
            State: 0
            [!0] 0
            --END--
            HOA: v1
            name: "F b"
            """,
            string.Join('\n', outcome.Output.Split('\n')[..14])
        );
    }

    [Fact]
    public void Monitor_names_the_rule_and_the_step()
    {
        using var scratch = new Scratch();
        string rules = scratch.Write("rules.ltl", "dry: G !Fp\none_lane: G(split -> X !split)\n");
        Outcome outcome = Shell.Run(
            "dotnet",
            [Shell.Tool, "monitor", "--spec", rules, "--json"],
            "Fp,split\n0,1\n0,1\n1,1\n"
        );
        Assert.Equal(1, outcome.Status);
        Assert.StartsWith("""{"verdict":"violated","step":1,"rule":"one_lane",""", outcome.Output);
    }

    [Fact]
    public void Check_names_the_rules_that_conflict()
    {
        Outcome outcome = Shell.Ltlplan(
            "check",
            "-f",
            "dry: G !wet\nhome: F dock\nfar: GF b\nford: !dock U wet",
            "--json"
        );
        Assert.Equal(1, outcome.Status);
        Assert.Equal("""[["dry","ford"]]""", outcome.Json.GetProperty("conflicts").ToString());
        Assert.Equal("co-safety", outcome.Json.GetProperty("rules")[1].GetProperty("class").GetString());
    }

    [Fact]
    public void Check_gives_a_word_that_tells_formulas_apart()
    {
        Outcome outcome = Shell.Ltlplan("check", "-f", "a U b", "--equivalent", "a W b");
        Assert.Equal((1, "equivalent: no, see repeat {a}"), (outcome.Status, outcome.Output.Trim()));
    }

    [Fact]
    public void Parse_shows_the_reading() =>
        Assert.Equal("((a) U (b)) & (G(F(c)))", Shell.Ltlplan("parse", "-f", "a U b & GFc").Output.Trim());

    [Fact]
    public void A_name_that_may_be_an_operator_and_a_name_gets_a_warning()
    {
        Outcome outcome = Shell.Ltlplan("parse", "-f", "Gsafe & F !safe & Goal");
        Assert.Equal(0, outcome.Status);
        Assert.Contains("write 'G safe'", Assert.Single(outcome.Error.Trim().Split('\n')));
    }

    [FactNeeding("bash", "/dev/full")]
    public void Output_to_a_full_disk_gives_one_line_and_status_2()
    {
        Outcome outcome = Shell.Run("bash", ["-c", "dotnet \"$0\" parse -f a >/dev/full", Shell.Tool]);
        Assert.Equal(2, outcome.Status);
        Assert.StartsWith("ltlplan: cannot write the output", Assert.Single(outcome.Error.Trim().Split('\n')));
    }

    [Theory]
    [InlineData("formula:1:4: expected", "translate", "-f", "a &")]
    [InlineData("give either a formula", "translate")]
    [InlineData("missing.csv: no such file", "monitor", "-f", "G a", "missing.csv")]
    [InlineData(
        "formula:1:1: the automaton grows past the limit of 3 states",
        "translate",
        "-f",
        "XXXXa",
        "--max-states",
        "3"
    )]
    public void Bad_input_gives_one_line_and_status_2(string message, params string[] arguments)
    {
        Outcome outcome = Shell.Ltlplan(arguments);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.StartsWith($"ltlplan: {message}", Assert.Single(outcome.Error.Trim().Split('\n')));
    }
}
