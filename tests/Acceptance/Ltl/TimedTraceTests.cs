using System.Globalization;
using System.Text.Json;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Reports;

namespace LtlPlan.Acceptance.Logic;

/// <summary>Rules with numbers and seconds, on traces.</summary>
public class TimedTraceTests
{
    private const string Braking = "G(speed > 2 -> F[0..2s] brake >= 0.5)";

    [Fact]
    public void The_readme_example_lists_its_violation_and_writes_the_truth_and_the_page()
    {
        using var scratch = new Scratch();
        Outcome outcome = Shell.Ltlplan([
            "monitor",
            "-f",
            Braking,
            "examples/Traces/log.csv",
            "--all",
            "--json",
            "--truth",
            scratch["t.csv"],
            "--report",
            scratch["r.html"],
        ]);
        JsonElement violation = Assert.Single(outcome.Json.GetProperty("violations").EnumerateArray());
        double Time(string row) => violation.GetProperty(row).GetProperty("time").GetDouble();

        Assert.Equal((1, 22), (outcome.Status, outcome.Json.GetProperty("step").GetInt32()));
        Assert.Equal("""{"speed":3.2,"brake":0}""", outcome.Json.GetProperty("values").ToString());
        Assert.Equal((3.25, 4, 5.5), (Time("first"), Time("last"), Time("decided")));
        Assert.Equal(["12,3,1", "13,3.25,0"], File.ReadAllLines(scratch["t.csv"])[13..15]);
        Assert.Contains("step 13 (3.25 s): speed = 2.2, brake = 0", File.ReadAllText(scratch["r.html"]));
    }

    [Theory]
    [InlineData("time", null, "0.1", "0.3", "0.4")]
    [InlineData("T", null, "-0,2", "\"0\"", "1e-1")]
    [InlineData("stamp", "ns", "1700000000100000001", "1700000000300000001", "1700000000300000002")]
    [InlineData("timestamp", "ms", "100", "300", "300.5")]
    [InlineData("time", null, "0.1", "0.3", "0.30000000000000004")]
    [InlineData("time", null, "2024-12-31T23:59:59.9Z", "2025-01-01T01:00:00,1+01:00", "2025-01-01 00:00:00.100000001")]
    [InlineData("time", null, "2024/03/01 10:00:00", "2024/03/01 10:00:00.2", "2024/03/02 00:00")]
    [InlineData("time", null, "09:59:59.9", "10:00:00.1", "10:00:01")]
    public void Times_are_exact_however_they_are_written(
        string column,
        string? unit,
        string start,
        string due,
        string late
    )
    {
        Verdict Judge(string time) =>
            Read("F[0..0.2s] a", $"{column};a\n{start};0\n{time};1\n", new TraceClock(unit: unit)).Monitor().Verdict;

        Assert.Equal((Verdict.Satisfied, Verdict.Violated), (Judge(due), Judge(late)));
    }

