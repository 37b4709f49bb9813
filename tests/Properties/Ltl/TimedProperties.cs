using System.Globalization;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Testing;

namespace LtlPlan.Properties.Logic;

/// <summary>Monitors, automata and checks of rules with bounds and comparisons, against the definitions.</summary>
public class TimedProperties
{
    private static readonly string[] Atoms = ["a", "b", "x > 1", "x <= 2", "{abs(x - y) < 1}", "mode == \"run\""];

    private static readonly string[] Related = ["x > 1", "x <= 2", "1 == x", "mode == \"run\"", "mode != \"stop\""];

    private static readonly (string Name, object[] Choices)[] Signals =
    [
        ("a", [false, true]),
        ("b", [false, true]),
        ("x", [0.5, 1.0, 2.0, 2.5]),
        ("y", [0.5, 2.0]),
        ("mode", ["run", "stop"]),
    ];

    private static Arbitrary<Formula> Timed(int size) => Formulas.Shrinking(Formulas.Bounded(Atoms, 0.1m, size));

    private static Arbitrary<Formula> Comparing(int size) => Formulas.Shrinking(Formulas.Bounded(Related, size: size));

    [Property(MaxTest = 300)]
    public Property Print_then_parse_is_the_identity() =>
        Prop.ForAll(
            Formulas.Shrinking(
                Formulas.Bounded(
                    [
                        .. Atoms,
                        "\"x > 1\"",
                        "-1.5e-7 < \"F\"",
                        "x == Fx",
                        "{-(a - -2) / (b * c) - (d + 1) >= min(a, \"b c\")}",
                    ],
                    0.025m
                )
            ),
            formula =>
            {
                Assert.Equal(formula, Formula.Parse(formula.ToString()));
                Assert.Equal(formula, Formula.Parse(formula.ToParenthesizedString()));
            }
        );

    [Property(MaxTest = 600)]
    public Property A_verdict_is_right_and_comes_no_later_than_the_definition_gives_it() =>
        Prop.ForAll(Timed(7), Traces(1, 16), (formula, rows) =>
        {
            Specification rules = formula.AsSpecification();
            RuleMonitor finite = Read(rules, rows).Monitor(finite: true),
                open = Read(rules, rows).Monitor();
            Assert.Equal(AsVerdict(TimedSemantics.HoldsOnTrace(formula, rows)), finite.Verdict);

            if (FirstKnown(formula, rows, 0) is var (step, value))
            {
                Assert.Equal(AsVerdict(value), open.Verdict);
                Assert.InRange(open.DecidingStep!.Value, 0, step);
                Assert.InRange(finite.DecidingStep!.Value, 0, step);
            }
            else if (open.Verdict != Verdict.Inconclusive)
            {
                // Only an automaton sees more than the definition does. The rest of the trace is one continuation.
                TimedRow[] longer =
                [
                    .. rows,
                    .. Enumerable.Range(1, 60).Select(i => rows[^1] with { Time = rows[^1].Time + (0.1m * i) }),
                ];
                Assert.NotEqual(
                    open.Verdict == Verdict.Violated,
                    TimedSemantics.Values(formula, longer, finite: false)[0]
                );
            }
        });

    [Property(MaxTest = 600)]
    public Property Each_row_has_the_truth_that_the_definition_gives_it() =>
        Prop.ForAll(Timed(8), Traces(1, 30), AssertTruths);

    /// <summary>On these, the monitor forgets rows while others are still open.</summary>
    [Property(MaxTest = 40)]
    public Property So_it_has_on_long_traces() => Prop.ForAll(Timed(8), Traces(600, 800), AssertTruths);

    [Property(MaxTest = 200)]
    public Property Violations_are_the_runs_of_false_rows_with_the_row_that_showed_them() =>
        Prop.ForAll(Timed(5), Traces(1, 16), (formula, rows) =>
        {
            bool?[] values = TimedSemantics.Values(formula, rows, finite: false);
            var expected =
                from first in Enumerable.Range(0, rows.Length)
                where values[first] == false && (first == 0 || values[first - 1] != false)
                let last = first + values.Skip(first).TakeWhile(value => value == false).Count() - 1
                select (rows[first].Time, (long)last, (long)FirstKnown(formula, rows, first)!.Value.Step);

            List<Violation> found = [];
            Read(Formula.Apply(Operator.Always, formula).AsSpecification(), rows).MonitorAll(found.Add);
            Assert.Equal(expected, found.Select(one => (one.First.Time!.Value, one.Last.Step, one.Decided.Step)));
        });

    [Property(MaxTest = 150)]
    public Property Automata_unroll_bounds_in_steps() =>
        Prop.ForAll(Formulas.Shrinking(Formulas.Bounded(Samples.Names, size: 3)), AssertAutomata);

    [Property(MaxTest = 150)]
    public Property Deadlines_that_are_spelled_out_keep_their_meaning()
    {
        var steps = Gen.Choose(0, 3).SelectMany(count => Gen.Elements("X ", "X ", "WX ", "F[0..1] ").ArrayOf(count));
        var disjunct =
            from prefix in steps
            from goal in Gen.Elements("a", "a", "b", "!a", "(a | X a)", "(a | b)", "G b", "false")
            select string.Concat(prefix) + goal;
        var formulas =
            from parts in disjunct.ArrayOf(3)
            from context in Gen.Elements("", "!", "G")
            select Formula.Parse($"{context}({string.Join(" | ", parts)})");
        return Prop.ForAll(Formulas.Shrinking(formulas), AssertAutomata);
    }

