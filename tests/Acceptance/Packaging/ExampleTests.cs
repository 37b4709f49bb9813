namespace LtlPlan.Acceptance.Packaging;

/// <summary>The scripts, run against the installed packages.</summary>
[Collection(nameof(Newcomer))]
public class ExampleTests(Newcomer user)
{
    [FactNeeding("bash", "git")]
    public void The_fsharp_script_patrols()
    {
        string folder = WithScript("patrol.fsx");
        Assert.Contains("a lap is 12 cells, or 20 with dry feet", user.Run(folder, "dotnet fsi patrol.fsx"));
        Assert.Contains("a cycle of 20 cells", File.ReadAllText(Path.Combine(folder, "patrol.svg")));
    }

    // This file is in no project, so this is also where the analyzers see it.
    [FactNeeding("bash", "git")]
    public void The_single_file_program_overtakes() =>
        Assert.Matches(
            @"(?s)\{split_lane\}.*\n[1-9]\d* m ahead",
            user.Run(
                WithScript("overtake.cs"),
                "RunAnalyzers=true AnalysisLevel=latest-recommended TreatWarningsAsErrors=true dotnet run overtake.cs"
            )
        );

    [FactNeeding("bash", "git", "python3")]
    public void The_python_script_reads_the_commands_json()
    {
        string folder = WithScript("plan.py"),
            mission = Path.Combine(user.Clone, "examples/Missions/doors.yaml");
        string python = Shell.Run("python3", ["-c", "import sys; print(sys.executable)"]).Output.Trim();
        Assert.Matches(
            @"cost 61\.70, \d+ poses, ends at \(19, 1\)",
            user.Run(folder, $"'{python}' plan.py '{mission}'")
        );
        Assert.Contains("ltlplan: absent.yaml", user.Run(folder, $"! '{python}' plan.py absent.yaml 2>&1"));
    }

    private string WithScript(string name)
    {
        string folder = user.NewFolder(Path.GetFileNameWithoutExtension(name));
        File.Copy(Path.Combine(user.Clone, "examples/Scripts", name), Path.Combine(folder, name));
        return folder;
    }
}
