using System.Diagnostics;
using System.Text.RegularExpressions;
using LtlPlan.Abstraction;

namespace LtlPlan.Acceptance.Manners;

/// <summary>What every command owes a user at a terminal or in a script.</summary>
public sealed class MannersTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Every_command_has_help_with_an_example()
    {
        List<string[]> commands =
        [
            [],
        ];
        for (int i = 0; i < commands.Count; i++)
        {
            string[] command = commands[i];
            Outcome help = Shell.Ltlplan([.. command, "--help"]);
            Assert.Equal((0, ""), (help.Status, help.Error));
            Assert.Contains($"Example: ltlplan {string.Join(' ', command)}", help.Output.Split("Usage:")[0]);
            string listed = help.Output.Split("Commands:").ElementAtOrDefault(1) ?? "";
            commands.AddRange(
                Regex.Matches(listed, @"(?m)^  (\w+)").Select(name => (string[])[.. command, name.Groups[1].Value])
            );
        }

        Assert.Contains(commands, command => command is ["roadmap", "info"]);
    }

    [FactNeeding("script")]
    public void Progress_shows_only_on_a_terminal()
    {
        string build = $"dotnet '{Shell.Tool}' roadmap build --transitions 20000 --force --out '{scratch["r"]}'";
        Outcome piped = Shell.Run("sh", ["-c", build]);
        Assert.Equal((0, ""), (piped.Status, piped.Error));
        Assert.DoesNotContain("Building", piped.Output);

        string[] onTerminal = OperatingSystem.IsLinux()
            ? ["-qec", $"stty cols 100 rows 30; {build}", "/dev/null"]
            : ["-q", "/dev/null", "sh", "-c", build];
        Assert.Contains(
            "Building the roadmap",
            Shell.Run("script", onTerminal, environment: new() { ["TERM"] = "xterm" }).Output
        );
    }

    [TheoryNeeding("python3")]
    [InlineData("roadmap build --transitions 20000000 --force --out")]
    [InlineData("demo --transitions 20000 --queries 1000000 --report")]
    public void Ctrl_C_stops_hours_of_work_and_leaves_the_old_file(string arguments)
    {
        string file = scratch.Write("old", "as it was");
        Assert.Equal(
            130,
            Interrupt([.. arguments.Split(' '), file], process => process.TotalProcessorTime.TotalSeconds > 3)
        );
        Assert.Equal([file], Directory.GetFiles(scratch.Folder));
        Assert.Equal("as it was", File.ReadAllText(file));
    }

    [FactNeeding("python3")]
    public void Ctrl_C_while_a_file_is_written_leaves_all_of_it_or_nothing()
    {
        Interrupt(["roadmap", "build", "--transitions", "50000", "--out", scratch["r"]], _ =>
            Directory.GetFiles(scratch.Folder).Length > 0
        );
        string[] left = Directory.GetFiles(scratch.Folder);
        Assert.True(
            left is [] || (left is [var only] && only == scratch["r"] && Roadmap.Load(only).Transitions.Length > 0),
            string.Join(' ', left)
        );
    }

    [Fact]
    public void Translate_needs_neither_ilgpu_nor_a_roadmap()
    {
        // In this copy of the command, loading any of these libraries fails.
        string[] spoilt = ["ILGPU.dll", "LtlPlan.Labeling.Gpu.dll"];
        foreach (
            string file in Directory
                .GetFiles(AppContext.BaseDirectory)
                .Where(file => Path.GetExtension(file) is ".dll" or ".json")
        )
        {
            File.WriteAllBytes(
                scratch[Path.GetFileName(file)],
                spoilt.Contains(Path.GetFileName(file)) ? [] : File.ReadAllBytes(file)
            );
        }

        Outcome Copy(params string[] arguments) =>
            Shell.Run(
                "dotnet",
                [scratch["ltlplan.dll"], .. arguments],
                environment: new() { ["LTLPLAN_CACHE"] = scratch["cache"] }
            );

        Assert.StartsWith("HOA: v1", Copy("translate", "-f", "F a").Output);
        Assert.StartsWith("<svg", Copy("translate", "-f", "F a", "--format", "svg").Output);
        Assert.False(Directory.Exists(scratch["cache"]));
        Assert.Contains("LtlPlan.Labeling.Gpu", Copy("demo", "--device", "emulator").Error);
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Starts the command, sends it SIGINT once it is ready, and returns its exit status.</summary>
    private static int Interrupt(string[] arguments, Func<Process, bool> isReady)
    {
        // A test run in the background inherits SIGINT as ignored, which Python can undo before it becomes the command.
        const string Launch =
            "import os, signal, sys; signal.signal(signal.SIGINT, signal.SIG_DFL); os.execvp('dotnet', sys.argv[1:])";
        var start = new ProcessStartInfo("python3", ["-c", Launch, "dotnet", Shell.Tool, .. arguments])
        {
            RedirectStandardOutput = true,
        };
        start.Environment["LTLPLAN_CACHE"] = Shell.Cache;
        using Process process = Process.Start(start)!;
        try
        {
            for (; !process.WaitForExit(2) && !isReady(process); process.Refresh()) { }

            if (!process.HasExited)
            {
                Shell.Run("sh", ["-c", $"kill -INT {process.Id}"]);
            }

            Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)), "the command ignores Ctrl-C");
            return process.ExitCode;
        }
        finally
        {
            process.Kill();
        }
    }
}
