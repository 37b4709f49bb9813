using System.CommandLine;
using LtlPlan.Abstraction;

namespace LtlPlan.Cli;

/// <summary>The option that asks for an HTML report, or for its figure as SVG.</summary>
internal sealed class ReportOption(Command command, string description)
{
    private readonly Option<string?> report = command.Option<string?>(
        "--report",
        "F.html",
        $"{description} F.svg gets its figure alone."
    );

    /// <summary>The path, or null. One that cannot do is refused before the planning, not after it.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="others">The command's other files, which the report must not replace.</param>
    /// <param name="isFolder">Whether the path names a folder, which is made later.</param>
    public string? Get(ParseResult parsed, IEnumerable<string?> others, bool isFolder = false)
    {
        if (parsed.GetValue(report) is not { } path)
        {
            return null;
        }

        if (path == "" || path.StartsWith("--", StringComparison.Ordinal))
        {
            throw new InputException("--report needs a name, such as report.html");
        }

        string ending = Directory.Exists(path) ? "" : Path.GetExtension(path).ToUpperInvariant();
        if (ending is ".PNG" or ".JPG" or ".JPEG" or ".GIF" or ".PDF" or ".EPS" or ".MP4")
        {
            throw InputException.In(path, "a report is written as a page (.html) or as a figure (.svg)");
        }

        if (isFolder && ending == ".SVG")
        {
            throw InputException.In(path, "a figure shows one scenario; plan them one by one, or name a folder");
        }

        Commands.RequireNotInput(path, others);
        return isFolder || Directory.Exists(Path.GetDirectoryName(OutputTarget.Of(path).Place))
            ? path
            : throw InputException.In(path, "cannot be written: its folder does not exist");
    }

    /// <summary>
    /// The path itself, or where that is a folder, a file in it that is named after what was planned.
    /// </summary>
    public static string FileFor(string path, string input) =>
        Directory.Exists(path) ? Path.Combine(path, $"{Path.GetFileNameWithoutExtension(input)}.html") : path;

    /// <summary>Where a further page goes: into a file with a tag in its name, or down the same pipe.</summary>
    public static string Beside(string page, string tag) =>
        OutputTarget.Of(page).IsStream
            ? page
            : Path.ChangeExtension(page, $"{Uri.EscapeDataString(tag)}{Path.GetExtension(page)}");
}
