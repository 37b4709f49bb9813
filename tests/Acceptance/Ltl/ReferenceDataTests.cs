using System.Globalization;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Testing;
using Xunit.Abstractions;

namespace LtlPlan.Acceptance.Logic;

/// <summary>Holds the translation to the answers of Spot and ltl2ba in the public test data.</summary>
public class ReferenceDataTests(ITestOutputHelper output)
{
    [SharedFact]
    public void Every_formula_parses_to_its_parenthesised_reading()
    {
        Assert.All(Rows("formulas.tsv"), row => Assert.Equal(row[2], Formula.Parse(row[1]).ToParenthesizedString()));
    }

    [SharedFact]
    public void Automata_give_every_verdict_on_infinite_words()
    {
        Assert.All(RowsWithRules("infinite-words.tsv"), test =>
        {
            var (prefix, cycle) = (Words.Parse(test.Row[1]), Words.Parse(test.Row[2]));
            bool satisfied = bool.Parse(test.Row[3]);
            Assert.Equal(satisfied, Semantics.HoldsOnLasso(test.Rule.Formula!, prefix, cycle));
            Assert.Equal(satisfied, Runs.AcceptsLasso(test.Rule.ToGeneralized(), prefix, cycle));
            Assert.Equal(satisfied, Runs.AcceptsLasso(test.Rule.ToBuchi(), prefix, cycle));
        });
    }

    [SharedFact]
    public void Monitors_give_both_verdicts_on_every_prefix()
    {
        Assert.All(RowsWithRules("prefixes.tsv"), test =>
        {
            var word = Words.Parse(test.Row[1]);
            Verdict Judge(bool finite)
            {
                var monitor = new RuleMonitor(new Specification([test.Rule]), finite);
                Array.ForEach(word, letter => monitor.Step(Runs.Encode(monitor.Propositions, letter)));
                return monitor.Finish();
            }

            Assert.Equal(Enum.Parse<Verdict>(test.Row[2], ignoreCase: true), Judge(finite: false));
            Assert.Equal(bool.Parse(test.Row[3]) ? Verdict.Satisfied : Verdict.Violated, Judge(finite: true));
            Assert.Equal(bool.Parse(test.Row[3]), Semantics.HoldsOnTrace(test.Rule.Formula!, word));
        });
    }

    [SharedFact]
    public void Buchi_automata_have_at_most_1228_states_in_all()
    {
        int states = Rows("formulas.tsv").Sum(row => RuleOf(row[1]).ToBuchi().StateCount);
        output.WriteLine($"{states} states");
        Assert.InRange(states, 1, 1228);
    }

    [SharedFact]
    public void Each_monitor_is_as_small_as_Spots()
    {
        // Spot gives an unsatisfiable formula one state without edges.
        Assert.All(Rows("formulas.tsv"), row =>
            Assert.Equal(Number(row[5]), Math.Max(1, RuleOf(row[1]).ToMonitor().StateCount))
        );
    }

    [SharedFact]
    public void Safety_and_co_safety_are_classified_as_by_Spot()
    {
        Assert.All(Rows("formulas.tsv"), row =>
        {
            Rule rule = RuleOf(row[1]);
            Assert.Equal(
                (row[3].Contains("safety"), row[3].Contains("guarantee")),
                (rule.IsSafety(), rule.IsCoSafety())
            );
        });
    }

    [SharedFact]
    public void Large_specifications_have_at_most_Spots_states_plus_a_quarter()
    {
        Assert.All(Rows("scaling.tsv"), row =>
            Assert.InRange(RuleOf(row[1]).ToBuchi().StateCount, 1, Number(row[2]) * 5 / 4)
        );
    }

    [SharedFact]
    public void Every_HOA_spelling_is_equivalent_to_its_formula()
    {
        string[] files = Directory.GetFiles(SharedData.File("ltl/hoa"));
        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            Specification loaded = Specification.Load(file);
            Assert.Null(
                Checks.FindDifference(loaded, Specification.Parse("G(request -> F grant) & GF charge & G!obstacle"))
            );
            Assert.NotNull(Checks.FindDifference(loaded, Specification.Parse("GF charge & G!obstacle")));
        });
    }

    private static int Number(string cell) => int.Parse(cell, CultureInfo.InvariantCulture);

    private static Rule RuleOf(string formula) => Specification.Parse(formula).ToRule();

    private static string[][] Rows(string name)
    {
        string[][] rows = [.. File.ReadLines(SharedData.File($"ltl/{name}")).Skip(1).Select(line => line.Split('\t'))];
        Assert.NotEmpty(rows);
        return rows;
    }

    private static IEnumerable<(string[] Row, Rule Rule)> RowsWithRules(string name) =>
        from row in Rows(name)
        group row by row[0] into rows
        let rule = RuleOf(rows.Key)
        from row in rows
        select (row, rule);
}
