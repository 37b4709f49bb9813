namespace LtlPlan.Cli;

/// <summary>Expands <c>*</c> and <c>?</c> in paths where the shell has not, as on Windows.</summary>
internal static class Wildcards
{
    /// <summary>The files that match, in order. As in a shell, a pattern that matches nothing stays as it is.</summary>
    public static IEnumerable<string> Expand(string path) =>
        Matches(path).Where(File.Exists).ToArray() is [_, ..] files ? files : [path];

    private static IEnumerable<string> Matches(string path)
    {
        if (!path.AsSpan().ContainsAny('*', '?') || Path.Exists(path))
        {
            return [path];
        }

        string name = Path.GetFileName(path);
        return from folder in Matches(Path.GetDirectoryName(path) ?? "")
               from match in name.AsSpan().ContainsAny('*', '?') ? Names(folder is "" ? "." : folder, name) : [name]
               select Path.Join(folder, match);
    }

    private static IEnumerable<string> Names(string folder, string pattern) =>
        Directory.Exists(folder)
            ? Directory
                .GetFileSystemEntries(folder, pattern, new EnumerationOptions())
                .Select(entry => Path.GetFileName(entry))
                .Order(StringComparer.Ordinal)
            : [];
}
