using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Reports;

/// <summary>A sample of a roadmap's transitions, coloured by their letters.</summary>
internal static class RoadmapStage
{
    private static readonly Ink Plain = new("#7b8794", 0.7) { Opacity = 0.7 };

    public static Figure Of(Roadmap roadmap, int most)
    {
        Point2[][] lines = [.. Sample(roadmap, most).Select(t => Canvas.Trace(roadmap.TrajectoryOf(t)).ToArray())];
        Stage stage = Plot.Around(lines.SelectMany(line => line));
        stage.Still(null, Plain with { Stroke = Ink.PlanBlue }, stage.Canvas.Lines(lines));
        return stage.At(0, roadmap.ToString(), Note(lines.Length, roadmap));
    }

    public static Figure Of(LabeledRoadmap labeled, Scene? scene, HorizonResult? plan, int most)
    {
        var (roadmap, origin) = (labeled.Roadmap, labeled.Frame.Origin);
        (ulong Letter, Point2[] Line)[] drawn =
        [
            .. Sample(roadmap, most).Select(t => (labeled.Letter(t), Canvas.Trace(roadmap.TrajectoryOf(t)).ToArray())),
        ];
        Point2[] planned =
        [
            .. plan?.Steps.SelectMany(step => Canvas.Trace(step.Trajectory)).Select(origin.Locate) ?? [],
        ];
        Stage stage = Plot.Around(drawn.SelectMany(t => t.Line).Concat(planned));

        // Common letters lie under rare ones. Past the last hue, the rarest share one.
        KeyValuePair<ulong, int>[] letters =
        [
            .. Enumerable
                .Range(0, roadmap.Transitions.Length)
                .CountBy(labeled.Letter)
                .OrderByDescending(pair => pair.Value),
        ];
        void Layer(string name, Ink ink, KeyValuePair<ulong, int>[] group)
        {
            HashSet<ulong> members = [.. group.Select(pair => pair.Key)];
            string data = stage.Canvas.Lines(drawn.Where(t => members.Contains(t.Letter)).Select(t => t.Line));
            stage.Add(group is [] ? null : $"{name}: {group.Sum(pair => pair.Value)}", ink, ink.Path(data));
        }

        KeyValuePair<ulong, int>[] some = [.. letters.Where(pair => pair.Key != 0)];
        Layer("no label", Plain, [.. letters.Except(some)]);
        foreach (var (i, letter) in some.Take(Ink.HueCount).Index())
        {
            string name = string.Join(" & ", labeled.Propositions.Where((_, p) => ((letter.Key >> p) & 1) != 0));
            Layer(Lettering.Shorten(name, 54), new Ink(Ink.Hue(i), 0.7) { Opacity = 0.8 }, [letter]);
        }

        Layer("other letters", new Ink(Ink.Dark, 0.8), [.. some.Skip(Ink.HueCount)]);
        double time = labeled.Frame.Time + (roadmap.Settings?.Duration ?? 0);
        string outlines = string.Concat(
            from name in labeled.Propositions
            from region in scene?[name].Regions ?? []
            from outline in region.OutlinesAt(time)
            select stage.Canvas.Rings(outline.Rings.Select(ring => ring.Select(origin.Locate)))
        );
        stage.Still($"regions at {Markup.Number(time)} s", new Ink(Ink.Dark, 0.9), outlines);
        stage.Still("plan", Ink.Plan with { Width = 3.5 }, stage.Canvas.Line(planned));
        return stage.At(0, $"{roadmap}, by label", Note(drawn.Length, roadmap));
    }

    /// <summary>
    /// A random sample, since neighbouring numbers are neighbours in space and a stride could alias with them.
    /// </summary>
    private static IEnumerable<int> Sample(Roadmap roadmap, int most)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(most, "transitions");
        int[] all = [.. Enumerable.Range(0, roadmap.Transitions.Length)];
        new Random(1).Shuffle(all);
        return all.Take(most);
    }

    private static string Note(int drawn, Roadmap roadmap) =>
        (drawn < roadmap.Transitions.Length ? $"A sample of {drawn} transitions is drawn. " : "")
        + "The axes are the roadmap's own, in metres.";
}
