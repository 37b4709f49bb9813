using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Reports;
using LtlPlan.Workspace;
using PuppeteerSharp;

namespace LtlPlan.Acceptance.Reports;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    // The vehicle's distance in pixels from where the scene's own coordinates begin, which a following camera leaves
    // alone.
    private const string Travelled =
        "(m => Math.hypot(m.e, m.f))(document.querySelector('.vehicle').transform.baseVal[0].matrix)";

    private readonly Scratch scratch = new();

    [FactNeeding("chromium")]
    public async Task Dragging_the_slider_moves_the_robot_onto_its_goal()
    {
        Assert.Equal(
            0,
            Shell.Ltlplan("plan", Samples.Corridor(scratch, hard: false), "--report", scratch["r.html"]).Status
        );
        var (page, complaints) = await browser.Open(scratch["r.html"]);
        double start = await Middle(page, ".vehicle"),
            goal = await Middle(page, await Layer(page, Samples.Script));
        Assert.True(goal - start > 500);

        await Drag(page, 0.5);
        Assert.Equal((start + goal) / 2, await Middle(page, ".vehicle"), tolerance: 15);
        await Drag(page, 1);
        Assert.Equal(goal, await Middle(page, ".vehicle"), tolerance: 1);
        Assert.Equal("true", await Now(page, Samples.Script));
        Assert.Equal("false", await Now(page, Samples.Quote));
        Assert.Contains("broken for 1 s", await Text(page, "main"));
        Assert.Empty(complaints);
    }

    [FactNeeding("chromium")]
    public async Task A_box_that_is_dragged_on_a_map_gives_a_regions_line()
    {
        string mission = scratch.Write(
            "m.yaml",
            """
            map: {bounds: [10, -4, 22, 2]}
            robot: {model: differential, radius: 0.2}
            start: [11, -3]
            regions: {pad: {rect: [14, -2, 17, 1]}}
            finish: F pad
            """
        );
        Assert.Equal(0, Shell.Ltlplan("map", mission, "--report", scratch["m.html"]).Status);
        var (page, complaints) = await browser.Open(scratch["m.html"]);
        BoundingBox pad = await (await page.QuerySelectorAsync("#scene g[fill-opacity] path")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(pad.X, pad.Y);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(pad.X + pad.Width, pad.Y + pad.Height);
        await page.Mouse.UpAsync();

        string line = await page.EvaluateExpressionAsync<string>("document.getElementById('lines').value");
        Region drawn = RegionFile.Load(scratch.Write("r.yaml", $"regions:\n{line}"))["region1"].Regions.Single();
        Assert.True(drawn.Contains(14.05, 0.95) && drawn.Contains(16.95, -1.95));
        Assert.False(drawn.Contains(13.95, 0) || drawn.Contains(15, -2.05));
        Assert.Matches(@"^x 1(7|6\.9).*, y -(2|1\.9)", await Text(page, "#cursor"));
        Assert.Empty(complaints);
    }

    [FactNeeding("chromium")]
    public async Task The_demo_plays_from_the_keyboard()
    {
        Assert.Equal(0, Shell.Ltlplan("demo", "--queries", "10", "--report", scratch["r.html"]).Status);
        var (page, complaints) = await browser.Open(scratch["r.html"]);
        Assert.Equal(0, await page.EvaluateExpressionAsync<double>(Travelled));
        Assert.Equal("20.0 m/s", await Now(page, "speed"));

        await page.Keyboard.PressAsync("ArrowRight");
        Assert.Equal("0.05 s", await Text(page, "#clock"));
        await page.Keyboard.PressAsync("Space");
        await page.WaitForExpressionAsync($"{Travelled} > 30");
        await page.Keyboard.PressAsync("Space");
        Assert.Equal("Play", await Text(page, "#play"));

        for (
            int tabs = 0;
            tabs < 20 && await page.EvaluateExpressionAsync<string>("document.activeElement.id") != "time";
            tabs++
        )
        {
            await page.Keyboard.PressAsync("Tab");
        }

        await page.Keyboard.PressAsync("End");
        Assert.Equal("20.00 s", await Text(page, "#clock"));
        Assert.True(await page.EvaluateExpressionAsync<double>(Travelled) > 1000);
        Assert.True(await Width(page, await Layer(page, "plan")) > 200);

        double before = await Width(page, ".vehicle");
        await page.Keyboard.PressAsync("+");
        Assert.Equal(Math.Sqrt(2), await Width(page, ".vehicle") / before, tolerance: 0.1);
        Assert.Empty(complaints);
    }

    [FactNeeding("chromium")]
    public async Task A_mission_without_a_plan_shows_where_and_by_which_rule_it_stopped()
    {
        Assert.Equal(
            1,
            Shell.Ltlplan("plan", Samples.Corridor(scratch, hard: true), "--report", scratch["r.html"]).Status
        );
        var (page, complaints) = await browser.Open(scratch["r.html"]);
        Assert.Contains("keep_out", await Text(page, "#culprits"));

        // The step from cell 3 into cell 4 is blocked.
        double second = await Middle(page, await Layer(page, Samples.Escape)),
            fourth = await Middle(page, await Layer(page, Samples.Quote));
        Assert.Equal(
            double.Lerp(second, fourth, 0.75),
            await Middle(page, await Layer(page, "blocked by keep_out")),
            tolerance: 1
        );
        Assert.Equal(2, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('script, img').length"));
        Assert.Empty(complaints);
    }

    [FactNeeding("chromium")]
    public async Task A_scenario_without_a_plan_opens_at_the_query_that_failed()
    {
        var settings = new ScenarioSettings
        {
            Regions = new Scene { { Samples.Quote, Region.Rectangle(-20, -2, 400, 2).During(7, 100) } },
            Rules = Specification.Parse("closed: G !\"a\\\"b\""),
            DefaultRules = false,
            Planner = new PlannerSettings { Intentions = 1, Joins = 10 },
        };
        using var planner = new ScenarioPlanner(Samples.Roadmap, settings);
        string far = File.ReadAllText(Samples.Lane(scratch)).Replace("<center><x>80<", "<center><x>130<");
        ScenarioResult result = planner.Solve(Scenario.Load(scratch.Write("far.xml", far)));
        Report.Of(result).Save(scratch["r.html"]);

        var (page, complaints) = await browser.Open(scratch["r.html"]);
        Assert.Equal((Samples.Script, "6.00 s"), (await Text(page, "h1"), await Text(page, "#clock")));
        Assert.Contains("closed", await Text(page, "#culprits"));
        Assert.True(await Width(page, await Layer(page, "blocked by closed")) > 20);

        await Drag(page, 0);
        Assert.Equal(0, await page.EvaluateExpressionAsync<double>(Travelled));
        Assert.True(await Middle(page, await Layer(page, "traffic")) > await Middle(page, ".vehicle") + 200);
        Assert.Empty(complaints);
    }

    [FactNeeding("chromium")]
    public async Task Pictures_and_reports_share_a_page_as_in_a_notebook()
    {
        MissionResult result = Mission.Load(Samples.Corridor(scratch, hard: false)).Plan();
        string html =
            Picture.Of(result).ToHtml()
            + Picture.Of(result.Mission.Rules.ToRule().ToFinite()).ToHtml()
            + Report.Of(result, Samples.Quote).ToHtml();
        var (page, complaints) = await browser.Open(
            scratch.Write("n.html", $"<!DOCTYPE html><meta charset=utf-8>{html}")
        );
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('script, img').length"));
        Assert.Contains(Samples.Escape, await Text(page, "svg"));

        IFrame frame = await (await page.QuerySelectorAsync("iframe")).ContentFrameAsync();
        await frame.WaitForExpressionAsync(
            "document.querySelector('#clock')?.textContent === '0.00 s'",
            new() { PollingInterval = 50 }
        );
        Assert.Equal(
            Samples.Quote,
            await frame.EvaluateExpressionAsync<string>("document.querySelector('h1').textContent")
        );
        Assert.Empty(complaints);
    }

    public void Dispose() => scratch.Dispose();

    private static Task<string> Text(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("s => document.querySelector(s).textContent", selector);

    private static Task<double> Middle(IPage page, string selector) =>
        page.EvaluateFunctionAsync<double>(
            "s => (box => box.x + box.width / 2)(document.querySelector(s).getBoundingClientRect())",
            selector
        );

    private static Task<double> Width(IPage page, string selector) =>
        page.EvaluateFunctionAsync<double>("s => document.querySelector(s).getBoundingClientRect().width", selector);

    /// <summary>The selector of the layer that has a name in the legend.</summary>
    private static Task<string> Layer(IPage page, string name) =>
        page.EvaluateFunctionAsync<string>(
            "name => `[data-layer='${[...document.querySelectorAll('#legend label')].find(l => l.textContent === name).control.value}']`",
            name
        );

    private static Task<string> Now(IPage page, string row) =>
        page.EvaluateFunctionAsync<string>(
            "row => [...document.querySelectorAll('.name')].find(n => n.textContent === row).parentNode.lastChild.textContent",
            row
        );

    private static async Task Drag(IPage page, double share)
    {
        BoundingBox box = await (await page.QuerySelectorAsync("#time")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(box.X + (box.Width / 4), box.Y + (box.Height / 2));
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(box.X + (box.Width * (decimal)share), box.Y + (box.Height / 2));
        await page.Mouse.UpAsync();
    }
}
