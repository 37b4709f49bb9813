using System.Text.Json;
using LtlPlan.Properties.Teams;
using LtlPlan.Reports;
using LtlPlan.Teams;

namespace LtlPlan.Acceptance.Teams;

public sealed class TeamCommandTests : IDisposable
{
    private const string Swap = """
        map: corridor.map
        robots:
          r1: {model: grid, start: [0, 0]}
          r2: {model: grid, start: [4, 0]}
        regions: {dock: {cell: [4, 0]}, home: {cell: [0, 0]}}
        finish: F(r1.dock & r2.home)
        """;

    private const string Wheels = "model: differential, radius: 0.3";

    private readonly Scratch scratch = new();

    public TeamCommandTests() => scratch.Write("corridor.map", "type octile\nheight 2\nwidth 5\nmap\n.....\n@@.@@\n");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_command_prints_each_robots_rows_and_writes_a_report()
    {
        Outcome run = Shell.Ltlplan(
            "plan",
            scratch.Write("swap.yaml", Swap),
            "--json",
            "--time-limit",
            "30",
            "--report",
            scratch["swap.html"],
            "--export",
            scratch["swap.csv"]
        );
        JsonElement json = run.Json,
            first = json.GetProperty("robots").GetProperty("r1");
        Assert.Equal(
            (0, 10, 6, true),
            (
                run.Status,
                json.GetProperty("cost").GetInt32(),
                json.GetProperty("seconds").GetInt32(),
                json.GetProperty("optimal").GetBoolean()
            )
        );
        Assert.Equal(
            [6.0, 4, 0],
            first.GetProperty("trajectory")[6].EnumerateArray().Take(3).Select(number => number.GetDouble())
        );
        Assert.Equal("dock", first.GetProperty("events").EnumerateArray().Last().GetProperty("name").GetString());
        Assert.NotEqual(0, json.GetProperty("waits").GetArrayLength());
        string[] lines = File.ReadAllLines(scratch["swap.csv"]);
        Assert.Equal((15, "robot,time,x,y,heading,leg,events"), (lines.Length, lines[0]));
        Assert.Matches(
            "^r1,[456].0,4.0,0.0,.*,path,dock$",
            lines.Single(line => line.EndsWith("dock", StringComparison.Ordinal))
        );
        Assert.Contains("The team drives 10 cells in 6 s", File.ReadAllText(scratch["swap.html"]));
    }

    [Fact]
    public void No_plan_has_its_own_status_and_says_that_it_is_proven()
    {
        scratch.Write("corridor.map", "type octile\nheight 1\nwidth 5\nmap\n.....\n");
        Outcome run = Shell.Ltlplan(
            "plan",
            scratch.Write("swap.yaml", Swap),
            "--json",
            "--report",
            scratch["swap.html"]
        );
        Assert.Equal((1, true), (run.Status, run.Json.GetProperty("proven").GetBoolean()));
        Assert.Contains("No plan: ", File.ReadAllText(scratch["swap.html"]));
    }

    [Theory]
    [InlineData("start: [4, 0]", "start: [0, 0]", ":4:3: robot 'r2' starts at the same place as robot 'r1'")]
    [InlineData("r1.dock", "r9.dock", ":6:9: 'r9.dock' is about the robot 'r9', but the team has only r1, r2")]
    [InlineData("r1.dock", "r1.dokc", "did you mean 'r1.dock'?")]
    [InlineData("r2: ", "r1: ", "'r1' is given twice")]
    [InlineData("r2: ", "r.2: ", "have no '.'")]
    [InlineData(", start: [4, 0]", "", ":4:3: robot 'r2' needs 'start'")]
    [InlineData("[4, 0]}\n", "[3.5, 0]}\n", "whole numbers")]
    [InlineData("model: grid, start: [4", Wheels + ", start: [4", "mixes grid robots with wheeled ones")]
    [InlineData("home: {", "r1.dock: {cell: [1, 0]}, home: {", "is both a region and a robot in a region")]
    [InlineData("robots:", "start: [0, 0]\nrobots:", ":2:1: 'start' is for a mission of one robot")]
    [InlineData("finish:", "cost: money\nfinish:", "'cost' must be length or time")]
    [InlineData("F(", "F[0..1000000s](", "past a team's limit of 100000 s")]
    [InlineData("finish:", "state: {full: false}\nfinish:", ":6:1: 'state' is for a mission of one robot")]
    [InlineData("finish:", "actions: {pick: {}}\nfinish:", ":6:1: 'actions' is for a mission of one robot")]
    [InlineData("finish:", "wait: false\nfinish:", "must be able to wait")]
    [InlineData("finish:", "neighbours: 8\nfinish:", ":6:13: the grid robots of a team have 4 'neighbours'")]
    [InlineData("model: grid", "model: graph", "has the model 'graph'")]
    [InlineData("cell: [4, 0]", "cell: [4, 0], max_speed: 0.5", ":5:11: region 'dock' has a 'max_speed'")]
    [InlineData("cell: [4, 0]", "circle: [4, 0, 1], moves: [[0, 0, 0], [5, 1, 0]]", "region 'dock' moves")]
    [InlineData("r2.home", "speed < 3", "compare no numbers")]
    public void A_malformed_team_is_refused_with_its_place(string right, string wrong, string message) =>
        Assert.Contains(message, Refusal(Swap.ReplaceLineEndings("\n").Replace(right, wrong)));

