using System.CommandLine;
using System.Text.Json;
using LtlPlan.Abstraction;

namespace LtlPlan.Cli;

/// <summary>What all commands share: help with an example, cancellation and JSON output.</summary>
internal static class Commands
{
    private static readonly JsonSerializerOptions JsonStyle = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
    };

    public static Command Create(string name, string summary, string example) =>
        new(name, $"{summary}\nExample: {example}");

    public static Option<bool> Json(this Command command) =>
        command.Option<bool>("--json", null, "Print one JSON object.");

    public static Option<T> Option<T>(this Command command, string name, string? value, string description)
    {
        var option = new Option<T>(name) { Description = description, HelpName = value };
        command.Add(option);
        return option;
    }

    /// <summary>Sets the command's work. It runs off the main thread, so that Ctrl-C reaches its token.</summary>
    public static Command Runs(this Command command, Func<ParseResult, CancellationToken, int> work)
    {
        command.SetAction((parsed, cancellation) => Task.Run(() => work(parsed, cancellation), CancellationToken.None));
        return command;
    }

    public static void PrintJson(object value) => Console.WriteLine(JsonSerializer.Serialize(value, JsonStyle));

    public static void Warn(string message) => Console.Error.WriteLine($"ltlplan: warning: {message}");

    /// <summary>Prints the first few of what may be thousands.</summary>
    public static void Warn(IReadOnlyList<string> messages)
    {
        const int Shown = 5;
        messages.Take(Shown).ToList().ForEach(Warn);
        if (messages.Count > Shown)
        {
            Warn($"and {messages.Count - Shown} more");
        }
    }

    public static int Queries(int? given) =>
        given is null or (>= 1 and <= 1_000_000)
            ? given ?? 150
            : throw new InputException($"--queries must be from 1 to 1000000, not {given}");

    /// <summary>Refuses an output file that would replace one of the command's other files.</summary>
    public static void RequireNotInput(string? output, IEnumerable<string?> inputs)
    {
        if (output is "")
        {
            throw new InputException("an output file needs a name");
        }

        bool IsSame(string? input) =>
            !string.IsNullOrEmpty(input)
            && !Directory.Exists(input)
            && OutputTarget.Of(output!) is { IsStream: false } target
            && target == OutputTarget.Of(input);
        if (output is not null && inputs.FirstOrDefault(IsSame) is { } same)
        {
            throw InputException.In(same, "the output needs a name of its own, so that it does not replace this file");
        }
    }
}
