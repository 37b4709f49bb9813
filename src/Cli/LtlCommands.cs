using System.CommandLine;

namespace LtlPlan.Cli;

/// <summary>The commands that work on formulas alone.</summary>
internal static class LtlCommands
{
    public static Command[] All() =>
        [TranslateCommand.Create(), MonitorCommand.Create(), CheckCommand.Create(), ParseCommand.Create()];
}
