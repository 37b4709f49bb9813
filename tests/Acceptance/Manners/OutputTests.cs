using LtlPlan.Abstraction;

namespace LtlPlan.Acceptance.Manners;

/// <summary>An output that is a link, a pipe or a device stays one.</summary>
public sealed class OutputTests : IDisposable
{
    private readonly Scratch scratch = new();

    [FactNeeding("ln")]
    public void Links_are_written_through_even_to_a_file_that_is_not_there_yet()
    {
        Directory.CreateDirectory(scratch["a/b"]);
        Directory.CreateSymbolicLink(scratch["short"], "a/b");
        File.CreateSymbolicLink(scratch["a/b/second"], "../file");
        File.CreateSymbolicLink(scratch["first"], "short/second");
        foreach (string text in new[] { "", "a long text", "new" })
        {
            AtomicFile.WriteText(scratch["first"], text);
            Assert.Equal(text, File.ReadAllText(scratch["a/file"]));
        }

        Assert.Equal("short/second", new FileInfo(scratch["first"]).LinkTarget);
        File.CreateSymbolicLink(scratch["loop"], "loop");
        var refusal = Assert.Throws<InputException>(() => AtomicFile.WriteText(scratch["loop"], ""));
        Assert.Contains("circle", refusal.Message);
    }

    [TheoryNeeding("ln")]
    [InlineData("")]
    [InlineData("old")]
    public void A_failed_write_through_a_link_leaves_the_old_file(string old)
    {
        File.CreateSymbolicLink(scratch["link"], scratch.Write("file", old));
        Assert.Throws<InputException>(() =>
            AtomicFile.Write(scratch["link"], stream =>
            {
                stream.Write("half"u8);
                throw new IOException("the disk is full");
            })
        );
        Assert.Equal((old, 2), (File.ReadAllText(scratch["file"]), Directory.GetFiles(scratch.Folder).Length));
    }

    [Fact]
    public void The_name_of_a_folder_never_becomes_a_file()
    {
        Assert.Throws<InputException>(() => AtomicFile.WriteText(scratch["new/"], "text"));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [FactNeeding("mkfifo")]
    public void A_pipe_is_written_to_and_needs_no_force()
    {
        Outcome outcome = Sh(
            "mkfifo pipe; timeout 60 cat pipe > copy & "
                + "ltlplan roadmap build --transitions 2000 --out pipe && wait && test -p pipe"
        );
        Assert.Equal((0, ""), (outcome.Status, outcome.Error));
        Assert.NotEqual(0, Roadmap.Load(scratch["copy"]).Transitions.Length);
    }

    /// <summary>Only looks, since a fault would replace the machine's own device.</summary>
    [FactNeeding("mkfifo")]
    public void A_device_is_known_as_one() =>
        Assert.Equal(new OutputTarget("/dev/null", true), OutputTarget.Of("/dev/null"));

    [FactNeeding("ln")]
    public void A_redirected_standard_output_keeps_all_that_is_sent_to_it()
    {
        WriteMission();
        Outcome outcome = Sh("{ echo before; ltlplan plan task.yaml --report /dev/fd/1; } > log; cat log");
        Assert.Matches("(?s)^before\n<!DOCTYPE html>.*</html>\\s*path: 1 cell", outcome.Output);
    }

    [FactNeeding("ln")]
    public void An_output_that_is_a_link_to_an_input_is_refused()
    {
        string mission = WriteMission();
        Outcome outcome = Sh("ln -s task.yaml page.html; ltlplan plan task.yaml --report page.html");
        Assert.Contains("a name of its own", outcome.Error);
        Assert.Equal(mission, File.ReadAllText(scratch["task.yaml"]));
    }

    public void Dispose() => scratch.Dispose();

    private string WriteMission()
    {
        const string Mission = "{map: a.map, robot: grid, start: [0, 0], regions: {a: {cell: [1, 0]}}, finish: F a}";
        scratch.Write("a.map", "type octile\nheight 1\nwidth 2\nmap\n..\n");
        scratch.Write("task.yaml", Mission);
        return Mission;
    }

    private Outcome Sh(string script) =>
        Shell.Run("sh", ["-c", $"ltlplan() {{ dotnet '{Shell.Tool}' \"$@\"; }}; {script}"], folder: scratch.Folder);
}
