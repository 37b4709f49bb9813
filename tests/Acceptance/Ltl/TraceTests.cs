using System.Text;
using LtlPlan.Automata;

namespace LtlPlan.Acceptance.Logic;

public class TraceTests
{
    [Theory]
    [InlineData("a,b\n1,0\n0,1\n")]
    [InlineData("b , a \r\n\r\n0 , 1\u00A0\r\n  \r\n1,0")]
    [InlineData("a,b\r1.0,0.0\r0.000e+00,1.000e+00\r")]
    [InlineData("Run 1, 5\" wheels\n\ntime;a;b\n0,5;1,0;0,0\n1,5;0,0;1,0\n;;\n")]
    [InlineData("sep=;\na;b;\nyes;No;\nno;YES;\n")]
    [InlineData("a\tnote, if any\tb\nTRUE\t\tfalse\nFALSE\tx,y\tTrue\n")]
    [InlineData(",\"a\",\"note\",\"b\"\n0,\"1\",\"two\n\"\"lines\"\", here\",\"0\"\n1, \"0\",,\"1\"\n")]
    [InlineData("# a,b\n1,0\n0,1\n")]
    [InlineData("# columns: time,a,b\ntime,a,b\n0,1,0\n1,0,1\n")]
    [InlineData("a\tb\tmessage\n1\t0\t{\"k\":\"x,\"}\n0\t1\tok\n")]
    [InlineData("a,b,note\n1,0,x,\n0,1,,\n")]
    [InlineData("a,b\n1,0,\n0,1\n")]
    [InlineData("A,B\n1,0\n0,1\n")]
    [InlineData("A,a,B\n0,1,0\n1,0,1\n")]
    [InlineData("{\"a\": true, \"b\": false, \"k\": \"x,\"}\r\n\r\n{\"b\": 1, \"a\": \"no\", \"k\": NaN}")]
    [InlineData("{\"run\": 7}\na,b\n1,0\n0,1\n")]
    public void Spellings_of_a_trace_give_the_same_letters(string text)
    {
        var reader = new TraceReader(new StringReader(text), "t.csv", Specification.Parse("a U b"));
        var letters = new List<bool[]>();
        while (reader.Read())
        {
            letters.Add(reader.Letter.ToArray());
        }

        Assert.Equal(
            [
                [true, false],
                [false, true],
            ],
            letters
        );
    }

