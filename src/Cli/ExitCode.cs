namespace LtlPlan.Cli;

/// <summary>The command's exit statuses.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>No plan, or a violated trace.</summary>
    public const int No = 1;

    public const int BadInput = 2;

    public const int Interrupted = 130;
}
