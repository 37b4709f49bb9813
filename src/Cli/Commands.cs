using System.CommandLine;
using System.Text.Json;

namespace LtlPlan.Cli;

/// <summary>What all commands share: help with an example, cancellation and JSON output.</summary>
internal static class Commands
{
    private static readonly JsonSerializerOptions JsonStyle = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    public static Command Create(string name, string summary, string example) =>
        new(name, $"{summary}\nExample: {example}");

    public static Option<bool> JsonOption() => new("--json") { Description = "Print one JSON object." };

    /// <summary>Sets the command's work. It runs off the main thread, so that Ctrl-C reaches its token.</summary>
    public static Command Runs(this Command command, Func<ParseResult, CancellationToken, int> work)
    {
        command.SetAction((parsed, cancellation) => Task.Run(() => work(parsed, cancellation), CancellationToken.None));
        return command;
    }

    public static void PrintJson(object value) => Console.WriteLine(JsonSerializer.Serialize(value, JsonStyle));
}
