using System.Text;
using System.Text.RegularExpressions;

namespace LtlPlan.Driving;

/// <summary>The bytes of a file that should hold XML, and the text that they stand for.</summary>
internal sealed partial class XmlBytes
{
    private const int MaxBytes = 64 << 20,
        HeadBytes = 256;

    private readonly string path;
    private readonly byte[] bytes;

    public XmlBytes(string path)
    {
        this.path = path;
        using Stream file = TextFile.OpenBytes(path);
        using var content = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        try
        {
            for (int read; content.Length <= MaxBytes && (read = file.Read(buffer)) > 0;)
            {
                content.Write(buffer, 0, read);
            }
        }
        catch (IOException e)
        {
            throw InputException.In(path, e.Message);
        }

        bytes =
            content.Length <= MaxBytes
                ? content.ToArray()
                : throw InputException.In(path, $"the file is past the limit of {MaxBytes} bytes");
    }

    /// <summary>
    /// Whether a file that is no XML is CommonRoad's other format. That begins with the tag of a nested field 1, and
    /// soon has lengths and tags that are control characters as text.
    /// </summary>
    public bool LooksLikeProtobuf =>
        Path.GetExtension(path).Equals(".pb", StringComparison.OrdinalIgnoreCase)
        || (bytes is [0x0A, not 0, ..] && Head.Any(c => c is < ' ' and not ('\t' or '\n' or '\r')));

    private string Head => Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, HeadBytes));

    /// <summary>
    /// The text in the code page that the file declares. Which form of Unicode a file has is read from its bytes, since
    /// editors change that and leave the declaration.
    /// </summary>
    public string Decode(List<string> warnings)
    {
        if (Declaration().Match(Head).Groups["name"] is { Success: true, Value: var name } && !Ascii.IsValid(bytes))
        {
            if (CodePage(name) is { } encoding)
            {
                return encoding.GetString(bytes);
            }

            if (!name.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
            {
                warnings.Add($"{path}: the encoding '{name}' is not known, so UTF-8 or Windows-1252 is assumed");
            }
        }

        using TextReader reader = TextFile.Decode(new MemoryStream(bytes), TextFile.NameOf(path));
        return reader.ReadToEnd();
    }

    /// <summary>Python writes a declaration with its own names, such as latin-1 and cp1253.</summary>
    private static Encoding? CodePage(string name) =>
        name.ToUpperInvariant().Replace("-", "").Replace("_", "") switch
        {
            "ISO88591" or "LATIN1" => Encoding.Latin1,
            ['I', 'S', 'O', '8', '8', '5', '9', .. var part] => Pages.GetEncoding($"iso-8859-{part}"),
            ['C', 'P', .. var digits] when ushort.TryParse(digits, out ushort page) && page > 0 =>
                Pages.GetEncoding(page),
            _ => Pages.GetEncoding(name),
        };

    private static EncodingProvider Pages => CodePagesEncodingProvider.Instance;

    [GeneratedRegex("""\A\s*<\?xml\s[^>]*?encoding\s*=\s*["'](?<name>[A-Za-z0-9._-]+)["']""")]
    private static partial Regex Declaration();
}