    [Theory]
    [InlineData("time,x\n1,0\n0.5,0\n", "t.csv:3: step 1: time runs backwards, from 1 s to 0.5 s")]
    [InlineData("time,x\n1,0\n,0\n", "t.csv:3: step 1: 'time' is empty")]
    [InlineData("time,x\nNaN,0\n", "t.csv:2: step 0: 'time' is 'NaN'")]
    [InlineData("time,x\n01/02/2024 10:00:00,0\n", "write seconds or an ISO date")]
    [InlineData("time,x\n1700000000000,0\n", "too large a time; state its unit")]
    [InlineData("time,x\n0,1\n1,\n", "t.csv:3: step 1: 'x' is empty")]
    [InlineData("time,x\n0,nan\n", "t.csv:2: step 0: 'x' is 'nan'")]
    [InlineData("time,x\n0,-1\n", "t.csv:2: step 0: a side of '{sqrt(x) < 9}' is not a number")]
    [InlineData("time,x\n0,\"1,250\"\n", "'x' is '1,250', whose mark may part thousands")]
    [InlineData("time;x\n0,5;1.250\n", "'x' is '1.250', whose mark may part thousands")]
    [InlineData("seconds,x\n0,1\n", "t.csv:1: times are needed, but no column is named time, t, timestamp or stamp")]
    public void A_doubtful_time_or_number_is_an_error_with_its_line(string trace, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Read("G F[0..9s] {sqrt(x) < 9}", trace).Monitor()).Message
        );

    [Fact]
    public void A_rule_without_seconds_shows_the_time_but_does_not_need_it()
    {
        const string Trace = "time,mode,x\nsoon,\"a \"\"b\"\"\",inf\n2024-05-01T10:00:00Z,stop,1\n";
        Assert.Equal(
            "step 1 (2024-05-01T10:00:00Z): mode = \"stop\", x = 1",
            Read("G(mode == \"a \\\"b\\\"\" & x > 0)", Trace).Monitor().DecidingRow!.ToString()
        );
    }

    [Theory]
    [InlineData("G(x > 5 -> X(x > 5 & x < 3))", false, Verdict.Violated, 1)]
    [InlineData("F(x > 5) & G(x > 1 | x < 2)", true, Verdict.Satisfied, 1)]
    [InlineData("G(x > 5 -> F[0..500] x < 0) & G(x >= 0)", false, Verdict.Violated, 1)]
    [InlineData("G(x > 5 -> F[30..100] x < 0) & G(x < 7)", false, Verdict.Violated, 3)]
    [InlineData("G(x > 0 -> F(x < 0) & F[1..1s] x > 5)", false, Verdict.Violated, 3)]
    public void A_verdict_does_not_wait_for_what_cannot_change_it(string rule, bool finite, Verdict verdict, long step)
    {
        RuleMonitor monitor = Read(rule, "t,x\n0,1\n1,6\n2,1\n3,7\n4,1\n").Monitor(finite);
        Assert.Equal((verdict, step), (monitor.Verdict, monitor.DecidingStep));
    }

    [Fact]
    public void Columns_json_lines_a_period_and_single_steps_agree()
    {
        var rules = Specification.Parse("G(pose.x > 1 -> F[0..0.2s] stop)");
        double[] times = [0.1, 0.2, 0.3, 0.4],
            xs = [2, 0, 0, 0];
        var columns = new TraceColumns().Add("pose.x", xs).Add("STOP", new bool[4]);
        string json = string.Concat(times.Zip(xs, (t, x) => JsonSerializer.Serialize(
                    new
                    {
                        t,
                        pose = new { x },
                        stop = false,
                    }
                ) + "\n"));
        var stepped = new RuleMonitor(rules);
        times.Zip(xs).ToList().ForEach(row => stepped.Step(row.First, [row.Second, 0]));

        RuleMonitor[] monitors =
        [
            stepped,
            new TraceReader(new StringReader(json), "t.jsonl", rules).Monitor(),
            new TraceReader(columns, rules, new TraceClock(period: 0.1m)).Monitor(),
            new TraceReader(columns.Add("time", times), rules).Monitor(),
        ];
        Assert.All(monitors, monitor => Assert.Equal((Verdict.Violated, 3), (monitor.Verdict, monitor.DecidingStep)));
        Assert.Throws<InputException>(() => new RuleMonitor(rules).Step(0UL));
    }

    [Fact]
    public void Memory_does_not_grow_with_the_trace()
    {
        var monitor = new RuleMonitor(
            Specification.Parse(
                "G(a -> O[300..1000] b | H[0..1000] !Y b | O[0..1s] a)\n"
                    + "G((b & F a) -> (F[0..9s] G[0..20ms] !b U[0..9s] a))"
            )
        );
        long before = 0;
        for (int row = 0; row < 300_000; row++)
        {
            before = row == 100_000 ? GC.GetAllocatedBytesForCurrentThread() : before;
            monitor.Step(row / 100.0, [row % 700 == 500 ? 1 : 0, row % 700 == 0 ? 1 : 0]);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000);
        Assert.Equal(Verdict.Inconclusive, monitor.Verdict);
    }

    [Fact]
    public void Names_and_cells_stay_text_in_the_page_and_the_truth()
    {
        Inspection inspection = Read("\"=<b>,\": G(\"<i>\" != \"x\")", "<i>\n<script>\nx\n").Inspect();
        using var truth = new StringWriter(CultureInfo.InvariantCulture);
        inspection.WriteTruth(truth);
        Assert.Equal("step,\"'=<b>,\"\n0,1\n1,0\n", truth.ToString());
        Assert.DoesNotMatch("<(b|i|script)>", Report.Of(inspection, "<b>").ToPage());
        Assert.Contains(">&lt;script&gt;</text>", Report.Of(inspection).ToPicture().ToSvg());
    }

    [Theory]
    [InlineData("G(a -> F[0..2s] b)", "'F[0..2s] b' measures time")]
    [InlineData("G(a > 3)", "the comparison 'a > 3' cannot be used here")]
    public void What_a_search_cannot_serve_is_refused_by_name(string rule, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                {
                    var rules = Specification.Parse(rule);
                    rules.RequireKnown(["a", "b", "a > 3"]);
                    rules.Rules[0].ToMonitor();
                })
                .Message
        );

    [Fact]
    public void A_planner_can_take_a_formula_apart() =>
        Assert.True(
            Formula.Parse("G[0.5..1min] speed <= 8")
                is
            {
                Operator: Operator.Always,
                FirstSecond: 30m,
                LastSecond: 60m,
                Operands: [{ Comparison: { Left.Name: "speed", Relation: Relation.LessOrEqual, Right.Number: 8 } }],
            }
        );

    private static TraceReader Read(string rules, string trace, TraceClock? clock = null) =>
        new(new StringReader(trace), "t.csv", Specification.Parse(rules), clock ?? new TraceClock());
}