    [Theory]
    [InlineData("a,b\n1,0\n1,\n", "t.csv:3: step 1: 'b' is empty")]
    [InlineData("a,b\r\n\r\n2,0\r\n", "t.csv:3: step 0: 'a' is '2'")]
    [InlineData("a,b\nNaN,0\n", "t.csv:2: step 0: 'a' is 'NaN'")]
    [InlineData("a,b\n1,0\n,\n1,0\n", "t.csv:3: step 1: every cell is empty")]
    [InlineData("a,b\n1\n", "t.csv:2: step 0: the row ends before the column 'b'")]
    [InlineData("a,b\n1,0,0,0\n", "t.csv:2: step 0: the row has more cells")]
    [InlineData("a,b,a\n1,0,1\n", "t.csv:1: more than one column is named 'a'")]
    [InlineData("a,b\n1,\"0\n1,0\n", "t.csv:2: a quote is not closed")]
    [InlineData("Title\na,c\n1,0\n", "'b'; the known names are a, c (with the columns named at t.csv:2)")]
    [InlineData("Run 7,Monday,robot A,site C\ntime,a,c\n0,1,0\n", "c (with the columns named at t.csv:2)")]
    [InlineData("A,A,b\n1,0,1\n", "unknown proposition 'a'; did you mean 'A'?")]
    [InlineData("{\"a\":1,\"b\":0}\n{\"a\":1}\n", "t.csv:2: step 1: the object has no 'b'")]
    [InlineData("{\"a\":1}\n{\"a\":1,\"b\":0}\n", "'b'; the known names are a (with the columns named at t.csv:1)")]
    [InlineData("{\"a\":1,\"b\":null}\n", "t.csv:1: step 0: 'b' is empty")]
    [InlineData("{\"a\":1,\"b\":0}\n{\"a\":1,\"b\n", "t.csv:2: step 1: the line is not one whole JSON object")]
    [InlineData("{\"a\":1,\"b\n{\"a\":1,\"b\":0}\n", "t.csv:1: the line is not one whole JSON object")]
    [InlineData("time,a,b,note\n0,0,1,0,\n", "t.csv:2: step 0: the row has more cells")]
    [InlineData("time,a,b,note,\n0,0,1,\n0,1,0,1,\n", "t.csv:3: step 1: the row has 5 cells, and the first row has 4")]
    [InlineData("# a b\n1 0\n", "t.csv:1: the columns are separated by spaces")]
    [InlineData("1,0\n0,1\n", "t.csv:1: the trace has no header")]
    [InlineData("[\n{\"a\":1,\"b\":0},\n{\"a\":1,\"b\":0}\n]", "t.csv: this is a JSON array")]
    [InlineData("\n", "t.csv: the trace is empty")]
    public void A_doubtful_trace_is_an_error_with_its_row(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Monitor("G(a -> F b)", text)).Message);

    [Theory]
    [InlineData("G(a -> X !a)", false, Verdict.Violated, 2L)]
    [InlineData("F b", false, Verdict.Satisfied, 3L)]
    [InlineData("G(a -> F b)", false, Verdict.Inconclusive, null)]
    [InlineData("G(a -> X X false)", false, Verdict.Violated, 1L)]
    [InlineData("F a & G !a", false, Verdict.Violated, 0L)]
    [InlineData("G(b -> Y a) & G(b -> X b)", true, Verdict.Violated, 3L)]
    [InlineData("G(a -> F b)", true, Verdict.Satisfied, 3L)]
    [InlineData("F a", true, Verdict.Satisfied, 1L)]
    [InlineData("F a & F b & G(b -> O a)", false, Verdict.Satisfied, 3L)]
    [InlineData("F a & G(a | !a)", false, Verdict.Satisfied, 1L)]
    public void The_verdict_comes_at_the_earliest_step(string rules, bool finite, Verdict verdict, long? step)
    {
        RuleMonitor monitor = Monitor(rules, "a,b\n0,0\n1,0\n1,0\n0,1\n", finite);
        Assert.Equal((verdict, step), (monitor.Verdict, monitor.DecidingStep));
    }

    [Fact]
    public void Rules_stay_open_when_another_ends_a_finite_trace_early() =>
        Assert.Equal(
            [Verdict.Violated, Verdict.Inconclusive, Verdict.Inconclusive],
            Monitor("G !x\nF goal\nG !y", "x,goal,y\n0,0,0\n1,0,0\n0,1,1\n", finite: true).Verdicts
        );

    [Fact]
    public void A_broken_formula_is_not_blamed_on_the_header() =>
        Assert.DoesNotContain(
            "t.csv",
            Assert
                .Throws<InputException>(() =>
                    new TraceReader(new StringReader("a\n1\n"), "t.csv", names =>
                        Specification.Parse("G (a", "f", names)
                    )
                )
                .Message
        );

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Every_encoding_gives_the_same_text(int codePage, bool marked)
    {
        string text = "“Tür”\u00A0€" + new string('x', 70_000) + "é\u00A0café";
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        using var scratch = new Scratch();
        File.WriteAllBytes(
            scratch["règles.LTL"],
            [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]
        );
        Assert.Equal(text, TextFile.Read(scratch["règles.LTL"], 1 << 20));
    }

    [Fact]
    public void Forty_rules_over_sixty_propositions_read_and_step_without_allocating()
    {
        var rules = Specification.Parse(
            string.Join('\n', Enumerable.Range(0, 40).Select(i => $"G(p{i} -> F[0..3] (p{i + 20} & !p{i}))"))
        );
        string Row(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, 60).Select(cell)) + "\n";
        string round = string.Concat(Enumerable.Range(0, 3).Select(part => Row(i => i / 20 == part ? "1" : "0")));
        var text = new StringReader(Row(i => $"p{i}") + string.Concat(Enumerable.Repeat(round, 10_000)));
        var reader = new TraceReader(text, "t.csv", rules);
        var monitor = new RuleMonitor(rules);

        long before = GC.GetAllocatedBytesForCurrentThread();
        while (reader.Read())
        {
            monitor.Step(reader.Letter);
        }

        // Less than a byte a step leaves room only for what the runtime sets up once.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 29_999);
        Assert.Equal((60, 30_000, Verdict.Inconclusive), (monitor.Propositions.Count, monitor.Steps, monitor.Verdict));
    }

    private static RuleMonitor Monitor(string rules, string trace, bool finite = false) =>
        new TraceReader(new StringReader(trace), "t.csv", Specification.Parse(rules)).Monitor(finite);
}
