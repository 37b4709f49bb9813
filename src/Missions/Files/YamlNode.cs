using System.Globalization;

namespace LtlPlan.Missions;

/// <summary>
/// A YAML value with its place: text, a list or a mapping. Each way of reading it fails with that place.
/// </summary>
internal sealed record YamlNode(string File, int Line, int Column)
{
    /// <summary>The largest size of a number. Doubles of this size still resolve 15 nanometres.</summary>
    public const double MaxNumber = 1e8;

    public string? Text { get; init; }

    public IReadOnlyList<YamlNode>? Items { get; init; }

    public IReadOnlyList<(YamlNode Key, YamlNode Value)>? Entries { get; init; }

    /// <summary>A map in memory that this value stands for, where a program gives a mission's keys.</summary>
    public OccupancyMap? Map { get; init; }

    public bool IsEmpty => Text is "" or "~" or "null";

    public string Place => $"{File}:{Line}:{Column}";

    public InputException Error(string cause) => InputException.At(File, Line, Column, cause);

    /// <summary>Whether this is a mapping with a key.</summary>
    public bool Has(string key) => Entry(key) is not null;

    /// <summary>The first entry of a mapping that has a key, in any case; or null.</summary>
    public (YamlNode Key, YamlNode Value)? Entry(string key) =>
        Entries?.FirstOrDefault(entry => key.Equals(entry.Key.Text?.Trim(), StringComparison.OrdinalIgnoreCase))
            is ({ } name, var value)
            ? (name, value)
            : null;

    /// <summary>Makes something of values that have been read, and gives any fault in them this place.</summary>
    public T Placing<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InputException fault) when (!fault.Message.StartsWith(File, StringComparison.Ordinal))
        {
            throw Error(fault.Message);
        }
    }

    public IReadOnlyList<YamlNode> AsItems(string what) =>
        Items ?? (IsEmpty ? [] : throw Error($"{what} must be a list, but is {this}"));

    public string AsText(string what) =>
        string.IsNullOrWhiteSpace(Text) ? throw Error($"{what} must be text, but is {this}") : Text.Trim();

    public double AsNumber(string what)
    {
        if (
            !double.TryParse(
                Text?.Replace('−', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            ) || !double.IsFinite(value)
        )
        {
            string hint = Text?.Contains(',') == true ? "; write decimals with a point" : "";
            throw Error($"{what} must be a finite number, but is {this}{hint}");
        }

        return Math.Abs(value) <= MaxNumber ? value : throw Error($"{what} is {this}, past the limit of 100 million");
    }

    public double AsNumber(string what, double least, double most) =>
        AsNumber(what) is var value && value >= least && value <= most
            ? value
            : throw Error(
                FormattableString.Invariant($"{what} must be from {least:0.######} to {most:0.######}, but is {this}")
            );

    /// <param name="what">What the list is, for messages.</param>
    /// <param name="names">The names of the numbers.</param>
    /// <param name="optional">How many of the last may be left out.</param>
    public double[] AsNumbers(string what, string[] names, int optional = 0) =>
        Items is not null && Items.Count <= names.Length && Items.Count >= names.Length - optional
            ? [.. Items.Select((item, i) => item.AsNumber($"the {names[i]} of {what}"))]
            : throw Error($"{what} must be [{string.Join(", ", names)}], but is {this}");

    public bool AsFlag(string what) =>
        Text?.Trim().ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" or "YES" or "ON" => true,
            "0" or "0.0" or "FALSE" or "NO" or "OFF" => false,
            _ => throw Error($"{what} must be true or false, or 1 or 0, but is {this}"),
        };

    /// <summary>One of some lower-case words, in any case.</summary>
    public string AsChoice(string what, params string[] words) =>
        words.FirstOrDefault(word => word.Equals(Text?.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw Error($"{what} must be {string.Join(", ", words[..^1])} or {words[^1]}, but is {this}");

    public IReadOnlyList<(YamlNode Key, YamlNode Value)> AsEntries(string what) =>
        Entries ?? (IsEmpty ? [] : throw Error($"{what} must be a mapping of 'key: value', but is {this}"));

    /// <summary>
    /// Reads the file that this value names, relative to its own. A file that cannot be opened is an error here.
    /// </summary>
    public T AsFile<T>(string what, Func<string, T> read)
    {
        string path = Path.Combine(Path.GetDirectoryName(File) ?? "", AsText(what));
        if (!Path.Exists(path) && path.Replace('\\', '/') is var slashed && Path.Exists(slashed))
        {
            path = slashed;
        }

        return System.IO.File.Exists(path)
            ? read(path)
            : throw Error($"{what} is missing: there is no such file as '{path}'");
    }

    public override string ToString() =>
        Items is not null ? $"a list of {Items.Count}"
        : Text is null ? "a mapping"
        : string.IsNullOrWhiteSpace(Text) ? "empty"
        : Quoted(Text);

    /// <summary>The start of a user's text, fit for one line of a message.</summary>
    public static string Quoted(string text) =>
        $"'{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 60 ? "..." : "")}'";
}
