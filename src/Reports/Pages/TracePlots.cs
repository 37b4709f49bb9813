using System.Xml.Linq;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using static LtlPlan.Reports.Markup;

namespace LtlPlan.Reports;

/// <summary>One rule or signal over the axis of <see cref="TracePlots"/>, whose units its drawing has.</summary>
internal sealed record Strip(string Name, XElement[] Drawing)
{
    /// <summary>For a chart, the values at its top and bottom; null for bands of colour or text.</summary>
    public (string High, string Low)? Scale { get; init; }

    /// <summary>Whether it charts a signal that is only true or false.</summary>
    public bool IsTruth { get; init; }

    /// <summary>The longest runs of a signal that is text.</summary>
    public IEnumerable<(int From, int Length, string Value)> Texts { get; init; } = [];
}

/// <summary>
/// The rules and signals of a trace over one axis. The rows are gathered into a fixed number of columns that keep their
/// extremes, so one odd row among millions still shows, and the page's size does not depend on the trace's.
/// </summary>
internal sealed class TracePlots
{
    public const int Width = 1000,
        Height = 100;

    public const string RulesHeading = "Rules: true in green, false in red, and undecided in grey",
        SignalsHeading = "Signals, in red where a rule that reads them is violated";

    private const int MostTracks = 48,
        MostLabels = 40;

    private static readonly Ink Alarm = new(null, Fill: Ink.AlarmRed);

    private readonly Inspection inspection;
    private readonly Rule[] rules;
    private readonly Signal[] signals;

    /// <summary>For each rule and column, a bit for each truth value that its rows have.</summary>
    private readonly int[][] truths;

    private readonly Dictionary<Rule, bool[]> violated = [];
    private readonly (string Unit, double Origin, double Length) axis;
    private readonly decimal? start;

    private TracePlots(Inspection inspection, CancellationToken cancellation)
    {
        this.inspection = inspection;
        rules = [.. inspection.Specification.Rules.Take(MostTracks)];
        signals = [.. inspection.Specification.Signals.Take(MostTracks).Select(name => new Signal(name))];
        truths = [.. rules.Select(_ => new int[Width])];

        long count = inspection.Monitor.Steps;
        TraceRow first = inspection.RowAt(0),
            last = inspection.RowAt(count - 1);
        start = TimesRise(inspection, cancellation) && last.Time > first.Time ? first.Time : null;
        axis =
            start is not { } from ? ("step", 0, Math.Max(1, count - 1))
            : first.Date is null && Math.Abs(from) < 1e6m ? ("seconds", (double)from, Offset(last))
            : ($"seconds from {first.Date ?? $"{from}"}", 0, Offset(last));

        TraceRow row = first;
        for (long step = 0; step < count; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            TraceRow next = step + 1 < count ? inspection.RowAt(step + 1) : row;
            Gather(row, Column(row), Column(next));
            row = next;
        }

        foreach (var group in inspection.Violations.GroupBy(violation => violation.Rule))
        {
            bool[] marks = violated[group.Key] = new bool[Width];
            foreach (Violation violation in group)
            {
                TraceRow after = inspection.RowAt(Math.Min(count - 1, violation.Last.Step + 1));
                int column = Column(violation.First);
                marks.AsSpan(column, Math.Max(1, Column(after) - column)).Fill(true);
            }
        }
    }

    public string Unit => Lettering.Shorten(axis.Unit, 60);

    public IEnumerable<Strip> Rules => rules.Select((rule, index) => new Strip(rule.Name, Truth(truths[index])));

    public IEnumerable<Strip> Signals => signals.Select(Plot);

    /// <summary>What is left out, if anything is.</summary>
    public string? Note =>
        inspection.Specification is { Rules.Count: > MostTracks } or { Signals.Count: > MostTracks }
            ? $"Only the first {MostTracks} rules and signals are drawn."
            : null;

    /// <summary>Round values of the axis, and how far along it each lies, from 0 to 1.</summary>
    public IEnumerable<(string Text, double Share)> Ticks()
    {
        double step = Canvas.RoundUp(Math.Max(start is null ? 1 : 1e-9, axis.Length / 10));
        return from i in Enumerable.Range(0, 12)
               let tick = (Math.Ceiling(axis.Origin / step) + i) * step
               where tick <= axis.Origin + axis.Length
               select (Number(tick, "0.#########"), (tick - axis.Origin) / axis.Length);
    }

    /// <summary>Null for a trace without rows.</summary>
    public static TracePlots? Of(Inspection inspection, CancellationToken cancellation) =>
        inspection.Monitor.Steps == 0 ? null : new TracePlots(inspection, cancellation);

    /// <summary>Rules that measure no time leave a trace's times unchecked.</summary>
    private static bool TimesRise(Inspection inspection, CancellationToken cancellation)
    {
        decimal? before = decimal.MinValue;
        for (long step = 0; step < inspection.Monitor.Steps && before is not null; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            before = inspection.RowAt(step).Time is var time && time >= before ? time : null;
        }

        return before is not null;
    }

    private double Offset(TraceRow row) => start is { } from ? (double)(row.Time!.Value - from) : row.Step;

    private int Column(TraceRow row) => (int)Math.Round((Width - 1) * Offset(row) / axis.Length);