    [Theory]
    [InlineData("start: [4, 0]", "start: [0.5, 0]", "robot 'r2' starts touching robot 'r1'")]
    [InlineData("r2.home", "X r2.home", "only grid robots have steps in common")]
    [InlineData("r2.home", "F[2..3s] r2.home", "serves only dwells")]
    [InlineData("F(", "F[0..9](", "give the bound in seconds")]
    [InlineData("radius: 0.3", "radius: 0.3, smooth: true", "'smooth' is for a mission of one robot")]
    [InlineData("radius: 0.3", "footprint: [[-0.2, -0.2], [0.2, 0], [-0.2, 0.2]]", "needs a heading")]
    public void So_is_what_wheeled_robots_cannot_do(string right, string wrong, string message)
    {
        string wheeled = Swap.Replace("model: grid", Wheels)
            .Replace("cell: [4, 0]", "circle: [4, 0, 0.1]")
            .Replace("cell: [0, 0]", "circle: [0, 0, 0.1]");
        Assert.Contains(message, Refusal(wheeled.Replace(right, wrong)));
    }

    [Theory]
    [InlineData("examples/Teams/inspection.yaml", "-1", "must be from 0 to")]
    [InlineData("examples/Missions/doors.yaml", "5", "applies only to a mission with 'robots'")]
    public void A_time_limit_that_cannot_apply_is_bad_input(string file, string seconds, string message)
    {
        Outcome run = Shell.Ltlplan("plan", file, "--time-limit", seconds);
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void A_teams_map_is_drawn_but_its_plan_is_not_exported_without_its_times()
    {
        string file = scratch.Write("swap.yaml", Swap);
        Assert.Equal(0, Shell.Ltlplan("map", file, "--report", scratch["map.html"]).Status);
        Assert.Contains("r2", File.ReadAllText(scratch["map.html"]));
        Assert.Contains("only .csv", Shell.Ltlplan("plan", file, "--export", scratch["poses.yaml"]).Error);
    }

    [Fact]
    public void Two_robots_swap_ends_through_a_door_that_fits_one()
    {
        TeamPlan plan = Referee.Check(
            Team.Load(Path.Combine(SharedData.Checkout, "examples", "Teams", "door.yaml")).Plan(),
            delayedRuns: 3
        );
        Assert.InRange(plan.Cost, 13.6, 14.8);
        Assert.NotEmpty(plan.Waits);
    }

    [Fact]
    public void A_name_stays_text_in_the_report()
    {
        string text = Swap.Replace("r1:", "<b>:").Replace("F(r1.dock & r2.home)", "'F \"<b>.dock\"'");
        string page = Report.Of(Team.Parse(text, scratch["swap.yaml"]).Plan()).ToPage();
        Assert.Contains("&lt;b&gt;", page);
        Assert.Contains("waits for &lt;b&gt;.dock", page);
        Assert.DoesNotContain("<b>", page);
    }

    [Theory]
    [InlineData("inspection.yaml")]
    [InlineData("warehouse.yaml")]
    public void The_examples_have_plans(string name) =>
        Assert.Empty(
            Referee.Check(Team.Load(Path.Combine(SharedData.Checkout, "examples", "Teams", name)).Plan()).RulesAtRisk
        );

    [SharedFact]
    public void Six_robots_make_twelve_stops_in_a_warehouse()
    {
        string[] stops =
        [
            "-12, -19",
            "9, 18",
            "13, -5",
            "-6, 14",
            "-8, 14",
            "-13, 13",
            "-1, 16",
            "-2, 22",
            "-6, -22",
            "13, -23",
            "-3, 5",
            "-4, 0",
        ];
        string[] lines =
        [
            $"map: {SharedData.File("maps/ros/nav2_warehouse/warehouse.yaml")}",
            "cost: time",
            $"finish: {string.Join(" & ", stops.Select((_, i) => $"F p{i}"))}",
            "robots:",
            .. Enumerable.Range(0, 6).Select(i => $"  r{i}: {{{Wheels}, start: [{i % 3}, {i / 3}, 0]}}"),
            "regions:",
            .. stops.Select((at, i) => $"  p{i}: {{circle: [{at}, 0.4], when: arriving}}"),
        ];
        TeamPlan plan = Referee.Check(Team.Parse(string.Join('\n', lines)).Plan());
        Assert.InRange(plan.Cost, plan.LowerBound, 1.15 * plan.LowerBound);
    }

    private string Refusal(string text)
    {
        string message = Assert.Throws<InputException>(() => Team.Parse(text, scratch["team.yaml"])).Message;
        Assert.StartsWith(scratch["team.yaml"], message);
        return message;
    }
}
