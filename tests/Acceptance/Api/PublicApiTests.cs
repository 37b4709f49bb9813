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

    [Theory]
    [MemberData(nameof(Libraries))]
    public void The_api_is_as_recorded(string library)
    {
        string record = Path.Combine(SharedData.Checkout, "api", $"{library}.txt");
        string api = Assembly.Load(library).GeneratePublicApi(Style).ReplaceLineEndings("\n").TrimEnd() + "\n";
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
}
