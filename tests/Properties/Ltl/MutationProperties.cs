using System.Text;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;

namespace LtlPlan.Properties.Logic;

/// <summary>A damaged file gives a result or an input error that names it, and never another exception.</summary>
public class MutationProperties
{
    private const string Source = "damaged";

    private static readonly Limits Small = new(maxBound: 50, maxStates: 500, maxEdges: 5_000);

    private static readonly string[] Splinters =
    [
        .. "()[]{}\"'\\#@:,;&|!.-\n\r\t\0 019FGXU“□".Select(c => $"{c}"),
        "99999999999",
        "2147483647",
        "-1",
        "/*",
        "*/",
        "..",
        "State:",
        "Start: 1",
        "Inf(1)",
        "(priority 0)",
        "\uFEFF",
    ];

    [Property(MaxTest = 400)]
    public Property Formulas() => Survives("GF(\"on ramp\" -> F[1..2] !b) && (a U X[!] b) | ◇(b S a)", Translate);

    [Property(MaxTest = 400)]
    public Property Rule_files() =>
        Survives("# rules\nsafe: G !a  # always\n\"one lane\" (priority 2): G(b -> X !b)\nF[0:2] c\n", Translate);

    [Property(MaxTest = 400)]
    public Property Automata() =>
        Survives(
            """
            HOA: v1 /* a /* nested */ comment */
            States: 3 Start: 0 Start: 2 AP: 2 "a" "b" Alias: @both 0 & 1
            Acceptance: 2 Inf(0) & (Inf(1)) properties: trans-labels
            --BODY--
            State: 0 "first" {0} [@both | !(0)] 1 {1} [t] 0
            State: 1 0 1 {0 1} 2 2
            State: [!1] 2 0 2
            --END--
            """,
            Translate
        );

    [Property(MaxTest = 400)]
    public Property Traces()
    {
        Specification rules = Specification.Parse("G(a -> F b)", Source);
        return Survives("Run 7\r\ntime;\"a\";b;note\r\n0,5;1;no;\"x;\"\"y\"\"\"\r\n1;0,0;TRUE;\r\n", text =>
            new TraceReader(text, Source, rules).Monitor(finite: true)
        );
    }

    [Property(MaxTest = 300)]
    public Property Comparisons_and_seconds() =>
        Survives("G({abs(x - 1.5e1) / 2 <= -y} & m == \"a\" -> 3 < x U[..2] O[1..] b) | F[0.5..1min] b", text =>
            Specification.Parse(text.ReadToEnd(), Source, limits: Small).Sampled(30).Rules[0].ToMonitor()
        );

    [Property(MaxTest = 300)]
    public Property Never_claims() =>
        Survives(
            "never { /* c */\nT0: do :: atomic { (b) -> assert(!(b)) } :: (a && !b) -> goto accept_1 od;\n"
                + "accept_1: skip }",
            Translate
        );

    [Theory]
    [InlineData("time;x\n0,5;1,5\n2024-01-01T10:00:00.25+01:00;-1e3\n")]
    [InlineData("{\"t\": 0.5, \"x\": 1, \"k\": [{\"\\u00e9\": NaN}]}\n{\"t\": \"10:00:01.5\", \"x\": \"2\"}\n")]
    public void Timed_traces(string trace)
    {
        Specification rules = Specification.Parse("G(x > 1 -> F[0..2s] x < 0)", Source);
        Survives(trace, text => new TraceReader(text, Source, rules).Inspect(finite: true).WriteTruth(TextWriter.Null))
            .Check(Config.QuickThrowOnFailure.WithMaxTest(400).WithQuietOnSuccess(true).WithReplay(1, 3));
    }

    private static void Translate(TextReader text)
    {
        foreach (Rule rule in Specification.Parse(text.ReadToEnd(), Source, limits: Small).Rules)
        {
            Assert.StartsWith("HOA: v1", rule.ToMonitor().ToHoa());
        }
    }

    private static Property Survives(string valid, Action<TextReader> read)
    {
        read(new StringReader(valid));
        var edit =
            from at in Gen.Choose(0, 1000)
            from removed in Gen.Elements(0, 0, 1, 1, 2, 7, 1000)
            from inserted in Gen.OneOf(
                Gen.Constant<byte[]>([]),
                Gen.Elements(Splinters).Select(Encoding.UTF8.GetBytes),
                Gen.Choose(0, 255).Select(value => new[] { (byte)value })
            )
            select (at, removed, inserted);
        var damaged = Gen.Choose(1, 3)
            .SelectMany(count => edit.ArrayOf(count))
            .Select(edits =>
                edits.Aggregate(Encoding.UTF8.GetBytes(valid), (bytes, change) =>
                    Splice(bytes, change.at % (bytes.Length + 1), change.removed, change.inserted)
                )
            );

        return Prop.ForAll(damaged.ToArbitrary(), bytes =>
        {
            using TextReader text = TextFile.Decode(new MemoryStream(bytes), Source);
            if (
                Record.Exception(() => read(text)) is { } error
                && !(error is InputException && error.Message.Contains(Source))
            )
            {
                Assert.Fail(error.ToString());
            }
        });
    }

    private static byte[] Splice(byte[] bytes, int at, int removed, byte[] inserted) =>
        [.. bytes.Take(at), .. inserted, .. bytes.Skip(at + removed)];
}
