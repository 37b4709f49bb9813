using System.Globalization;
using System.Text.RegularExpressions;

namespace LtlPlan.Acceptance.Missions;

public class DroneExample
{
    [Fact]
    public void The_drone_waits_for_the_crane_and_flies_over_the_wall()
    {
        Outcome outcome = Shell.Run("dotnet", [Path.Combine(AppContext.BaseDirectory, "LtlPlan.Drone.dll")]);
        Assert.Equal(0, outcome.Status);
        Assert.Matches("(?s) valve\n.* pad\ncost", outcome.Output.ReplaceLineEndings("\n"));
        double[] beyond = Regex
            .Matches(outcome.Output, @"x ([\d.]+).* z ([\d.]+).* time ([\d.]+)")
            .Select(line =>
                line.Groups.Values.Skip(1).Select(g => double.Parse(g.Value, CultureInfo.InvariantCulture)).ToArray()
            )
            .First(state => state[0] > 4);
        Assert.Equal(3.5, beyond[1]);
        Assert.InRange(beyond[2], 12, 32);
    }
}
