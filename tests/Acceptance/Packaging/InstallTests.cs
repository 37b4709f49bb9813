using System.Globalization;
using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using LtlPlan.Reports;

namespace LtlPlan.Acceptance.Packaging;

[CollectionDefinition(nameof(Newcomer))]
public sealed class OneNewcomer : ICollectionFixture<Newcomer>;

[Collection(nameof(Newcomer))]
public class InstallTests(Newcomer user)
{
    [FactNeeding("bash", "git")]
    public void The_installed_tool_runs_the_demo_in_an_empty_folder()
    {
        JsonElement demo = JsonDocument
            .Parse(user.Run(user.NewFolder("demo"), "ltlplan demo --queries 5 --json"))
            .RootElement;
        int Count(string name) => demo.GetProperty(name).GetInt32();
        Assert.Equal((5, 0, 0), (Count("queries"), Count("collisions"), Count("violations")));
    }

    [FactNeeding("bash", "git")]
    public void The_installed_tool_is_precompiled_and_other_platforms_have_a_portable_one()
    {
        // The runtime lists what it compiles. Portable code would have every method of the command in that list.
        // It closes the list at exit and crashes if another thread then adds to it, so no other thread may compile.
        const string Listing = "DOTNET_JitDisasmSummary=1 DOTNET_PROCESSOR_COUNT=1 DOTNET_TieredCompilation=0";
        string folder = user.NewFolder("jit");
        user.Run(folder, $"{Listing} DOTNET_JitStdOutFile=jit.txt ltlplan rules");
        Assert.DoesNotContain("PlanCommand:Create", File.ReadAllText(Path.Combine(folder, "jit.txt")));

        string package = Assert.Single(
            Directory.GetFiles(Path.Combine(user.Home, "ltlplan-packages"), "LtlPlan.Tool.any.*")
        );
        ZipFile.ExtractToDirectory(package, folder);
        user.Run(folder, $"{Listing} DOTNET_JitStdOutFile=any.txt dotnet tools/*/any/ltlplan.dll rules");
        Assert.Contains("PlanCommand:Create", File.ReadAllText(Path.Combine(folder, "any.txt")));
    }

    [FactNeeding("bash", "git")]
    public void Packing_restores_no_test_packages() =>
        Assert.False(Directory.Exists(Path.Combine(user.Clone, "tests", "Acceptance", "obj")));

    [FactNeeding("bash", "git")]
    public void The_tutorial_gives_the_results_that_it_states()
    {
        string folder = user.NewFolder("tutorial");
        string output = user.Run(folder, string.Concat(Newcomer.Blocks("docs/tutorial.md", "sh")));
        Assert.Matches(
            "(?s)0 collisions.*path: 18 cells.*path: 22 cells.*no plan: .*'dry'.*exit status 1.*broken: 'dry'",
            output
        );
        Assert.Contains("stopped by: <b>", File.ReadAllText(Path.Combine(folder, "flood.html")));
        JsonElement patrol = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "patrol.json"))).RootElement;
        Assert.Equal(20, patrol.GetProperty("cycleCost").GetDouble(), 6);
    }

    [FactNeeding("bash", "git")]
    public void The_readmes_commands_run_in_a_clone()
    {
        string[] blocks =
        [
            .. Newcomer.Blocks("README.md", "sh").Where(block => !Regex.IsMatch(block, "git clone|dotnet (test|pack)")),
        ];
        Assert.Matches(
            "(?s)150 queries.*0 collisions, 0 violated.*path: .*dock",
            user.Run(user.Clone, string.Concat(blocks))
        );
        Assert.InRange(new FileInfo(Path.Combine(user.Clone, "demo.html")).Length, 100_000, Report.MaxBytes);
        Assert.Contains("bolts", File.ReadAllText(Path.Combine(user.Clone, "delivery.html")));
        Assert.Contains("request & !grant", XDocument.Load(Path.Combine(user.Clone, "rule.svg")).Root!.Value);
    }

    [TheoryNeeding("bash", "git")]
    [InlineData("README.md", "csharp", "C#", "Program.cs")]
    [InlineData("docs/library.md", "fsharp", "F#", "Program.fs")]
    public void A_new_console_project_plans_in_15_lines(string page, string block, string language, string file)
    {
        string code = Assert.Single(Newcomer.Blocks(page, block)),
            folder = user.NewFolder(block);
        Assert.InRange(code.TrimEnd().Split('\n').Length, 1, 15);
        user.Run(folder, $"dotnet new console -lang '{language}' --no-restore; dotnet add package LtlPlan");
        File.WriteAllText(Path.Combine(folder, file), code);

        static double Number(Group group) => double.Parse(group.Value, CultureInfo.InvariantCulture);
        (double X, double Y)[] ends =
        [
            .. Regex
                .Matches(user.Run(folder, "dotnet run --no-restore"), @"x (\S+), y (\S+),")
                .Select(match => (Number(match.Groups[1]), Number(match.Groups[2]))),
        ];
        Assert.InRange(double.Hypot(ends[^1].X - 75, ends[^1].Y), 0, 3);
        Assert.Contains(ends, end => end.Y > 1);
    }

    [FactNeeding("bash", "git")]
    public void The_kit_tests_a_users_labeler_and_catches_a_wrong_one()
    {
        string code = Assert.Single(Newcomer.Blocks("docs/library.md", "csharp")),
            folder = user.NewFolder("kit");
        user.Run(folder, "dotnet new console --no-restore; dotnet add package LtlPlan.Testing");
        File.WriteAllText(Path.Combine(folder, "Program.cs"), code);
        Assert.Contains("passed 100 tests", user.Run(folder, "dotnet run --no-restore"));

        File.WriteAllText(Path.Combine(folder, "Program.cs"), code.Replace("plane.Clear();", ""));
        Assert.Contains("Falsifiable", user.Run(folder, "ulimit -c 0; ! dotnet run --no-restore 2>&1"));
    }

    [FactNeeding("bash", "git")]
    public void Every_library_is_packed_with_its_xml_docs()
    {
        _ = user.Clone;
        Assert.All(Api.PublicApiTests.Libraries.Cast<object[]>().Select(row => (string)row[0]), library =>
        {
            string package = Assert.Single(
                Directory.GetFiles(Path.Combine(user.Home, "ltlplan-packages"), $"{library}.?.*.nupkg")
            );
            using ZipArchive archive = ZipFile.OpenRead(package);
            using Stream docs = archive.Entries.Single(entry => entry.Name == $"{library}.xml").Open();
            Assert.NotEmpty(XDocument.Load(docs).Descendants("summary"));
        });
    }
}
