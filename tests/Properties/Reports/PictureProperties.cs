using System.Globalization;
using System.Xml.Linq;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Missions;
using LtlPlan.Planning;
using LtlPlan.Reports;
using LtlPlan.Testing;
using LtlPlan.Workspace;

namespace LtlPlan.Properties.Reports;

public class PictureProperties
{
    private static readonly string[] Names = ["a", "b", "c"];

    private static readonly Gen<string> Awkward = Gen.Elements(
            "<script>",
            "</text>",
            "a\"b",
            "'",
            "&amp;",
            "]]>",
            "<!--",
            "\\",
            "ü",
            "漢",
            "😀",
            "\u0001",
            "\uFFFF"
        )
        .ArrayOf(2)
        .Select(string.Concat);

    [Property(MaxTest = 60)]
    public Property Every_state_and_edge_is_drawn_and_no_states_overlap() =>
        Prop.ForAll(Formulas.Future(Names).ToArbitrary(), Gen.Choose(0, 3).ToArbitrary(), (formula, kind) =>
        {
            var rule = new Rule("r", formula);
            Automaton automaton = kind switch
            {
                0 => rule.ToBuchi(),
                1 => rule.ToGeneralized(),
                2 => rule.ToMonitor(),
                _ => rule.ToFinite(),
            };
            XElement svg = XElement.Parse(Picture.Of(automaton).ToSvg());
            int[] states = [.. Enumerable.Range(0, automaton.StateCount)];
            XElement[] drawn = OfClass(svg, "state");

            Assert.Equal(states.Select(state => $"{state}"), drawn.Select(state => state.Value));
            Assert.Equal(kind == 2 ? 0 : states.Count(automaton.IsAccepting), OfClass(svg, "accepting").Length);
            Assert.Equal(
                states.Sum(state => automaton.Edges(state).DistinctBy(edge => edge.Target).Count()),
                OfClass(svg, "edge").Length
            );
            string text = string.Join(' ', Texts(svg));
            Assert.All(states.SelectMany(automaton.Edges), edge => Assert.Contains(edge.Guard, text));

            Point2[] centres =
            [
                .. drawn
                    .Select(state => state.Elements().First())
                    .Select(e => new Point2(Number(e, "cx"), Number(e, "cy"))),
            ];
            Assert.All(centres, a => Assert.Single(centres, b => (a - b).Length < 34));
        });

    [Property(MaxTest = 60)]
    public Property A_formulas_names_stand_in_their_order() => Prop.ForAll(Formulas.Any(Names).ToArbitrary(), formula =>
        {
            static IEnumerable<string> Leaves(Formula f) =>
                f.Operator == Operator.Proposition ? [f.Name] : f.Operands.SelectMany(Leaves);

            IEnumerable<XElement> texts = XElement
                .Parse(Picture.Of(formula).ToSvg())
                .Descendants(Markup.SvgNamespace + "text");
            Assert.Equal(
                Leaves(formula),
                texts
                    .Where(t => Names.Contains(t.Value) && t.Attribute("font-weight") is null)
                    .OrderBy(t => Number(t, "x"))
                    .Select(t => t.Value)
            );
        });

    [Property(MaxTest = 40)]
    public Property Names_stay_text(bool tree) => Prop.ForAll(Awkward.ToArbitrary(), name =>
        {
            var mission = new Mission(
                OccupancyMap.Parse("type octile\nheight 1\nwidth 2\nmap\n..\n"),
                new GridRobot(),
                default,
                Specification.Parse("true")
            )
            {
                Regions = [MissionRegion.Cell(name, 1, 0)],
            };
            Picture[] pictures = tree
                ? [Picture.Of(Formula.Proposition(name)), Picture.Of(mission)]
                : [Picture.Of(new TransitionSystem { { name, "other", 1, name } })];
            string shown = name.Replace('\u0001', '\uFFFD').Replace('\uFFFF', '\uFFFD');
            Assert.All(pictures, picture => Assert.Contains(shown, Texts(XElement.Parse(picture.ToSvg()))));
        });

    private static double Number(XElement element, string name) =>
        double.Parse(element.Attribute(name)!.Value, CultureInfo.InvariantCulture);

    private static IEnumerable<string> Texts(XElement svg) =>
        svg.Descendants(Markup.SvgNamespace + "text").Select(text => text.Value);

    private static XElement[] OfClass(XElement svg, string name) =>
        [.. svg.Descendants().Where(element => element.Attribute("class")?.Value.Split(' ').Contains(name) == true)];
}
