using System.Diagnostics;
using System.Text.Json;

namespace LtlPlan.Acceptance;

internal sealed record Outcome(int Status, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;
}

/// <summary>Runs the built command, and other programs, as a user would.</summary>
internal static class Shell
{
    public static string Tool { get; } = Path.Combine(AppContext.BaseDirectory, "ltlplan.dll");

    /// <summary>The tests' own roadmap cache, so that they leave the user's alone.</summary>
    public static string Cache { get; } = Path.Combine(AppContext.BaseDirectory, "cache");

    public static Outcome Ltlplan(params string[] arguments) => Run("dotnet", [Tool, .. arguments]);

    public static Outcome Run(
        string program,
        string[] arguments,
        string input = "",
        string? folder = null,
        Dictionary<string, string>? environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? SharedData.Checkout,
        };
        start.Environment["LTLPLAN_CACHE"] = Cache;
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{program} {string.Join(' ', arguments)} hangs");
        }

        return new Outcome(process.ExitCode, output.Result, error.Result);
    }
}
