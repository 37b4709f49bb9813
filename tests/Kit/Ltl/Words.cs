using FsCheck;
using FsCheck.Fluent;

namespace LtlPlan.Testing;

/// <summary>Generates and reads words, whose letters are the sets of the propositions that hold.</summary>
public static class Words
{
    /// <summary>Any subset of the names.</summary>
    public static Gen<IReadOnlySet<string>> Letter(IReadOnlyList<string> names) =>
        Gen.Elements(false, true)
            .ArrayOf(names.Count)
            .Select(IReadOnlySet<string> (holds) => names.Where((_, i) => holds[i]).ToHashSet());

    /// <summary>Words of a length between the two bounds, which are included.</summary>
    public static Gen<IReadOnlySet<string>[]> Finite(IReadOnlyList<string> names, int shortest, int longest) =>
        Gen.Choose(shortest, longest).SelectMany(length => Letter(names).ArrayOf(length));

    /// <summary>Infinite words: a prefix, which may be empty, and a cycle that repeats for ever.</summary>
    public static Gen<(IReadOnlySet<string>[] Prefix, IReadOnlySet<string>[] Cycle)> Lasso(
        IReadOnlyList<string> names,
        int longest = 4
    ) => from prefix in Finite(names, 0, longest) from cycle in Finite(names, 1, longest) select (prefix, cycle);

    /// <summary>Reads a word such as <c>{a,b} {} {b}</c>.</summary>
    public static IReadOnlySet<string>[] Parse(string text) =>
        [
            .. text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(letter => letter.Split(['{', ',', '}'], StringSplitOptions.RemoveEmptyEntries).ToHashSet()),
        ];

    /// <summary>Writes a word as <see cref="Parse"/> reads it.</summary>
    public static string Show(IEnumerable<IReadOnlySet<string>> word) =>
        string.Join(' ', word.Select(letter => $"{{{string.Join(',', letter.Order(StringComparer.Ordinal))}}}"));
}
