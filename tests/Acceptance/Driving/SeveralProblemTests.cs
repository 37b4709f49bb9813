using System.Xml.Linq;
using LtlPlan.Driving;

namespace LtlPlan.Acceptance.Driving;

public class SeveralProblemTests
{
    // The file's second car is slow, and ahead of the first in its lane. Planned alone, the first drives through it.
    private static readonly string Slow =
        "<planningProblem id='10'>"
        + Street.State("initialState", 40, 0, 0, "<velocity><exact>3</exact></velocity>")
        + Street.Goal(50, 50, $"<position>{Street.Box(4, 3, 55, 0)}</position>")
        + "</planningProblem></commonRoad>";

    private static readonly string Two = new Street { Goals = Street.Goal(50, 50) }
        .ToXml()
        .Replace("</commonRoad>", Slow);

    [Fact]
    public void One_problem_is_planned_with_a_warning_and_all_are_planned_clear_of_each_other()
    {
        static bool Meet(ScenarioResult a, ScenarioResult b) =>
            a.Solution!.States.Zip(b.Solution!.States)
                .Any(at => Math.Abs(at.First.X - at.Second.X) < 4.508 && Math.Abs(at.First.Y - at.Second.Y) < 1.61);

        using var scratch = new Scratch();
        using var planner = new ScenarioPlanner(Street.Roadmap);
        var scenario = Scenario.Load(scratch.Write("two.xml", Two));
        ScenarioResult alone = planner.Solve(scenario);
        Assert.Contains("1 of 2 planning problems is left out", Assert.Single(alone.Warnings));

        IReadOnlyList<ScenarioResult> all = planner.SolveAll(scenario);
        Assert.Equal([("9", 0), ("10", 0)], all.Select(result => (result.Problem!.Id, result.Warnings.Count)));
        Assert.True(Meet(alone, all[1]));
        Assert.False(Meet(all[0], all[1]));
        Assert.Throws<ArgumentException>(() => Solution.ToXml([alone.Solution!, all[0].Solution!]));
    }

    [Fact]
    public void The_command_writes_one_file_for_all_problems_and_none_if_one_fails()
    {
        _ = Street.Roadmap;
        using var scratch = new Scratch();
        scratch.Write("good.xml", Two);
        scratch.Write("half.xml", Two.Replace(Street.Point(40, 0), Street.Point(40, 20)));
        string files = scratch["????.x*"];
        Outcome plan = Shell.Ltlplan("plan", files, "--problem=all", "--solution", scratch["out"], "--json");
        Assert.Equal((1, ""), (plan.Status, plan.Error));
        Assert.Equal(
            [null, "problem 10: at its start the car is partly off the road"],
            plan.Json.GetProperty("scenarios").EnumerateArray().Select(file => file.GetProperty("reason").GetString())
        );

        XElement solution = XElement.Load(Assert.Single(Directory.GetFiles(scratch["out"])));
        Assert.Equal("[KS2,KS2]:[SM1,SM1]:ZAM_Street-1_1_T-1:2020a", solution.Attribute("benchmark_id")!.Value);
        Assert.Equal(["9", "10"], solution.Elements("ksTrajectory").Attributes().Select(id => id.Value));
    }
}
