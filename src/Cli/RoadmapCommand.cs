using System.CommandLine;
using LtlPlan.Abstraction;

namespace LtlPlan.Cli;

/// <summary><c>ltlplan roadmap build</c> and <c>ltlplan roadmap info</c>.</summary>
internal static class RoadmapCommand
{
    public static Command Create()
    {
        Command command = Commands.Create(
            "roadmap",
            "Build or describe the car's roadmap.",
            "ltlplan roadmap build --transitions 500000"
        );
        command.Add(Build());
        command.Add(Info());
        return command;
    }

    private static Command Build()
    {
        Command command = Commands.Create(
            "build",
            "Build a roadmap into the cache, or into a file.",
            "ltlplan roadmap build --transitions 500000 --out car.roadmap"
        );
        Option<string?> output = command.Option<string?>("--out", "FILE", "Write this new file, not the cache.");
        Option<bool> force = command.Option<bool>("--force", null, "Replace the file if it exists.");
        Func<ParseResult, RoadmapSettings> settings = SettingsOptions(command);
        Option<bool> json = command.Json();
        return command.Runs(
            (parsed, cancellation) =>
            {
                if (parsed.GetValue(output) is not { } path)
                {
                    Roadmap cached = RoadmapOptions.Cached(settings(parsed), cancellation);
                    return Describe(
                        cached,
                        RoadmapCache.Default.PathOf(new Bicycle(), settings(parsed)),
                        parsed.GetValue(json)
                    );
                }

                var (place, isStream) = OutputTarget.Of(path);
                if (!isStream && Path.Exists(place) && !parsed.GetValue(force))
                {
                    throw InputException.In(path, "the file exists; choose another name, or replace it with --force");
                }

                Roadmap roadmap = RoadmapOptions.WithProgress(progress =>
                    Roadmap.Sample(new Bicycle(), settings(parsed), progress, cancellation)
                );
                roadmap.Save(path, cancellation);
                return Describe(roadmap, path, parsed.GetValue(json));
            }
        );
    }

    private static Command Info()
    {
        Command command = Commands.Create(
            "info",
            "Check and describe a roadmap file, or the cached roadmap.",
            "ltlplan roadmap info car.roadmap"
        );
        var file = new Argument<string?>("file") { Description = "A roadmap file.", Arity = ArgumentArity.ZeroOrOne };
        command.Add(file);
        Func<ParseResult, RoadmapSettings> settings = SettingsOptions(command);
        Option<bool> json = command.Json();
        return command.Runs(
            (parsed, _) =>
            {
                string path = parsed.GetValue(file) ?? RoadmapCache.Default.PathOf(new Bicycle(), settings(parsed));
                return parsed.GetValue(file) is null && !File.Exists(path)
                    ? throw new InputException(
                        "no roadmap with these settings is cached yet; run 'ltlplan roadmap build'"
                    )
                    : Describe(Roadmap.Load(path), path, parsed.GetValue(json));
            }
        );
    }

    private static Func<ParseResult, RoadmapSettings> SettingsOptions(Command command)
    {
        var usual = new RoadmapSettings();
        Option<int?> transitions = RoadmapOptions.SizeOption(command),
            seed = command.Option<int?>("--seed", "N", $"The seed of its samples. The default is {usual.Seed}.");
        return parsed =>
            usual with
            {
                Transitions = parsed.GetValue(transitions) ?? usual.Transitions,
                Seed = parsed.GetValue(seed) ?? usual.Seed,
            };
    }

    private static int Describe(Roadmap roadmap, string path, bool json)
    {
        int transitions = roadmap.Transitions.Length;
        double cells = (double)roadmap.Swept.EntryCount / Math.Max(1, transitions);
        if (json)
        {
            Commands.PrintJson(
                new
                {
                    File = path,
                    Vertices = roadmap.Vertices.Length,
                    Transitions = transitions,
                    Cells = roadmap.Grid.CellCount,
                    CellsPerTransition = cells,
                    MatrixBytes = roadmap.Swept.Bytes,
                    roadmap.Settings,
                }
            );
            return ExitCode.Done;
        }

        string layers = roadmap.Settings is { } s
            ? $" of {s.Duration} s, between {s.Layers} layers, seed {s.Seed}"
            : "";
        IEnumerable<string> axes = roadmap.Grid.Axes.Select(axis => $"[{axis.Lower}, {axis.Upper}] in {axis.Count}");
        Console.WriteLine($"file         {path}");
        Console.WriteLine($"vertices     {roadmap.Vertices.Length}");
        Console.WriteLine($"transitions  {transitions}{layers}");
        Console.WriteLine($"workspace    {string.Join(" x ", axes)} cells");
        Console.WriteLine(
            $"swept cells  {cells:0} per transition ({100 * cells / roadmap.Grid.CellCount:0.0000}%), "
                + $"{roadmap.Swept.Bytes / 1e6:0} MB"
        );
        return ExitCode.Done;
    }
}
