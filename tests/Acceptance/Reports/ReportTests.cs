using System.Text;
using System.Xml.Linq;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Reports;
using LtlPlan.Workspace;

namespace LtlPlan.Acceptance.Reports;

public sealed class ReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Several_scenarios_get_a_page_each()
    {
        Outcome run = Shell.Ltlplan(
            "plan",
            Samples.Lane(scratch, "a.xml"),
            Samples.Lane(scratch, "b.xml"),
            "--report",
            scratch["pages"]
        );
        Assert.Equal(0, run.Status);
        Assert.Equal(["a.html", "b.html"], Directory.GetFiles(scratch["pages"]).Select(Path.GetFileName).Order());
        Assert.Contains("Reached the goal", File.ReadAllText(scratch["pages/b.html"]));
    }

    [Theory]
    [InlineData("absent/r.html", "its folder does not exist")]
    [InlineData("corridor.yaml", "does not replace this file")]
    public void A_report_that_cannot_be_written_is_bad_input(string name, string cause)
    {
        string mission = Samples.Corridor(scratch, hard: false),
            text = File.ReadAllText(mission);
        Outcome run = Shell.Ltlplan("plan", mission, "--report", scratch[name]);
        Assert.Equal((2, "", text), (run.Status, run.Output, File.ReadAllText(mission)));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void A_scenario_without_a_problem_still_has_a_report()
    {
        var file = XDocument.Load(Samples.Lane(scratch));
        file.Root!.Element("planningProblem")!.Remove();
        using var planner = new ScenarioPlanner(Samples.Roadmap);
        string page = Report.Of(planner.Solve(Scenario.Load(scratch.Write("idle.xml", file.ToString())))).ToPage();
        Assert.Contains("No plan: the scenario has no planning problem", page);
        Assert.DoesNotContain("NaN", page);
    }

    [Fact]
    public void A_page_loses_detail_until_it_fits()
    {
        DemoResult demo = FreewayDemo.Run(Samples.Roadmap, queries: 10);
        int full = Encoding.UTF8.GetByteCount(Report.Of(demo).ToPage());
        string small = Page.Fitted(detail => DriveStory.Of(demo, detail), full / 3, default);
        Assert.InRange(Encoding.UTF8.GetByteCount(small), 1, full / 3);
        Assert.Contains(",20],\"opening\"", small);
    }

    [Fact]
    public void A_large_noisy_map_stays_under_the_limit()
    {
        var random = new Random(1);
        Occupancy[] cells =
        [
            .. Enumerable.Range(0, 3000 * 3000).Select(_ => (Occupancy)Math.Max(0, random.Next(-6, 3))),
        ];
        var mission = new Mission(
            new OccupancyMap(3000, cells, 0.05),
            new DifferentialRobot(Body.Round(1)),
            new(9, 9),
            Specification.Parse("true")
        );
        string page = Report.Of(mission.Plan()).ToPage();
        Assert.InRange(Encoding.UTF8.GetByteCount(page), 100_000, Report.MaxBytes);
    }

    [Fact]
    public void A_roadmaps_legend_counts_every_transition()
    {
        using var labeled = new LabeledRoadmap(Samples.Roadmap, [Samples.Script]);
        labeled.Relabel(new Scene { { Samples.Script, Region.Rectangle(50, -5, 60, 5) } }, new Frame(0, 0, 0));
        int touching = Enumerable.Range(0, 10_000).Count(t => labeled.Letter(t) == 1);
        string[] texts = Texts(Picture.Of(labeled, transitions: 50).ToSvg());
        Assert.InRange(touching, 1, 9999);
        Assert.Contains($"{Samples.Script}: {touching}", texts);
        Assert.Contains($"no label: {10_000 - touching}", texts);
    }

    [Fact]
    public void Translate_draws_all_automata_in_one_document()
    {
        Outcome run = Shell.Ltlplan(
            "translate",
            "-F",
            scratch.Write("r.ltl", "F \"<script>\"\nG \"a\\\"b\"\n"),
            "--format",
            "svg"
        );
        Assert.Equal(0, run.Status);
        Assert.Superset(new HashSet<string> { "!\"<script>\"", "\"a\\\"b\"" }, Texts(run.Output).ToHashSet());
    }

    [Fact]
    public void What_is_too_large_to_read_is_refused()
    {
        Outcome run = Shell.Ltlplan("translate", "-f", "X[200] a", "--format", "svg");
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains("202 states, past the limit of 100", run.Error);
        Assert.Throws<InputException>(() =>
            Picture.Of(Formula.Parse(string.Join(" & ", Enumerable.Range(0, 600).Select(i => $"p{i}"))))
        );
    }

    [Fact]
    public void A_picture_is_saved_by_its_files_ending()
    {
        var picture = Picture.Of(Formula.Parse("a U b"));
        picture.Save(scratch["p.svg"]);
        picture.Save(scratch["p.html"]);
        Assert.Throws<InputException>(() => picture.Save(scratch["p.png"]));
        Assert.Equal(["a U b", "U until", "a", "b"], Texts(File.ReadAllText(scratch["p.svg"])));
        Assert.StartsWith("<!DOCTYPE html>", File.ReadAllText(scratch["p.html"]));
    }

    [Theory]
    [InlineData("exit", "plan", "examples/Missions/doors.yaml")]
    [InlineData("red_key", "map", "examples/Missions/doors.yaml")]
    [InlineData("plan", "demo", "--transitions", "2000", "--queries", "1")]
    [InlineData("brake", "monitor", "-f", "G(speed > 9 -> brake > 0)", "examples/Traces/log.csv")]
    public void A_report_named_svg_is_the_figure(string shown, params string[] command)
    {
        Outcome run = Shell.Ltlplan([.. command, "--report", scratch["r.SVG"]]);
        Assert.True(run.Status < 2, run.Error);
        Assert.Contains(shown, Texts(File.ReadAllText(scratch["r.SVG"])));
    }

    [Theory]
    [InlineData("r.png", "a page (.html) or as a figure (.svg)", "a.xml")]
    [InlineData("r.svg", "a figure shows one scenario", "a.xml", "b.xml")]
    public void A_report_is_not_written_under_a_name_that_promises_more(
        string name,
        string cause,
        params string[] files
    )
    {
        Outcome run = Shell.Ltlplan(["plan", .. files, "--report", scratch[name]]);
        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
    }

    public void Dispose() => scratch.Dispose();

    private static string[] Texts(string svg) =>
        [.. XDocument.Parse(svg).Descendants(Markup.SvgNamespace + "text").Select(text => text.Value)];
}
