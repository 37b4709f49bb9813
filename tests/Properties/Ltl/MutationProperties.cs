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