    /// <summary>A row's values last until the next row.</summary>
    private void Gather(TraceRow row, int column, int next)
    {
        IReadOnlyDictionary<string, object> values = row.Values;
        for (int x = column; x < Math.Max(next, column + 1); x++)
        {
            for (int rule = 0; rule < rules.Length; rule++)
            {
                truths[rule][x] |= 1 << (int)inspection.TruthAt(row.Step, rule);
            }

            foreach (Signal signal in signals)
            {
                signal.Add(x, values[signal.Name]);
            }
        }
    }

    private static IEnumerable<(int From, int Length, T Value)> Runs<T>(Func<int, T> valueAt)
    {
        for (int from = 0, x = 1; x <= Width; x++)
        {
            if (x == Width || !Equals(valueAt(x), valueAt(from)))
            {
                yield return (from, x - from, valueAt(from));
                from = x;
            }
        }
    }

    private static XElement Bands(Ink ink, Func<int, bool> covers) =>
        ink.Path(
            string.Concat(
                Runs(covers)
                    .Where(run => run.Value)
                    .Select(run => $"M{run.From} 0h{run.Length}v{Height}h-{run.Length}z")
            )
        );

    private static XElement[] Truth(int[] seen) =>
        [
            Bands(new Ink(null, Fill: "#7fc793"), x => seen[x] == 1 << (int)Verdict.Satisfied),
            Bands(Alarm, x => (seen[x] & (1 << (int)Verdict.Violated)) != 0),
        ];

    private Strip Plot(Signal signal)
    {
        bool[][] marks =
        [
            .. violated
                .Where(pair => new Specification([pair.Key]).Signals.Contains(signal.Name))
                .Select(pair => pair.Value),
        ];
        XElement shade = Bands(Alarm with { FillOpacity = 0.25 }, x => marks.Any(marked => marked[x]));
        shade.SetAttributeValue("class", "violation");
        var longest = Runs(x => signal.Texts[x]!).OrderByDescending(run => run.Length).Take(MostLabels);
        return signal.Texts[0] is null ? Chart(signal, shade) : new Strip(signal.Name, [shade]) { Texts = longest };
    }

    private Strip Chart(Signal signal, XElement shade)
    {
        double[] limits = [.. rules.SelectMany(rule => Limits(rule.Formula!, signal.Name)).Distinct().Take(MostLabels)];
        double[] all = [.. signal.Lows.Concat(signal.Highs).Concat(limits).Where(double.IsFinite).DefaultIfEmpty()];
        var (low, high) = signal.IsTruth ? (0, 1) : (all.Min(), all.Max());

        // Halves, so that the difference of two large numbers stays finite.
        double Share(double value) => ((value / 2) - (low / 2)) / ((high / 2) - (low / 2));
        string Y(double value) => high > low ? Number(92 - (84 * Share(Math.Clamp(value, low, high))), "0.#") : "50";

        var steps = Runs(x => (Low: Y(signal.Lows[x]), High: Y(signal.Highs[x])))
            .Select(run =>
                $"V{run.Value.Low}" + (run.Value.High == run.Value.Low ? "" : $"V{run.Value.High}") + $"h{run.Length}"
            );
        XElement[] drawing =
        [
            shade,
            (new Ink("#52606d") { Dashes = "4 3" }).Path(
                string.Concat(limits.Select(limit => $"M0 {Y(limit)}h{Width}"))
            ),
            new Ink(Ink.PlanBlue, 1.5).Path($"M0 {Y(signal.Lows[0])}{string.Concat(steps)}"),
        ];
        return new Strip(signal.Name, drawing)
        {
            Scale = (Number(high, "G4"), Number(low, "G4")),
            IsTruth = signal.IsTruth,
        };
    }

    /// <summary>The numbers that a formula compares a signal with.</summary>
    private static IEnumerable<double> Limits(Formula formula, string signal)
    {
        for (var open = new Stack<Formula>([formula]); open.TryPop(out Formula? next);)
        {
            next.Operands.ToList().ForEach(open.Push);
            Quantity[] sides = next.Comparison is { } compared ? [compared.Left, compared.Right] : [];
            if (
                sides.Any(side => side.Kind == QuantityKind.Signal && side.Name == signal)
                && sides.FirstOrDefault(side => side.Kind == QuantityKind.Number) is { } limit
            )
            {
                yield return limit.Number;
            }
        }
    }

    /// <summary>A signal's least and greatest value, or its first text, in each column.</summary>
    private sealed class Signal(string name)
    {
        public string Name => name;

        public bool IsTruth { get; private set; }

        public double[] Lows { get; } = [.. Enumerable.Repeat(double.PositiveInfinity, Width)];

        public double[] Highs { get; } = [.. Enumerable.Repeat(double.NegativeInfinity, Width)];

        public string?[] Texts { get; } = new string?[Width];

        public void Add(int column, object value)
        {
            IsTruth = value is bool;
            Texts[column] ??= value as string;
            double number = value as double? ?? (value is true ? 1 : 0);
            (Lows[column], Highs[column]) = (Math.Min(Lows[column], number), Math.Max(Highs[column], number));
        }
    }
}
