namespace LtlPlan.Acceptance;

/// <summary>Programs that some tests need. Without them a test is skipped, but in CI it runs and fails.</summary>
internal static class Needs
{
    /// <summary>The system's Python, which has the libraries that its packages install.</summary>
    public const string Python = "/usr/bin/python3";

    public static string? Find(string program) =>
        program switch
        {
            "chromium" => Environment.GetEnvironmentVariable("LTLPLAN_CHROMIUM")
                ?? OnPath("chromium")
                ?? OnPath("chromium-browser")
                ?? OnPath("google-chrome"),
            "numpy" or "shapely" or "yaml" => File.Exists(Python)
            && Shell.Run(Python, ["-c", $"import {program}"]).Status == 0
                ? Python
                : null,
            "pocl" => File.Exists("/etc/OpenCL/vendors/pocl.icd") ? program : null,
            _ => OnPath(program),
        };

    public static string? SkipReason(string[] programs) =>
        !SharedData.InCi && programs.FirstOrDefault(program => Find(program) is null) is { } missing
            ? $"needs {missing}"
            : null;

    private static string? OnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
}

public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] programs) => Skip = Needs.SkipReason(programs);
}

public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] programs) => Skip = Needs.SkipReason(programs);
}
