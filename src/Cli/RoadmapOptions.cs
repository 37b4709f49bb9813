using System.CommandLine;
using LtlPlan.Abstraction;
using Spectre.Console;

namespace LtlPlan.Cli;

/// <summary>The options that choose a car's roadmap, and getting that roadmap.</summary>
internal sealed class RoadmapOptions(Command command)
{
    private readonly Option<int?> transitions = SizeOption(command);
    private readonly Option<string?> file = command.Option<string?>(
        "--roadmap",
        "FILE",
        "Use this roadmap file, not the cache."
    );

    public static Option<int?> SizeOption(Command command) =>
        command.Option<int?>(
            "--transitions",
            "N",
            $"The size of the roadmap. The default is {new RoadmapSettings().Transitions}."
        );

    /// <summary>The cached roadmap. While one is built, a terminal shows a progress bar.</summary>
    public static Roadmap Cached(RoadmapSettings settings, CancellationToken cancellation)
    {
        RoadmapCache cache = RoadmapCache.Default;
        cache.Warn = Commands.Warn;
        return Path.Exists(cache.PathOf(new Bicycle(), settings))
            ? cache.Get(new Bicycle(), settings, null, cancellation)
            : WithProgress(progress => cache.Get(new Bicycle(), settings, progress, cancellation));
    }

    public static T WithProgress<T>(Func<IProgress<double>?, T> build) =>
        Console.IsErrorRedirected
            ? build(null)
            : AnsiConsole
                .Create(
                    new AnsiConsoleSettings
                    {
                        Out = new AnsiConsoleOutput(Console.Error),
                        Interactive = InteractionSupport.Yes,
                    }
                )
                .Progress()
                .AutoClear(true)
                .Start(context =>
                    build(context.AddTask("Building the roadmap", maxValue: 1) is var task ? new Bar(task) : null)
                );

    public string? File(ParseResult parsed) => parsed.GetValue(file);

    public bool AreGiven(ParseResult parsed) =>
        parsed.GetValue(transitions) is not null || parsed.GetValue(file) is not null;

    public Roadmap Get(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(file) is not { } path)
        {
            return Cached(
                parsed.GetValue(transitions) is { } count ? new() { Transitions = count } : new(),
                cancellation
            );
        }

        return parsed.GetValue(transitions) is null
            ? Load(path)
            : throw new InputException("give --roadmap or --transitions, not both");
    }

    public static Roadmap Load(string path) =>
        Roadmap.Load(path) is { Settings: not null } roadmap
            ? roadmap
            : throw InputException.In(path, "this roadmap has no layers of time, so a car cannot replan on it");

    private sealed class Bar(ProgressTask task) : IProgress<double>
    {
        public void Report(double value) => task.Value = value;
    }
}
