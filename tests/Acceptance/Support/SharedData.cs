namespace LtlPlan.Acceptance;

/// <summary>Where the checkout is, and the public test data that lies beside it.</summary>
internal static class SharedData
{
    public static string Checkout { get; } = FindCheckout();

    public static string Root { get; } = Path.GetFullPath(Path.Combine(Checkout, "..", "shared"));

    /// <summary>Why tests that need the data are skipped. In CI they never are, and so fail without it.</summary>
    public static string? SkipReason => Directory.Exists(Root) || InCi ? null : "needs the test data in ../shared";

    public static bool InCi => Environment.GetEnvironmentVariable("CI") == "true";

    /// <summary>A path under shared/data.</summary>
    public static string File(string relative) => Path.Combine(Root, "data", relative);

    private static string FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Toolkit.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from outside a checkout.");
        }

        return folder.FullName;
    }
}

public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = SharedData.SkipReason;
}

public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute(params string[] programs) =>
        Skip = SharedData.SkipReason ?? Needs.SkipReason(programs);
}