    [Property(MaxTest = 100)]
    public Property Sampling_keeps_the_meaning_on_rows_at_that_period() =>
        Prop.ForAll(Timed(5), Traces(1, 12), (formula, rows) =>
        {
            TimedRow[] regular = [.. rows.Select((row, i) => row with { Time = 0.15m * i })];
            Formula sampled = formula.AsSpecification().Sampled(0.15m).Rules[0].Formula!;
            Assert.False(sampled.IsTimed);
            Assert.Equal(TimedSemantics.Values(formula, regular, true), TimedSemantics.Values(sampled, regular, true));
        });

    [Property(MaxTest = 150)]
    public Property A_finite_check_finds_a_word_of_real_values_whenever_a_short_one_exists() =>
        Prop.ForAll(Comparing(3), Comparing(2), (first, second) =>
        {
            TimedRow[] letters =
            [
                .. from x in new[] { 0, 1, 1.5, 2, 3 }
                from mode in new[] { "run", "stop", "idle" }
                select new TimedRow(0, new Dictionary<string, object> { ["x"] = x, ["mode"] = mode }),
            ];
            Formula failure = Formula.Apply(Operator.And, first, second.Negated());
            Lasso? word = Checks.FindCounterexample(first.AsSpecification(), second.AsSpecification(), finite: true);
            TimedRow Giving(IReadOnlySet<string> letter) =>
                letters.First(row =>
                    failure.Propositions.All(atom =>
                        TimedSemantics.HoldsOnTrace(Formula.Parse(atom), [row]) == letter.Contains(atom)
                    )
                );

            if (word is null)
            {
                var pairs = letters.SelectMany(a => letters.Select(b => new[] { a, b }).Append([a]));
                Assert.DoesNotContain(pairs, rows => TimedSemantics.HoldsOnTrace(failure, rows));
            }
            else
            {
                Assert.True(TimedSemantics.HoldsOnTrace(failure, [.. word.Prefix.Select(Giving)]));
            }
        });

    private static void AssertAutomata(Formula formula)
    {
        Samples.AssertLanguage(formula, formula.AsRule().ToGeneralized());
        FiniteAutomaton finite = formula.AsRule().ToFinite();
        Assert.All(Samples.Traces, word =>
            Assert.Equal(Semantics.HoldsOnTrace(formula, word), finite.IsAccepting(Runs.StateAfter(finite, word)))
        );
    }

    private static void AssertTruths(Formula formula, TimedRow[] rows)
    {
        // Twice negated, a formula is no G rule, whose truth would be that of its operand.
        Specification rules = formula.Negated().Negated().AsSpecification();
        foreach (bool finite in new[] { false, true })
        {
            Inspection inspection = Read(rules, rows).Inspect(finite);
            Assert.Equal(
                TimedSemantics.Values(formula, rows, finite).Select(AsVerdict),
                rows.Select((_, step) => inspection.TruthAt(step, 0))
            );
        }
    }

    /// <summary>The first row up to which the trace settles the formula at a given row.</summary>
    private static (int Step, bool Value)? FirstKnown(Formula formula, TimedRow[] rows, int at) =>
        Enumerable
            .Range(at, rows.Length - at)
            .Select(step =>
                TimedSemantics.Values(formula, rows[..(step + 1)], finite: false)[at] is { } value
                    ? (step, value)
                    : ((int, bool)?)null
            )
            .FirstOrDefault(known => known is not null);

    private static Verdict AsVerdict(bool? value) =>
        value is null ? Verdict.Inconclusive
        : value.Value ? Verdict.Satisfied
        : Verdict.Violated;

    /// <summary>Times such as 0.1, 0.3, 0.4, some of them equal, and values that may last for long.</summary>
    private static Arbitrary<TimedRow[]> Traces(int shortest, int longest) =>
        (
            from length in Gen.Choose(shortest, longest)
            from origin in Gen.Elements(0m, -0.3m, 1_700_000_000.123456789m)
            from steadiness in Gen.Elements(1, 2, 1 + (longest / 4))
            from seed in Gen.Choose(0, int.MaxValue - 1)
            select Trace(length, origin, steadiness, new Random(seed))
        ).ToArbitrary();

    private static TimedRow[] Trace(int length, decimal time, int steadiness, Random random)
    {
        decimal[] gaps = [0, 0.05m, 0.1m, 0.1m, 0.1m, 0.2m, 0.2m, 0.7m];
        var values = new Dictionary<string, object>();
        TimedRow Next(int row)
        {
            foreach (var (name, choices) in Signals.Where(_ => row == 0 || random.Next(steadiness) == 0))
            {
                values[name] = choices[random.Next(choices.Length)];
            }

            return new TimedRow(time += gaps[random.Next(gaps.Length)], new Dictionary<string, object>(values));
        }

        return [.. Enumerable.Range(0, length).Select(Next)];
    }

    private static TraceReader Read(Specification rules, TimedRow[] rows)
    {
        var lines = rows.Select(row =>
            string.Join(
                ',',
                row.Values.Values.Prepend(row.Time).Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture))
            )
        );
        string header = string.Join(',', rows[0].Values.Keys.Prepend("time"));
        return new TraceReader(new StringReader(string.Join('\n', lines.Prepend(header))), "trace.csv", rules);
    }
}
