using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using LtlPlan;
using LtlPlan.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
WarmUp.Begin(args);
if (args is [PythonWorker.Argument])
{
    return PythonWorker.Run();
}

Console.OutputEncoding = new UTF8Encoding(false);

var root = new RootCommand(
    "Plans the motion of cars and robots under rules in linear temporal logic.\nExample: ltlplan demo"
);
Command[] commands =
[
    DemoCommand.Create(),
    PlanCommand.Create(),
    MapCommand.Create(),
    PlanCommand.Rules(),
    .. LtlCommands.All(),
    RoadmapCommand.Create(),
    BenchCommand.Create(),
];
foreach (Command command in commands)
{
    root.Add(command);
}

ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    Console.Error.WriteLine($"ltlplan: {parsed.Errors[0].Message} Try --help.");
    return ExitCode.BadInput;
}

// A signal asks the work to stop and tidy up. Work that is blocked, say on its input, is given up after half a second.
using CancellationTokenSource stop = new(),
    giveUp = new();
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = true;
    giveUp.CancelAfter(TimeSpan.FromSeconds(0.5));
    stop.Cancel();
}

using var onCtrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
try
{
    var manner = new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,
        ProcessTerminationTimeout = null,
    };
    return parsed.InvokeAsync(manner, stop.Token).WaitAsync(giveUp.Token).GetAwaiter().GetResult();
}
catch (Exception e) when (e is InputException or LtlPlan.Labeling.DeviceException)
{
    Console.Error.WriteLine($"ltlplan: {e.Message}");
    return ExitCode.BadInput;
}
catch (IOException e)
{
    // Files are reported where they are opened, so this is the standard output.
    Console.Error.WriteLine($"ltlplan: cannot write the output: {e.Message}");
    return ExitCode.BadInput;
}
catch (OperationCanceledException)
{
    return ExitCode.Interrupted;
}
