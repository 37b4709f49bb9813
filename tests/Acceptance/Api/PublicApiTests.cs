using System.Reflection;
using LtlPlan.Abstraction;
using PublicApiGenerator;

namespace LtlPlan.Acceptance.Api;

public class PublicApiTests
{
    private static readonly ApiGeneratorOptions Style = new()
    {
        IncludeAssemblyAttributes = false,
        TreatRecordsAsClasses = false,
        ExcludeAttributes = ["Microsoft.FSharp.Core.CompilationMappingAttribute", "System.SerializableAttribute"],
    };

    public static TheoryData<string> Libraries { get; } =
        new(
            Directory
                .GetDirectories(Path.Combine(SharedData.Checkout, "src"))
                .Select(folder => Path.GetFileName(folder))
                .Where(name => name != "Cli")
                .Append("Testing")
                .Select(name => $"LtlPlan.{name}")
        );

    public static TheoryData<string> ReleasedLibraries { get; } =
        new(Directory.GetFiles(Released).Select(file => Path.GetFileNameWithoutExtension(file)));

    /// <summary>The lists as they were released. Recording never writes here.</summary>
    private static string Released => Path.Combine(SharedData.Checkout, "api", "released");

    [Theory]
    [MemberData(nameof(ReleasedLibraries))]
    public void Every_released_member_is_still_there(string library)
    {
        string[] lost = Lost(File.ReadAllText(Path.Combine(Released, $"{library}.txt")), ApiOf(library));
        Assert.True(lost.Length == 0, string.Join('\n', [$"{library} has lost what was released:", .. lost]));
    }

    [Fact]
    public void A_member_is_lost_even_where_another_type_has_its_twin()
    {
        const string Before = "class A\n{\n    int N { get; }\n}\nclass B\n{\n    int N { get; }\n}";
        Assert.Equal(["class B / int N { get; }"], Lost(Before, "class A\n{\n    int N { get; }\n}\nclass B\n{\n}"));
        Assert.Empty(Lost(Before, Before.Replace("    int N", "    int M { get; }\n    int N")));
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    public void The_api_is_as_recorded(string library)
    {
        string record = Path.Combine(SharedData.Checkout, "api", $"{library}.txt");
        string api = ApiOf(library);
        if (Environment.GetEnvironmentVariable("LTLPLAN_RECORD_API") == "1")
        {
            AtomicFile.WriteText(record, api);
        }

        string[] recorded = File.ReadAllLines(record),
            actual = api.TrimEnd().Split('\n');
        Assert.True(
            recorded.SequenceEqual(actual),
            string.Join(
                '\n',
                [
                    $"{library} differs from {record}; docs/developing.md says how to record a change.",
                    .. recorded.Except(actual).Select(line => $"- {line}"),
                    .. actual.Except(recorded).Select(line => $"+ {line}"),
                ]
            )
        );
    }

    private static string ApiOf(string library) =>
        Assembly.Load(library).GeneratePublicApi(Style).ReplaceLineEndings("\n").TrimEnd() + "\n";

    private static string[] Lost(string before, string after) => [.. Declarations(before).Except(Declarations(after))];

    /// <summary>Each line of a list, after the namespace and the types that its indentation puts it in.</summary>
    private static IEnumerable<string> Declarations(string api)
    {
        Stack<(int Indent, string Path)> enclosing = [];
        foreach (string line in api.Split('\n').Where(line => line.Trim() is not ("" or "{" or "}")))
        {
            int indent = line.Length - line.TrimStart().Length;
            while (enclosing.Count > 0 && enclosing.Peek().Indent >= indent)
            {
                enclosing.Pop();
            }

            enclosing.Push((indent, enclosing.Count > 0 ? $"{enclosing.Peek().Path} / {line.Trim()}" : line.Trim()));
            yield return enclosing.Peek().Path;
        }
    }
}
