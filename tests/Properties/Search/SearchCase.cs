using FsCheck;
using FsCheck.Fluent;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;
using LtlPlan.Testing;

namespace LtlPlan.Properties.Search;

/// <summary>A random question on a small system, which starts at v0.</summary>
internal sealed record SearchCase(TransitionSystem System, Specification Rules, QueryKind Kind)
{
    public static readonly string[] Names = ["a", "b"];

    private static readonly string[] Invariants =
    [
        "G {0}",
        "G({0} | {1})",
        "G({0} -> X {1})",
        "{0} W {1}",
        "{0} R {1}",
        "X {0}",
        "{0}",
    ];
    private static readonly string[] Tasks =
    [
        "F {0}",
        "F({0} & F {1})",
        "F {0} & F {1}",
        "{0} U {1}",
        "G({0} -> F {1})",
        "F({0} & X {1})",
    ];
    private static readonly string[] Patrols =
    [
        "GF {0}",
        "GF {0} & GF {1}",
        "FG {0}",
        "F {0} & GF {1}",
        "GF({0} & X {1})",
    ];

    private static readonly string[] Visits =
    [
        "F a",
        "F b",
        "F c",
        "F !a",
        "F(a & b)",
        "F(a | c)",
        "F(b & F a)",
        "F a | F(c & F b)",
    ];

    public string? Goal => Kind == QueryKind.Safe ? System.NameOf(System.VertexCount - 1) : null;

    public BruteForce Oracle { get; } = new(System, Rules, Kind);

    /// <summary>
    /// Goals and an invariant, on a system in which a way without labels leads from everywhere to everywhere.
    /// </summary>
    public static Arbitrary<SearchCase> WithGoals(QueryKind kind) =>
        Arb.From(
            from system in TransitionSystems.Small(["a", "b", "c"], maxVertices: 6)
            from goals in Gen.Elements(
                    kind == QueryKind.Repeat ? [.. Visits, .. Visits.Select(goal => $"G({goal})")] : Visits
                )
                .ArrayOf(3)
            from invariant in Gen.Elements("true", "G !c", "G !(a & b)")
            select new SearchCase(
                Connected(system),
                Specification.Parse(string.Join('\n', goals.Append(invariant).Distinct())),
                kind
            )
        );

    public static Arbitrary<SearchCase> Of(QueryKind kind, int maxHard, int maxSoft, int maxVertices = 4) =>
        Arb.From(
            from system in TransitionSystems.Small(Names, maxVertices)
            from hard in Gen.Choose(1, maxHard).SelectMany(count => Formula(kind).ArrayOf(count))
            from soft in Gen.Choose(Math.Min(1, maxSoft), maxSoft)
                .SelectMany(count => Formula(kind).Zip(Gen.Choose(1, 2)).ArrayOf(count))
            select new SearchCase(
                system,
                new Specification([
                    .. hard.Select((f, i) => new Rule($"hard{i}", f)),
                    .. soft.Select((s, i) => new Rule($"soft{i}", s.Item1, s.Item2)),
                ]),
                kind
            )
        );

    public SearchResult Ask(
        SearchSettings? settings = null,
        ITransitionSystem? system = null,
        RuleProgress? progress = null,
        int start = 0
    ) =>
        new ProductSearch(system ?? System, settings ?? new() { Explain = false }).Resume(
            progress ?? RuleProgress.Begin(Rules, Kind),
            start,
            Goal is null ? null : vertex => System.NameOf(vertex) == Goal
        );

    public NamedTransition[] Walk(IEnumerable<SystemStep> steps) => [.. steps.Select(step => System[step.Transition])];

    public override string ToString() => $"{Kind}\n{Rules}\n{System}";

    private static TransitionSystem Connected(TransitionSystem system)
    {
        for (int vertex = 0; vertex < system.VertexCount; vertex++)
        {
            system.Add($"v{vertex}", $"v{(vertex + 1) % system.VertexCount}", 7);
        }

        return system;
    }

    private static Gen<Formula> Formula(QueryKind kind) =>
        kind switch
        {
            QueryKind.Safe => Pattern(Invariants),
            QueryKind.Finish => Gen.OneOf(Pattern([.. Invariants, .. Tasks]), Formulas.Future(Names, 4)),
            _ => Gen.OneOf(Pattern([.. Invariants, .. Tasks]), Pattern(Patrols), Formulas.Future(Names, 4)),
        };

    private static Gen<Formula> Pattern(string[] patterns) =>
        from pattern in Gen.Elements(patterns)
        from literals in Gen.Elements("a", "b", "!a", "!b").ArrayOf(2)
        select Ltl.Syntax.Formula.Parse(pattern.Replace("{0}", literals[0]).Replace("{1}", literals[1]));
}
