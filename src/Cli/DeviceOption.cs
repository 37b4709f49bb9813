using System.CommandLine;
using LtlPlan.Labeling;
using LtlPlan.Labeling.Gpu;
using LtlPlan.Workspace;

namespace LtlPlan.Cli;

/// <summary>The option that chooses what labels. It is text, so that making it loads no GPU code.</summary>
internal sealed class DeviceOption
{
    private readonly Option<string> device = new("--device")
    {
        Description = "What labels the roadmap. With auto, a job that the CPU finishes sooner starts no GPU.",
        DefaultValueFactory = _ => "auto",
    };

    public DeviceOption(Command command) => command.Add(device.AcceptOnlyFromAmong(Names));

    public static string[] Names => ["auto", "cpu", "cuda", "opencl", "emulator"];

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(device) is { Implicit: false };

    public Func<TiledMatrix, ILabeler> Get(ParseResult parsed, GpuSettings? settings = null)
    {
        Device chosen = Enum.Parse<Device>(parsed.GetRequiredValue(device), ignoreCase: true);
        chosen.Require();
        settings = (settings ?? new()) with { Warn = Commands.Warn };
        return matrix => chosen.NewLabeler(matrix, settings);
    }
}
