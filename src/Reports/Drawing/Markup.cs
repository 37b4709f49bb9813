using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace LtlPlan.Reports;

/// <summary>Builds SVG and HTML as trees, so that all text is escaped in one place.</summary>
internal static class Markup
{
    public static readonly XNamespace SvgNamespace = "http://www.w3.org/2000/svg";

    public static XElement Svg(string name, params object?[] content) =>
        new(SvgNamespace + name, content.Select(Convert));

    /// <summary>An HTML element. It always gets an end tag, which HTML needs and XML would leave out.</summary>
    public static XElement Html(string name, params object?[] content) =>
        new(name, name == "input" ? null : "", content.Select(Convert));

    public static string Write(XElement element) => element.ToString(SaveOptions.DisableFormatting);

    public static string Number(double value, string format = "0.##") =>
        value.ToString(format, CultureInfo.InvariantCulture) is var text && text.Trim('0', '.') == "-"
            ? text[1..]
            : text;

    /// <summary>Text with a mark in place of each character that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune)
        );

    /// <summary>
    /// A pair of a name and a value is an attribute, a string is text, and the rest is as for XElement.
    /// </summary>
    private static object? Convert(object? content) =>
        content switch
        {
            string text => Printable(text),
            (string name, double value) => new XAttribute(name, Number(value)),
            (string name, string value) => new XAttribute(name, Printable(value)),
            (string name, int value) => new XAttribute(name, value),
            (string, null) => null,
            IEnumerable<object?> many => many.Select(Convert),
            _ => content,
        };
}
