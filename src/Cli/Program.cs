using System.CommandLine;
using System.Globalization;
using System.Text;
using LtlPlan;
using LtlPlan.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.CurrentUICulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(false);

var root = new RootCommand("Plans the motion of cars and robots under rules in linear temporal logic.\nExample: ltlplan demo");
Command[] commands = [DemoCommand.Create(), PlanCommand.Create(), PlanCommand.Rules(), .. LtlCommands.All(), RoadmapCommand.Create(), BenchCommand.Create()];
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

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception e) when (e is InputException or LtlPlan.Labeling.DeviceException)
{
    Console.Error.WriteLine($"ltlplan: {e.Message}");
    return ExitCode.BadInput;
}
catch (OperationCanceledException)
{
    return ExitCode.Interrupted;
}
