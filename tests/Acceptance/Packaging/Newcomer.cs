using System.Text.RegularExpressions;

namespace LtlPlan.Acceptance.Packaging;

/// <summary>A user with a new home folder, who clones the working tree by its git URL and follows the README.</summary>
public sealed class Newcomer : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Dictionary<string, string> environment;
    private readonly Lazy<string> clone;

    public Newcomer()
    {
        Home = NewFolder("home");
        environment = new()
        {
            ["HOME"] = Home,
            ["DOTNET_CLI_HOME"] = Home,
            ["XDG_DATA_HOME"] = Path.Combine(Home, "data"),
            ["NUGET_PACKAGES"] = Path.Combine(Home, "packages"),
            ["PATH"] = $"{Home}/.dotnet/tools:{Environment.GetEnvironmentVariable("PATH")}",
            ["DOTNET_NOLOGO"] = "1",
            ["DOTNET_CLI_UI_LANGUAGE"] = "en",
            ["MSBUILDDISABLENODEREUSE"] = "1",
            ["RunAnalyzers"] = "false",
        };
        clone = new(Install);
    }

    public string Home { get; }

    /// <summary>The clone. The first use of it installs the packages and the tool.</summary>
    public string Clone => clone.Value;

    /// <summary>The code blocks of one language in a page of the manual.</summary>
    public static string[] Blocks(string page, string language) =>
        [
            .. Regex
                .Matches(
                    File.ReadAllText(Path.Combine(SharedData.Checkout, page)),
                    $"^```{language}\n(.*?)^```$",
                    RegexOptions.Singleline | RegexOptions.Multiline
                )
                .Select(match => match.Groups[1].Value),
        ];

    public string NewFolder(string name) => Directory.CreateDirectory(scratch[name]).FullName;

    /// <summary>Runs commands, which must all succeed, once all is installed. Returns their standard output.</summary>
    public string Run(string folder, string commands)
    {
        _ = Clone;
        return Bash(folder, commands);
    }

    public void Dispose() => scratch.Dispose();

    private string Bash(string folder, string commands)
    {
        Outcome outcome = Shell.Run("bash", ["-e", "-c", commands], folder: folder, environment: environment);
        Assert.True(
            outcome.Status == 0,
            $"{commands}\nended with {outcome.Status}:\n{outcome.Output}\n{outcome.Error}"
        );
        return outcome.Output;
    }

    private string Install()
    {
        // The developer's package sources, such as a mirror, carry over; a source of ltlplan's packages does not.
        string settings = Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
            ".nuget/NuGet/NuGet.Config"
        );
        if (File.Exists(settings))
        {
            Bash(
                Home,
                $"mkdir -p .nuget/NuGet; cp '{settings}' .nuget/NuGet; dotnet nuget remove source ltlplan || true"
            );
        }

        Bash(
            scratch.Folder,
            $"""
            git init -q origin
            git -C origin --work-tree='{SharedData.Checkout}' add --all
            git -C origin -c user.name=test -c user.email=test@example.invalid commit -q -m 'The working tree'
            git clone -q "file://$PWD/origin" clone
            """
        );
        Bash(scratch["clone"], Blocks("README.md", "sh").Single(block => block.Contains("tool install")));
        return scratch["clone"];
    }
}
