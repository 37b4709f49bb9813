namespace LtlPlan.Missions;

/// <summary>A mapping whose keys are known in advance, in any case.</summary>
internal sealed class YamlFields
{
    private readonly YamlNode node;
    private readonly string what;
    private readonly Dictionary<string, YamlNode> values = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="node">The mapping.</param>
    /// <param name="what">What it is, for messages.</param>
    /// <param name="keys">The keys that it may have.</param>
    /// <param name="warnings">
    /// If given, takes the unknown keys that look like no slip of the pen. All others are errors.
    /// </param>
    public YamlFields(YamlNode node, string what, string[] keys, List<string>? warnings = null)
    {
        (this.node, this.what) = (node, what);
        foreach (var (key, value) in node.AsEntries(what))
        {
            string name = key.AsText("a key");
            var (slips, nearest) = keys.Min(known => (Slips(name, known), known));
            if (slips > 0)
            {
                string cause = $"unknown key {key} in {what}";
                if (slips <= 2 || warnings is null)
                {
                    throw key.Error(
                        slips <= 2
                            ? $"{cause}; did you mean '{nearest}'?"
                            : $"{cause}; it may have {string.Join(", ", keys)}"
                    );
                }

                warnings.Add($"{key.Place}: {cause} is ignored");
            }
            else if (!values.TryAdd(nearest, value))
            {
                throw key.Error($"{key} is given twice");
            }
        }
    }

    public YamlNode? this[string key] => values.GetValueOrDefault(key);

    public YamlNode Require(string key) => this[key] ?? throw node.Error($"{what} needs '{key}'");

    /// <summary>The one of several keys that is given.</summary>
    public (string Key, YamlNode Value) RequireOne(params string[] keys) =>
        keys.Where(values.ContainsKey).ToArray() switch
        {
            [var only] => (only, values[only]),
            [] => throw node.Error($"{what} needs one of {string.Join(", ", keys)}"),
            var both => throw values[both[1]]
                .Error($"{what} has both '{both[0]}' and '{both[1]}', but may have only one"),
        };

    /// <summary>Levenshtein's distance, without regard to case.</summary>
    private static int Slips(string typed, string known)
    {
        int[] row = [.. Enumerable.Range(0, known.Length + 1)];
        foreach (char letter in typed.Take(known.Length + 3))
        {
            for (int i = 1, diagonal = row[0]++; i < row.Length; i++)
            {
                int replaced = diagonal + (char.ToLowerInvariant(letter) == known[i - 1] ? 0 : 1);
                (diagonal, row[i]) = (row[i], Math.Min(replaced, 1 + Math.Min(row[i], row[i - 1])));
            }
        }

        return row[^1];
    }
}
