using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>An XML file whose values are read with errors that name their line and column.</summary>
internal sealed class XmlSource
{
    public const int MaxDepth = 32,
        MaxElements = 2_000_000;

    /// <summary>
    /// The largest size of any number, which leaves UTM coordinates a precision of well under a micrometre.
    /// </summary>
    public const double MaxNumber = 1e9;

    private readonly string path;

    public XmlSource(string path)
    {
        this.path = path;
        var bytes = new XmlBytes(path);
        string text = bytes.Decode(Warnings);

        // Blank lines before the declaration are not XML, but editors leave them. Their count keeps the line numbers
        // true.
        int blank = text.Length - text.AsSpan().TrimStart().Length;
        skippedLines = text.AsSpan(0, blank).Count('\n');
        text = text[blank..];
        XmlReader Open() =>
            XmlReader.Create(
                new StringReader(text),
                new XmlReaderSettings
                {
                    DtdProcessing = DtdProcessing.Ignore,
                    IgnoreWhitespace = true,
                    IgnoreComments = true,
                }
            );
        try
        {
            using XmlReader sizes = Open(),
                content = Open();
            for (int elements = 0; sizes.Read();)
            {
                if (sizes.Depth > MaxDepth || (sizes.NodeType == XmlNodeType.Element && ++elements > MaxElements))
                {
                    throw Error(
                        (IXmlLineInfo)sizes,
                        $"the file is past the limits of {MaxDepth} levels and {MaxElements} elements"
                    );
                }
            }

            Root = XElement.Load(content, LoadOptions.SetLineInfo);
        }
        catch (XmlException) when (bytes.LooksLikeProtobuf)
        {
            throw InputException.In(
                path,
                "this is a scenario in CommonRoad's protobuf format, and only its XML format is read. Convert it with "
                    + "Python's commonroad-io: CommonRoadFileWriter(*CommonRoadFileReader('in.pb').open(), "
                    + "file_format=FileFormat.XML).write_to_file('out.xml')"
            );
        }
        catch (XmlException e)
        {
            string cause = e.Message.Split(" Line ")[0];
            throw InputException.At(
                path,
                Math.Max(1, e.LineNumber) + skippedLines,
                Math.Max(1, e.LinePosition),
                $"not well-formed XML: {cause}"
            );
        }
    }

    private readonly int skippedLines;

    public XElement Root { get; }

    public List<string> Warnings { get; } = [];

    public static string? Text(XElement parent, string name) => parent.Element(name)?.Value.Trim();

    /// <summary>The start of a file's text, fit for one line of a message.</summary>
    public static string Quoted(string text) => $"'{(text.Length > 40 ? text[..40] : text).ReplaceLineEndings(" ")}'";

    public InputException Error(IXmlLineInfo at, string cause) =>
        InputException.At(path, at.LineNumber + skippedLines, at.LinePosition, cause);

    public void Warn(XElement at, string cause) => Warnings.Add(Error(at, cause).Message);

    public XElement Child(XElement parent, string name) =>
        parent.Element(name) ?? throw Error(parent, $"<{parent.Name}> has no <{name}>");

    public string Attribute(XElement element, string name) =>
        element.Attribute(name)?.Value.Trim() ?? throw Error(element, $"<{element.Name}> has no attribute '{name}'");

    public double Number(XElement at, string what, string text) =>
        double.TryParse(text.Trim(), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && Math.Abs(value) <= MaxNumber
            ? value
            : throw Error(
                at,
                $"{what} is {Quoted(text)}, which is not a number between -1e9 and 1e9 with a decimal point"
            );

    public double Number(XElement element) => Number(element, $"<{element.Name}>", element.Value);

    public double Number(XElement parent, string name) => Number(Child(parent, name));

    public double Size(XElement parent, string name) =>
        Number(parent, name) is >= 0 and var size ? size : throw Error(Child(parent, name), $"<{name}> is negative");

    public Point2 Point(XElement element) => new(Number(element, "x"), Number(element, "y"));

    public Point2[] Points(XElement parent, int atLeast) =>
        parent.Elements("point").Select(Point).ToArray() is var points && points.Length >= atLeast
            ? points
            : throw Error(parent, $"<{parent.Name}> needs at least {atLeast} points");

    /// <summary>An exact value, or an interval.</summary>
    public Interval Range(XElement element)
    {
        if (element.Element("exact") is { } exact)
        {
            return new Interval(Number(exact), Number(exact));
        }

        var range = new Interval(Number(element, "intervalStart"), Number(element, "intervalEnd"));
        return range.IsEmpty ? throw Error(element, $"the interval of <{element.Name}> ends before it starts") : range;
    }

    /// <summary>The elements of one name by their ids, which must differ.</summary>
    public OrderedDictionary<string, XElement> ById(string name)
    {
        OrderedDictionary<string, XElement> found = [];
        foreach (XElement element in Root.Elements(name))
        {
            if (!found.TryAdd(Attribute(element, "id"), element))
            {
                throw Error(element, $"two <{name}> elements have the id {Attribute(element, "id")}");
            }
        }

        return found;
    }
}
