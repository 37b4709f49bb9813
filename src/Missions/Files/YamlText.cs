using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace LtlPlan.Missions;

/// <summary>
/// Reads YAML into <see cref="YamlNode"/>s. Every scalar stays text, so that <c>on</c> and <c>no</c> are names.
/// </summary>
internal sealed partial class YamlText
{
    public const int MaxBytes = 4 << 20;
    public const int MaxDepth = 32;

    /// <summary>The most values in a file, with each alias counted as all that it stands for.</summary>
    public const int MaxValues = 1_000_000;

    // YAML takes a leading '!' for a tag. No file here has tags, so the parser is shown this character in its place.
    private const char Negation = '\uE000';

    private readonly string file;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (YamlNode Node, int Size)> anchors = [];
    private int values;

    private YamlText(string file, string text) => (this.file, parser) = (file, new Parser(new StringReader(text)));

    public static YamlNode Load(string path) => Parse(TextFile.Read(path, MaxBytes), path);

    /// <summary>Reads the YAML within a string, with the places that it has in the string's file.</summary>
    public static YamlNode Parse(YamlNode quoted) =>
        Parse($"{new string('\n', quoted.Line - 1)}{new string(' ', quoted.Column - 1)}{quoted.Text}", quoted.File);

    public static YamlNode Parse(string text, string file)
    {
        string plain = Blanks().Replace(text, " ").Replace('!', Negation);
        plain = CurlySingle().Replace(CurlyDouble().Replace(OpenCvHeader().Replace(plain, "#"), "\"$1\""), "'$1'");
        var reader = new YamlText(file, plain);
        try
        {
            return reader.Document();
        }
        catch (Exception e)
            when (e is YamlException or InvalidOperationException or ArgumentException or OverflowException)
        {
            Mark at = (e as YamlException)?.Start ?? reader.parser.Current?.End ?? Mark.Empty;
            string cause = e is YamlException ? e.Message.TrimEnd('.') : "it cannot be read from here on";
            throw InputException.At(
                file,
                (int)at.Line,
                (int)at.Column,
                $"broken YAML: {cause}. Indent with spaces, and put a formula in 'single quotes'"
            );
        }
    }

    [GeneratedRegex(@"[\u00A0\u2000-\u200A\u202F\u3000]")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"\A%(?=YAML:)")]
    private static partial Regex OpenCvHeader();

    // A whole value in the quotes of a word processor.
    [GeneratedRegex(
        @"(?<=(?:^ {0,99}-|^[^""'\n]{0,99}:) {1,9})[“„]([^“”„""\\\n]*)[”“](?= *(?:[#,}\]\r]|$))",
        RegexOptions.Multiline
    )]
    private static partial Regex CurlyDouble();

    [GeneratedRegex(
        @"(?<=(?:^ {0,99}-|^[^""'\n]{0,99}:) {1,9})‘([^‘’'\n]*)’(?= *(?:[#,}\]\r]|$))",
        RegexOptions.Multiline
    )]
    private static partial Regex CurlySingle();

    private YamlNode Document()
    {
        parser.Consume<StreamStart>();
        YamlNode root = parser.TryConsume<DocumentStart>(out _)
            ? Node(0)
            : throw InputException.At(file, 1, 1, "the file is empty");
        parser.Consume<DocumentEnd>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            if (Node(0) is { IsEmpty: false } second)
            {
                throw second.Error("a second YAML document starts here, but the file may hold only one");
            }

            parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private YamlNode Node(int depth)
    {
        int before = values++;
        ParsingEvent first = parser.Consume<ParsingEvent>();
        var node = new YamlNode(file, (int)first.Start.Line, (int)first.Start.Column);
        if (depth > MaxDepth || values > MaxValues)
        {
            throw node.Error(
                $"past the limit of {MaxDepth} levels of nesting and {MaxValues} values, with aliases written out"
            );
        }

        if (first is AnchorAlias alias)
        {
            var (target, size) = anchors.TryGetValue(alias.Value, out var known)
                ? known
                : throw node.Error($"unknown alias '*{alias.Value}'");
            values += size;
            return values <= MaxValues
                ? target
                : throw node.Error($"aliases make the file larger than the limit of {MaxValues} values");
        }

        node = first switch
        {
            Scalar scalar => Text(node, scalar),
            SequenceStart => node with { Items = Until<SequenceEnd>(depth) },
            _ => node with { Entries = Entries(Until<MappingEnd>(depth)) },
        };
        if (first is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = (node, values - before);
        }

        return node;
    }

    private YamlNode Text(YamlNode node, Scalar scalar)
    {
        values += scalar.Value.Length / 16;
        node = node with { Text = scalar.Value.Replace(Negation, '!') };
        return scalar.Style switch
        {
            ScalarStyle.Literal or ScalarStyle.Folded => node with { Line = node.Line + 1, Column = 1 },
            ScalarStyle.SingleQuoted or ScalarStyle.DoubleQuoted => node with { Column = node.Column + 1 },
            _ => node,
        };
    }

    private List<YamlNode> Until<TEnd>(int depth)
        where TEnd : ParsingEvent
    {
        List<YamlNode> nodes = [];
        while (!parser.TryConsume<TEnd>(out _))
        {
            nodes.Add(Node(depth + 1));
        }

        return nodes;
    }

    /// <summary>
    /// Pairs keys with values. The key <c>&lt;&lt;</c> merges in the entries of other mappings that are not overridden.
    /// </summary>
    private static List<(YamlNode Key, YamlNode Value)> Entries(List<YamlNode> nodes)
    {
        OrderedDictionary<string, (YamlNode Key, YamlNode Value)> entries = [];
        foreach (YamlNode[] pair in nodes.Chunk(2))
        {
            string key = pair[0].AsText("a key");
            if (!entries.TryAdd(key, (pair[0], pair[1])))
            {
                throw pair[0].Error($"{pair[0]} is given twice; it is also on line {entries[key].Key.Line}");
            }
        }

        if (entries.Remove("<<", out var merge))
        {
            foreach (var entry in (merge.Value.Items ?? [merge.Value]).SelectMany(other => other.AsEntries("'<<'")))
            {
                entries.TryAdd(entry.Key.AsText("a key"), entry);
            }
        }

        return [.. entries.Values];
    }
}
