using System.Text.Json;
using System.Text.RegularExpressions;

namespace LtlPlan.Acceptance.Packaging;

/// <summary>The notebooks, run against the installed packages.</summary>
[Collection(nameof(Newcomer))]
public class NotebookTests(Newcomer user)
{
    [TheoryNeeding("bash", "git")]
    [InlineData(
        "formula-to-monitor",
        4,
        0,
        @"\[0; 1; 0; 1; 0\].*\[0; 0; 1; -1; -1\].*answered false, prompt true.*Violated at step 4"
    )]
    [InlineData(
        "the-paper",
        5,
        1,
        "rows: 1, 3.*v0 v1 v3 v5; lawful: v0 v1 v4 v5.*Plan of 3 .*10 transitions, 0 collisions, 0 violations"
    )]
    [InlineData("robot-mission", 4, 1, "paint.*bolts.*dock.*broken: 'dry'.*after mopping: 0 rules.*no plan: .*'dry'")]
    public void A_notebook_runs_and_shows_its_pictures(string name, int pictures, int reports, string printed)
    {
        string executed = Path.Combine(user.NewFolder("notebooks"), $"{name}.ipynb");
        user.Run(
            Path.Combine(user.Clone, "notebooks"),
            $"""
            dotnet tool restore
            dotnet dotnet-repl --run {name}.ipynb --exit-after-run --output-path '{executed}'
            """
        );

        static string Text(JsonElement lines) =>
            lines.ValueKind == JsonValueKind.Array ? string.Concat(lines.EnumerateArray()) : lines.ToString();
        JsonElement[] outputs =
        [
            .. JsonDocument
                .Parse(File.ReadAllText(executed))
                .RootElement.GetProperty("cells")
                .EnumerateArray()
                .SelectMany(cell =>
                    cell.TryGetProperty("outputs", out JsonElement all) ? all.EnumerateArray().ToArray() : []
                ),
        ];
        Assert.DoesNotContain(outputs, output => output.GetProperty("output_type").GetString() == "error");

        string[] html =
        [
            .. outputs.Select(output =>
                output.TryGetProperty("data", out JsonElement data)
                && data.TryGetProperty("text/html", out JsonElement shown)
                    ? Text(shown)
                    : ""
            ),
        ];
        Assert.Equal(
            (pictures, reports),
            (html.Count(h => h.Contains("<svg")), html.Count(h => h.Contains("<iframe")))
        );
        string text = string.Concat(
            outputs.Select(output => output.TryGetProperty("text", out JsonElement lines) ? Text(lines) : "")
        );
        Assert.Matches(new Regex(printed, RegexOptions.Singleline), text);
    }
}
