using System.Text.Json;

namespace LtlPlan.Acceptance.Driving;

public class DrivingCommandTests
{
    private static readonly Street Short = new() { Goals = Street.Goal(30, 30) };

    public DrivingCommandTests() => _ = Street.Roadmap;

    [Fact]
    public void The_demo_overtakes_for_150_queries_without_a_collision_or_a_violation()
    {
        Outcome demo = Shell.Ltlplan("demo", "--json");
        Assert.Equal((0, ""), (demo.Status, demo.Error));
        int Count(string name) => demo.Json.GetProperty(name).GetInt32();
        Assert.Equal((150, 0, 0), (Count("queries"), Count("collisions"), Count("violations")));
        Assert.True(
            Count("overtakes") > 20 && Count("laneChanges") > 3 && demo.Json.GetProperty("metres").GetDouble() > 6000,
            demo.Output
        );
    }

    [Fact]
    public void The_demos_audit_counts_the_collisions_that_no_rule_prevents()
    {
        var rules = Automata.Specification.Parse("G !not_nominal_lane\nram (priority 1): G moving_vehicle");
        var result = LtlPlan.Driving.FreewayDemo.Run(Street.Roadmap, queries: 8, rules: rules);
        Assert.InRange(result.Collisions, 1, result.Drive.Steps.Count(step => step.Labels.Contains("moving_vehicle")));
    }

    [Fact]
    public void A_plan_lists_each_steps_labels_and_rule_states_and_writes_its_solution()
    {
        using var scratch = new Scratch();
        scratch.Write("zones.yaml", "regions:\n  school: {rect: [40, -2, 45, 6]}\n");
        Outcome plan = Shell.Ltlplan(
            "plan",
            scratch.Write("a.xml", Short.ToXml()),
            "--json",
            "--solution",
            scratch["out.xml"],
            "--regions",
            scratch["zones.yaml"],
            "--spec",
            scratch.Write("own.ltl", "careful: G(school -> !hard_braking)"),
            "--problem",
            "9"
        );
        Assert.Equal("planned", plan.Json.GetProperty("status").GetString());
        JsonElement step = plan.Json.GetProperty("steps")[1];
        Assert.Equal("school", step.GetProperty("labels")[0].GetString());
        Assert.False(step.GetProperty("rules").GetProperty("careful").GetProperty("broken").GetBoolean());
        Assert.Contains("<ksTrajectory planningProblem=\"9\">", File.ReadAllText(scratch["out.xml"]));
    }

    [Fact]
    public void Several_scenarios_go_on_past_a_bad_file_and_only_solved_ones_are_written()
    {
        using var scratch = new Scratch();
        Outcome table = Shell.Ltlplan(
            "plan",
            scratch.Write("bad.xml", "<commonRoad"),
            scratch.Write("none.xml", (Short with { Goals = "" }).ToXml()),
            scratch.Write("good.xml", Short.ToXml()),
            "--solution",
            scratch["out"]
        );
        Assert.Equal(2, table.Status);
        Assert.Matches(@"(?s)bad.xml +error.*none.xml +no-plan.*good.xml +planned.*Solved 1 of 3", table.Output);
        Assert.Equal(["good.solution.xml"], Directory.GetFiles(scratch["out"]).Select(Path.GetFileName));
        Assert.Equal(1, Shell.Ltlplan("plan", scratch["none.xml"]).Status);
    }

    [Theory]
    [InlineData("G !colision", "collision")]
    [InlineData("G (", "own.ltl:1:")]
    [InlineData("F stopped", "without a bad prefix")]
    public void A_bad_rule_is_refused(string rule, string message)
    {
        using var scratch = new Scratch();
        Outcome plan = Shell.Ltlplan(
            "plan",
            scratch.Write("a.xml", Short.ToXml()),
            "--spec",
            scratch.Write("own.ltl", rule)
        );
        Assert.Equal((2, ""), (plan.Status, plan.Output));
        Assert.Contains(message, plan.Error);
        Assert.DoesNotContain("   at ", plan.Error);
    }

    [Fact]
    public void A_solution_never_replaces_an_input_and_an_unknown_problem_is_named()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.xml", Short.ToXml());
        Assert.Equal(2, Shell.Ltlplan("plan", path, "--solution", path).Status);
        Assert.Equal(
            2,
            Shell
                .Ltlplan("plan", path, "--spec", scratch.Write("own.ltl", "G true"), "--solution", scratch["own.ltl"])
                .Status
        );
        Assert.Equal("G true", File.ReadAllText(scratch["own.ltl"]));
        Assert.Equal(Short.ToXml(), File.ReadAllText(path));
        Assert.Contains("no planning problem 4; it has: 9", Shell.Ltlplan("plan", path, "--problem", "4").Error);
    }

    [Fact]
    public void An_obstacle_may_be_ignored_and_the_limit_on_product_states_applies()
    {
        using var scratch = new Scratch();
        Street blocked = Short with { Elements = Street.Parked(Street.Box(4, 2), 12, 0) };
        string path = scratch.Write("a.xml", blocked.ToXml());
        Outcome limited = Shell.Ltlplan("plan", path, "--ignore-obstacle", "20", "--max-product-states", "10");
        Assert.Equal(2, limited.Status);
        Assert.Contains("limit of 10 product states", limited.Error);
        Outcome unknown = Shell.Ltlplan("plan", "--ignore-obstacle", "20", "--ignore-obstacle", "21", path);
        Assert.Contains("no obstacle 21", unknown.Error);

        using var planner = new LtlPlan.Driving.ScenarioPlanner(Street.Roadmap, new() { IgnoredObstacles = ["20"] });
        Assert.True(planner.Solve(LtlPlan.Driving.Scenario.Load(path)).Found);
    }

    [FactNeeding("numpy")]
    public void Bench_has_the_papers_proportions_and_exports_labels_that_numpy_confirms()
    {
        const string Check = """
            import sys, numpy as np
            load = lambda name: np.load(f"{sys.argv[1]}/{name}.npy")
            r, c = load("row_offsets"), load("columns")
            assert (r.dtype, c.dtype, len(r), r[-1]) == (np.int64, np.int32, 40001, len(c))
            for name in "moving_vehicle", "not_nominal_lane":
                cells, labels = load(name + ".cells"), load(name + ".labels")
                assert cells.shape == (3, 2**21) and labels.dtype == bool and 0 < labels.mean() < 1 and (cells[0] != cells[2]).any()
                assert all((np.logical_or.reduceat(p[c], r[:-1]) == l).all() for p, l in zip(cells, labels))
            """;
        using var scratch = new Scratch();
        JsonElement bench = Shell
            .Ltlplan("bench", "--transitions", "40000", "--queries", "3", "--json", "--export", scratch["npy"])
            .Json;
        double Occupancy(string name) =>
            bench.GetProperty("propositions").GetProperty(name).GetProperty("occupancy").GetDouble();
        Assert.InRange(bench.GetProperty("transitionOccupancy").GetDouble(), 0.00020, 0.00025);
        Assert.InRange(Occupancy("moving_vehicle"), 0.006, 0.015);
        Assert.InRange(Occupancy("not_nominal_lane"), 0.87, 0.93);
        Outcome numpy = Shell.Run(Needs.Python, ["-c", Check, scratch["npy"]]);
        Assert.True(numpy.Status == 0, numpy.Error);
    }
}
