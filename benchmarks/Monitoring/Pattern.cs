using System.Globalization;

namespace LtlPlan.Monitoring;

/// <summary>
/// One of the ten patterns of Doğan Ulus's timescales suite, in its past and its future form, and a trace that keeps
/// both. In the formulas, A and B stand for the bounds.
/// </summary>
/// <param name="Name">The suite's name for it.</param>
/// <param name="Past">What must hold at every row, with past operators.</param>
/// <param name="Future">The same with future operators.</param>
/// <param name="Episode">Random rows for given bounds, each as the letters of its true propositions.</param>
internal sealed record Pattern(
    string Name,
    string Past,
    string Future,
    Func<int, int, Random, IEnumerable<string>> Episode
)
{
    private const string Closes = "(r & !q & O q)",
        Opens = "(q & !r & F r)",
        Responded = "((s -> O[A..B] p) & !(!s S[B..] p))";

    public static Pattern[] All { get; } =
    [
        .. Scopes("Absent", "!p", ""),
        .. Scopes("Always", "p", "p"),
        new("RecurGLB", "O[0..B] p", "F[0..B] p", Recurrence),
        new("RecurBQR", $"{Closes} -> (O[0..B](p | q) S q)", $"{Opens} -> (F[0..B](p | r) U r)", Between(Recurrence)),
        new("RespondGLB", Responded, "p -> F[A..B] s", Response),
        new("RespondBQR", $"{Closes} -> ({Responded} S q)", $"{Opens} -> ((p -> F[A..B] s) U r)", Between(Response)),
    ];

    /// <summary>The rule for a bound in rows, written in steps or as the time that those rows take.</summary>
    public string Rule(bool past, int bound, bool timed)
    {
        string Bound(int rows) => timed ? $"{10 * rows}ms" : $"{rows}";
        return $"G({(past ? Past : Future).Replace("A", Bound(Lower(bound))).Replace("B", Bound(bound))})";
    }

    /// <summary>Writes a trace with a row every 10 ms.</summary>
    public void Write(string path, int bound, int rows)
    {
        var random = new Random(1);
        using var file = new StreamWriter(path) { NewLine = "\n" };
        file.WriteLine("time,p,q,r,s");
        var letters = Enumerable.Range(0, rows).SelectMany(_ => Episode(Lower(bound), bound, random)).Take(rows);
        foreach (var (row, letter) in letters.Index())
        {
            file.Write((row / 100m).ToString(CultureInfo.InvariantCulture));
            foreach (char name in "pqrs")
            {
                file.Write(letter.Contains(name) ? ",1" : ",0");
            }

            file.WriteLine();
        }
    }

    private static int Lower(int bound) => 3 * bound / 10;

    /// <summary>A condition on p after q, before r, and between the two. Elsewhere p is random.</summary>
    private static Pattern[] Scopes(string name, string condition, string kept) =>
        [
            new(
                $"{name}AQ",
                $"O[0..B] q -> ({condition} S q)",
                $"q -> G[0..B] {condition}",
                (_, b, random) => [kept + "q", .. Enumerable.Repeat(kept, b), .. Noise(b, random)]
            ),
            new(
                $"{name}BR",
                $"r -> H[0..B] {condition}",
                $"F[0..B] r -> ({condition} U r)",
                (_, b, random) => [.. Noise(b, random), .. Enumerable.Repeat(kept, b), kept + "r"]
            ),
            new(
                $"{name}BQR",
                $"{Closes} -> ({condition} S[A..B] q)",
                $"{Opens} -> ({condition} U[A..B] r)",
                (a, b, random) =>
                    [kept + "q", .. Enumerable.Repeat(kept, random.Next(a - 1, b)), kept + "r", .. Noise(b, random)]
            ),
        ];

    private static IEnumerable<string> Noise(int rows, Random random) =>
        Enumerable.Range(0, rows).Select(_ => random.Next(2) == 0 ? "" : "p");

    private static IEnumerable<string> Recurrence(int a, int b, Random random) =>
        ["p", .. Enumerable.Repeat("", random.Next(b))];

    private static IEnumerable<string> Response(int a, int b, Random random) =>
        ["p", .. Enumerable.Repeat("", random.Next(a - 1, b)), "s"];

    private static Func<int, int, Random, IEnumerable<string>> Between(
        Func<int, int, Random, IEnumerable<string>> inner
    ) => (a, b, random) => ["q", .. Enumerable.Range(0, random.Next(1, 8)).SelectMany(_ => inner(a, b, random)), "r"];
}
