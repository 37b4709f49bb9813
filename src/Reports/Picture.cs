using System.Xml.Linq;
using LtlPlan.Abstraction;
using LtlPlan.Automata;
using LtlPlan.Driving;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Teams;

namespace LtlPlan.Reports;

/// <summary>
/// An SVG picture, which shows by itself in a notebook. It never changes, and may be shared between threads.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Picture : IEmbeddable
{
    private readonly Figure figure;
    private readonly XElement svg;

    internal Picture(Figure figure) => (this.figure, svg) = (figure, figure.ToSvg());

    /// <summary>A formula's syntax tree.</summary>
    /// <exception cref="InputException">It has more than 500 operators and names.</exception>
    public static Picture Of(Formula formula) => new(FormulaTree.Of(formula));

    /// <summary>An automaton of any kind, laid out from left to right.</summary>
    /// <exception cref="InputException">It has more than 100 states or 400 edges.</exception>
    public static Picture Of(Automaton automaton, CancellationToken cancellation = default) =>
        new(StateDiagrams.Of(automaton, cancellation));

    /// <summary>A transition system, with the transitions of a plan marked.</summary>
    /// <exception cref="InputException">It has more than 100 vertices or 400 transitions.</exception>
    public static Picture Of(TransitionSystem system, SystemPlan? plan = null) => new(StateDiagrams.Of(system, plan));

    /// <summary>A roadmap from above, in its own frame, by a sample of so many transitions.</summary>
    public static Picture Of(Roadmap roadmap, int transitions = 1000) => new(RoadmapStage.Of(roadmap, transitions));

    /// <summary>
    /// A roadmap from above, in its own frame, coloured by letter. The legend counts all transitions, drawn or not.
    /// </summary>
    /// <param name="labeled">The roadmap, after <see cref="LabeledRoadmap.Relabel"/>.</param>
    /// <param name="scene">The scene that it was labelled for, whose regions are then outlined.</param>
    /// <param name="plan">A plan to draw over it.</param>
    /// <param name="transitions">The most transitions to draw.</param>
    public static Picture Of(
        LabeledRoadmap labeled,
        Scene? scene = null,
        HorizonResult? plan = null,
        int transitions = 1000
    ) => new(RoadmapStage.Of(labeled, scene, plan, transitions));

    /// <summary>A map, with its coordinates.</summary>
    public static Picture Of(OccupancyMap map) => new(MapImage.StageOf(map, 1).At(0, map.ToString()));

    /// <summary>A mission's map, regions and start.</summary>
    public static Picture Of(Mission mission) =>
        new(MissionStage.Of(mission, null).At(0, string.Join(";  ", mission.Rules.Rules.Select(rule => rule.Text))));

    /// <summary>A mission with its plan, or with how far the search got and the rules that stopped it.</summary>
    public static Picture Of(MissionResult result) =>
        new(MissionStage.Of(result.Mission, result).At(0, MissionStage.Outcome(result)));

    /// <summary>A team's map, regions and robots.</summary>
    public static Picture Of(Team team) =>
        new(TeamStage.Of(team, null).At(0, string.Join(";  ", team.Rules.Rules.Select(rule => rule.Text))));

    /// <summary>A team with each robot's route, or with the reason why there is no plan.</summary>
    public static Picture Of(TeamResult result) =>
        new(TeamStage.Of(result.Team, result.Plan).At(0, TeamStage.Outcome(result)));

    /// <summary>
    /// The freeway around the car at a time in seconds, which is held within the drive, with the plan of that moment.
    /// </summary>
    public static Picture Of(DemoResult result, double time = 0)
    {
        var trip = Trip.Of(result);
        return Snapshot("The freeway loop", Roads.Of(result, trip), trip, time, DriveStage.HowToRead);
    }

    /// <summary>
    /// A scenario around the car at a time in seconds, which is held within the drive, with the plan of that moment.
    /// </summary>
    public static Picture Of(ScenarioResult result, double time = 0)
    {
        var trip = Trip.Of(result);
        return Snapshot(result.Scenario.Id, Roads.Of(result, trip), trip, time, DriveStory.Outcome(result));
    }

    /// <summary>One or more pictures, each below the last.</summary>
    public static Picture Stack(params IEnumerable<Picture> pictures) =>
        pictures.Select(picture => picture.figure).ToArray() is [_, ..] figures
            ? new(Figure.Stack(figures))
            : throw new ArgumentException("There is no picture to stack.", nameof(pictures));

    /// <summary>The text of an SVG file.</summary>
    public string ToSvg() => Markup.Write(svg) + "\n";

    /// <summary>An HTML element that holds the picture, and scrolls where the page is too narrow for it.</summary>
    public string ToHtml() => $"<div style=\"overflow-x:auto\">{Markup.Write(svg)}</div>";

    /// <summary>Writes an <c>.svg</c> or an <c>.html</c> file, whole or not at all.</summary>
    /// <exception cref="InputException">The name has another ending, or the file cannot be written.</exception>
    public void Save(string path) =>
        AtomicFile.WriteText(
            path,
            Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".SVG" => ToSvg(),
                ".HTML" or ".HTM" =>
                    $"<!DOCTYPE html>\n<meta charset=\"utf-8\">\n{Markup.Write(Markup.Html("title", figure.Title))}\n"
                        + $"{ToHtml()}\n",
                _ => throw InputException.In(path, "a picture is saved as .svg or .html"),
            }
        );

    /// <summary>The picture's title.</summary>
    public override string ToString() => figure.Title;

    private static Picture Snapshot(string name, Stage stage, Trip trip, double time, string note)
    {
        time = double.IsNaN(time)
            ? throw new ArgumentOutOfRangeException(nameof(time))
            : Math.Clamp(time, trip.From, trip.Until);
        return new(
            stage.At(
                time,
                $"{name} at {Markup.Number(time)} s, {Markup.Number(trip.StateAt(time).Speed, "0.#")} m/s",
                note
            )
        );
    }
}
