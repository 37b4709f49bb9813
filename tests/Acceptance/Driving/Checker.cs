namespace LtlPlan.Acceptance.Driving;

/// <summary>The independent judge of CommonRoad solutions that lies beside the test data.</summary>
internal static class Checker
{
    /// <summary>Asserts that a solution is valid, and returns its peak steering rate.</summary>
    public static double Accepts(string scenario, string solution)
    {
        Outcome verdict = Shell.Run(
            Needs.Python,
            ["-B", Path.Combine(SharedData.Root, "tools", "check_solution.py"), scenario, solution]
        );
        Assert.True(verdict.Status == 0, $"{Path.GetFileName(scenario)}: {verdict.Output}{verdict.Error}");
        return double.Parse(
            verdict.Output.Split("peak_steering_rate=")[1],
            System.Globalization.CultureInfo.InvariantCulture
        );
    }
}
