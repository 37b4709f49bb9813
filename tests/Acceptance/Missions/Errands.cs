using System.Text.Json;
using LtlPlan.Missions;
using LtlPlan.Planning;

namespace LtlPlan.Acceptance.Missions;

/// <summary>Time, actions and exports, on a corridor where the right figures can be worked out by hand.</summary>
public sealed class Errands : IDisposable
{
    private const string Task = """
        map: {bounds: [0, 0, 10, 1]}
        robot: {model: differential, radius: 0.2, speed: 0.5}
        start: [0.525, 0.525, 0]
        regions:
          shelf: {pose: [4.525, 0.525, 0], tolerance: [0.01, 0.01]}
          dock: {pose: [8.525, 0.525, 1.5]}
          door: {rect: [6, 0, 6.2, 1], during: [[0, 30]]}
        state: {loaded: false}
        actions:
          pick: {if: shelf & !loaded, set: {loaded: true}, seconds: 5}
          drop: {if: dock & loaded, set: {loaded: false}, seconds: 2}
        finish: F drop
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("finish: F drop", "finish: F drop", 23)]
    [InlineData("F drop", "F dock", 16)]
    [InlineData("F drop", "F[40..50s] dock", 40)]
    [InlineData("F drop", "F(G[0..10s] shelf & F dock)", 26)]
    [InlineData("F drop", "F dock & G !door", 35.5)]
    [InlineData("F drop", "F dock & G(speed <= 0.25)", 32)]
    [InlineData("during: [[0, 30]]", "max_speed: 0.1", 28)]
    public void A_plan_takes_as_long_as_it_must(string old, string text, double seconds)
    {
        MissionPlan plan = Parse(old, text).Plan().Plan!;
        Assert.Equal(8, plan.Cost, tolerance: 1e-6);
        Assert.InRange(plan.Seconds, seconds - 0.25, seconds + 1);
    }

    [Fact]
    public void A_missed_deadline_says_by_how_much()
    {
        string mission = scratch.Write("m.yaml", Task.Replace("F drop", "F[0..15s] drop"));
        Outcome late = Shell.Ltlplan("plan", mission, "--json");
        Assert.Equal(1, late.Status);
        Assert.Equal(6, late.Json.GetProperty("late").GetDouble(), tolerance: 0.05);
    }

    [Fact]
    public void A_bound_without_a_unit_is_pointed_out_also_at_a_limit()
    {
        const string Hint = "[0..30] has no unit and so counts transitions";
        Mission mission = Parse("F drop", "F[0..30] dock");
        Assert.Contains(Hint, mission.Plan().Obstruction!.Message);
        using var planner = new MissionPlanner(mission, new SearchSettings { MaxProductStates = 100 });
        Assert.Contains(Hint, Assert.Throws<InputException>(() => planner.Plan()).Message);
    }

    [Fact]
    public void What_was_picked_is_not_picked_again_and_a_delay_counts_against_the_deadline()
    {
        using var planner = new MissionPlanner(Parse("F drop", "F[0..30s] drop"));
        MissionStep[] path = [.. planner.Plan().Plan!.Path];
        planner.Execute(path[..(Array.FindIndex(path, step => step.Action == "pick") + 1)]);
        Assert.Equal(["drop"], planner.Plan().Plan!.Path.Select(step => step.Action).OfType<string>());
        planner.Wait(12);
        Assert.Equal(3, planner.Plan().Obstruction!.Lateness!.Value, tolerance: 0.05);
    }

    [Fact]
    public void The_json_and_both_exports_say_where_and_when_to_stop()
    {
        string mission = scratch.Write("m.yaml", Task);
        JsonElement json = Shell.Ltlplan("plan", mission, "--json", "--export", scratch["plan.csv"]).Json;
        Assert.Equal(
            [("shelf", 8), ("pick", 8), ("door", 16), ("dock", 21), ("drop", 21)],
            json.GetProperty("events")
                .EnumerateArray()
                .Select(one => (one.GetProperty("name").GetString(), Math.Round(one.GetProperty("time").GetDouble())))
        );
        Assert.Equal([23, 8.525, 0.525, 1.5], json.GetProperty("trajectory").Deserialize<double[][]>()![^1]);
        Assert.Contains("8.0,4.525,0.525,0.0,path,shelf pick", File.ReadAllLines(scratch["plan.csv"]));

        Assert.Equal(0, Shell.Ltlplan("plan", mission, "--export", scratch["poses.yaml"]).Status);
        Assert.Matches(
            @"(?s)^poses:.*x: 4\.525,.*x: 8\.525, y: 0\.525.*z: 0\.681639, w: 0\.731689\}\n$",
            File.ReadAllText(scratch["poses.yaml"])
        );
    }

    [Theory]
    [InlineData("[[0, 30]]", "[[30, 0]]", "m.yaml:7:41: a period of region 'door'")]
    [InlineData("during: [[0, 30]]", "moves: [[5, 0, 0], [5, 1, 0]]", "m.yaml:7:51: the times at which")]
    [InlineData("{loaded: false}\n", "{loaded: 3}\n", "m.yaml:8:17: 'loaded' must be true or false")]
    [InlineData("if: shelf & !loaded", "if: F shelf", "m.yaml:10:14: 'if' must be one formula")]
    [InlineData("set: {loaded: true}", "set: {laden: true}", "m.yaml:10:37:")]
    [InlineData("model: differential, radius: 0.2", "model: graph", "needs a map that is a graph")]
    public void A_bad_key_is_named_with_its_place(string old, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Parse(old, text)).Message);

    private static Mission Parse(string old, string text) => Mission.Parse(Task.Replace(old, text), "m.yaml");
}
