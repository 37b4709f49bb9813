using System.Net;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Missions;
using LtlPlan.Teams;

namespace LtlPlan.Reports;

/// <summary>
/// One HTML page that plays a drive or a mission, or plots a trace, and needs no other file and no network. It shows by
/// itself in a notebook, never changes, and may be shared between threads.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Report : IEmbeddable
{
    /// <summary>A page stays under this many bytes, by having fewer frames and coarser lines where it must.</summary>
    public const int MaxBytes = 5_000_000;

    private readonly string title,
        page;
    private readonly Lazy<Picture> picture;

    private Report(string title, string page, Func<Figure> figure) =>
        (this.title, this.page, picture) = (title, page, new(() => new Picture(figure())));

    private Report(string title, Func<double, Story> storyAt, CancellationToken cancellation)
        : this(title, Page.Fitted(storyAt, MaxBytes, cancellation), () => storyAt(1).Still()) { }

    private Report(string title, OccupancyMap map, Stage stage)
        : this(title, MapPage.Of(map, stage, title), () => stage.At(0, $"{title}: {map}")) { }

    /// <summary>The report of a drive on the freeway loop.</summary>
    public static Report Of(DemoResult result, CancellationToken cancellation = default) =>
        new("The freeway loop", detail => DriveStory.Of(result, detail), cancellation);

    /// <summary>The report of a scenario, solved or not.</summary>
    public static Report Of(ScenarioResult result, CancellationToken cancellation = default) =>
        new(result.Scenario.Id, detail => DriveStory.Of(result, detail), cancellation);

    /// <summary>The report of a mission, with or without a plan.</summary>
    public static Report Of(MissionResult result, string title = "Mission", CancellationToken cancellation = default) =>
        new(title, detail => MissionStory.Of(result, title, detail), cancellation);

    /// <summary>The report of a monitored trace: its signals, with the violations marked.</summary>
    public static Report Of(Inspection inspection, string title = "Trace", CancellationToken cancellation = default)
    {
        var plots = TracePlots.Of(inspection, cancellation);
        string headline = $"{title}: {TracePage.Outcome(inspection.Monitor)}";
        return new(title, TracePage.Of(inspection, plots, title), () => TraceFigure.Of(plots, headline));
    }

    /// <summary>The report of a team, with or without a plan.</summary>
    public static Report Of(TeamResult result, string title = "Team", CancellationToken cancellation = default) =>
        new(title, detail => TeamStory.Of(result, title, detail), cancellation);

    /// <summary>
    /// A map with a grid, which shows the cursor's coordinates and turns a dragged box into a region's line.
    /// </summary>
    public static Report Of(OccupancyMap map, string title = "Map") => new(title, map, MapImage.StageOf(map, 1));

    /// <summary>The same, with a mission's regions and start.</summary>
    public static Report Of(Mission mission, string title = "Mission") =>
        new(title, mission.Map, MissionStage.Of(mission, null));

    /// <summary>The same, with a team's regions and starts.</summary>
    public static Report Of(Team team, string title = "Team") => new(title, team.Map, TeamStage.Of(team, null));

    /// <summary>The whole page.</summary>
    public string ToPage() => page;

    /// <summary>
    /// An HTML element that holds the page in a frame of its own, so that its script and styles touch no other.
    /// </summary>
    public string ToHtml() =>
        $"<iframe title=\"{WebUtility.HtmlEncode(title)}\" sandbox=\"allow-scripts\" "
        + "style=\"width:100%;height:900px;border:0\" "
        + $"srcdoc=\"{WebUtility.HtmlEncode(page)}\"></iframe>";

    /// <summary>The page's figure alone: the scene with which it opens, or the plots of a trace.</summary>
    public Picture ToPicture() => picture.Value;

    /// <summary>Writes the page, or to an <c>.svg</c> file its figure, whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Save(string path) =>
        AtomicFile.WriteText(
            path,
            path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? ToPicture().ToSvg() : page
        );

    /// <summary>The report's title.</summary>
    public override string ToString() => title;
}
