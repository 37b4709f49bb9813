using System.Diagnostics.CodeAnalysis;

namespace LtlPlan.Reports;

/// <summary>Something that can be put into an HTML page.</summary>
internal interface IEmbeddable
{
    string ToHtml();
}

/// <summary>
/// .NET Interactive looks for an attribute of this name and shape, in any namespace, so no package is needed.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType { get; } = formatterSourceType;

    public string[] PreferredMimeTypes { get; } = ["text/html"];
}

/// <summary>Both a source of formatters and a formatter, by the names of its members.</summary>
internal sealed class NotebookFormatter
{
    public string MimeType { get; } = "text/html";

    public IEnumerable<object> CreateTypeFormatters() => [this];

    [SuppressMessage("Performance", "CA1822", Justification = "It is called by reflection, on an instance.")]
    public bool Format(object instance, TextWriter writer)
    {
        if (instance is not IEmbeddable embeddable)
        {
            return false;
        }

        writer.Write(embeddable.ToHtml());
        return true;
    }
}
