using System.Xml.Linq;
using System.Xml.Schema;
using LtlPlan.Driving;

namespace LtlPlan.Acceptance.Driving;

/// <summary>A sample of the CommonRoad benchmark. docs/driving.md has the command that runs all of it.</summary>
public class BenchmarkScenarioTests
{
    [SharedTheory("shapely")]
    [InlineData("freeway", 3)]
    [InlineData("urban", 7)]
    public void The_checker_and_the_schema_accept_every_nth_scenarios_solution(string folder, int n)
    {
        using var scratch = new Scratch();
        using var planner = new ScenarioPlanner(Street.Roadmap);
        var schema = new XmlSchemaSet();
        schema.Add(null, SharedData.File("commonroad/CommonRoadSolution_schema.xsd"));
        string[] files =
        [
            .. Directory
                .GetFiles(SharedData.File($"commonroad/{folder}"))
                .Order(StringComparer.Ordinal)
                .Where((_, i) => i % n == 0),
        ];
        Assert.True(files.Length > 5);
        Assert.All(files, file =>
        {
            ScenarioResult result = planner.Solve(Scenario.Load(file));
            Assert.True(result.Found, result.Reason);
            result.Solution!.Save(scratch["solution.xml"]);
            XDocument.Load(scratch["solution.xml"]).Validate(schema, null);
            Assert.InRange(Checker.Accepts(file, scratch["solution.xml"]), 0, 0.4);
        });
    }

    [SharedTheory("shapely")]
    [InlineData("commonroad/hard/ESP_Toledo-8_1_T-1")]
    [InlineData("commonroad/hard/DEU_Muc-18_1_T-1")]
    [InlineData("../cases/scenarios/fast-highway")]
    [InlineData("../cases/scenarios/bend-with-follower")]
    public void One_drive_solves_roads_that_are_narrow_tight_or_fast(string name)
    {
        using var scratch = new Scratch();
        using var planner = new ScenarioPlanner(Street.Roadmap);
        string file = SharedData.File($"{name}.xml");
        ScenarioResult result = planner.Solve(Scenario.Load(file));
        Assert.True(result.Found, result.Reason);
        result.Solution!.Save(scratch["solution.xml"]);
        Checker.Accepts(file, scratch["solution.xml"]);
    }

    [SharedTheory]
    [InlineData("DEU_IV21-2_1_T-1", "partly off the road")]
    [InlineData("DEU_Offline-1_1_T-1", "partly off the road")]
    [InlineData("ITA_Foggia-19_1_T-1", "partly off the road")]
    [InlineData("ZAM-Ramp-1_1-T-1", "partly off the road")]
    [InlineData("DEU_LocationALower-28_1_S-1", "has no goal")]
    public void An_awkward_scenario_gets_its_true_reason(string name, string reason)
    {
        using var planner = new ScenarioPlanner(Street.Roadmap);
        Assert.Contains(reason, planner.Solve(Scenario.Load(SharedData.File($"commonroad/awkward/{name}.xml"))).Reason);
    }
}
