using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using LtlPlan.Automata;
using LtlPlan.Planning;
using LtlPlan.Reports;
using LtlPlan.Testing;
using NetTopologySuite.Geometries;

namespace LtlPlan.Properties.Reports;

/// <summary>Reads the shapes of a graph's picture back from its SVG, and measures what touches what.</summary>
public partial class DiagramGeometry
{
    [Theory]
    [InlineData("F shelf & F dock & F bin & G !wet")]
    [InlineData("G(request -> X X X grant)")]
    [InlineData("G(a -> F b) & G(c -> F d) & (!b U c)")]
    public void An_automatons_arrows_and_labels_keep_apart(string formula) =>
        AssertClear(Picture.Of(Specification.Parse(formula).Rules[0].ToFinite()));

    [Property(MaxTest = 30)]
    public Property So_do_those_of_any_formula() =>
        Prop.ForAll(Formulas.Future(["a", "b", "c"]).ToArbitrary(), formula =>
            AssertClear(Picture.Of(new Rule("r", formula).ToGeneralized()))
        );

    /// <summary>These have parallel edges, wide nodes, parts that are not connected, and a marked plan.</summary>
    [Property(MaxTest = 40)]
    public Property So_do_those_of_any_system()
    {
        Gen<string> names = Gen.Elements("a", "b", "c", "d", "hall", "the loading bay", "e");
        return Prop.ForAll(names.Three().ArrayOf().Where(edges => edges.Length is > 0 and < 16).ToArbitrary(), edges =>
        {
            var system = new TransitionSystem();
            foreach (var (from, to, label) in edges)
            {
                system.Add(from, to, 1, label);
            }

            AssertClear(Picture.Of(system, system.Repeat("true", edges[0].Item1).Plan));
        });
    }

    private static void AssertClear(Picture picture)
    {
        XElement[] groups = [.. XElement.Parse(picture.ToSvg()).Descendants().Where(e => e.Attribute("class") != null)];
        Geometry[] states = [.. groups.Where(IsState).Select(state => Ellipse(state.Elements().First()))];
        XElement[][] arrows = [.. groups.Where(group => !IsState(group)).Select(group => group.Elements().ToArray())];
        LineString[] shafts = [.. arrows.Select(parts => new LineString(Points(parts[0])))];
        Geometry[] heads = [.. arrows.Select(parts => new LineString(Points(parts[1])).ConvexHull())],
            labels = [.. arrows.SelectMany(parts => parts[2..]).Select(Box)];

        foreach (Geometry label in labels)
        {
            Assert.Single(labels, label.Intersects);
            Assert.DoesNotContain([.. shafts, .. heads, .. states], label.Intersects);
        }

        foreach (Geometry state in states)
        {
            Assert.Single(states, state.Intersects);
            Assert.DoesNotContain(shafts, state.Buffer(-1).Intersects);
        }

        for (int i = 0; i < arrows.Length; i++)
        {
            Assert.Single(states, state => state.IsWithinDistance(heads[i], 1));
            Assert.All(shafts.Where(shaft => shaft.IsWithinDistance(heads[i], 2)), shaft =>
                Assert.Equal(shafts[i].EndPoint, shaft.EndPoint)
            );
        }
    }

    private static bool IsState(XElement group) =>
        group.Attribute("class")!.Value.StartsWith("state", StringComparison.Ordinal);

    private static double Number(XElement element, string name) => (double)element.Attribute(name)!;

    private static Polygon Ellipse(XElement e) =>
        new NetTopologySuite.Utilities.GeometricShapeFactory
        {
            Centre = new Coordinate(Number(e, "cx"), Number(e, "cy")),
            Width = 2 * Number(e, "rx"),
            Height = 2 * Number(e, "ry"),
        }.CreateEllipse();

    /// <summary>Monospaced letters of 13 pixels are 7.9 wide, and reach 10 above and 3 below their line.</summary>
    private static Geometry Box(XElement text)
    {
        var (x, y, half) = (Number(text, "x"), Number(text, "y"), 7.9 * text.Value.Length / 2);
        return GeometryFactory.Default.ToGeometry(new Envelope(x - half, x + half, y - 10, y + 3));
    }

    private static Coordinate[] Points(XElement path)
    {
        List<Coordinate> points = [];
        foreach (Match command in Command().Matches(path.Attribute("d")!.Value))
        {
            Coordinate[] given =
            [
                .. command
                    .Value[1..]
                    .Split(' ')
                    .Select(number => double.Parse(number, CultureInfo.InvariantCulture))
                    .Chunk(2)
                    .Select(pair => new Coordinate(pair[0], pair[1])),
            ];
            Coordinate[] curve = [.. points.TakeLast(1), .. given];
            points.AddRange(command.Value[0] == 'C' ? Enumerable.Range(1, 16).Select(i => At(curve, i / 16.0)) : given);
        }

        return [.. points];
    }

    /// <summary>De Casteljau's algorithm.</summary>
    private static Coordinate At(Coordinate[] curve, double t) =>
        curve is [var point] ? point : At([.. curve.Zip(curve[1..], (a, b) => new LineSegment(a, b).PointAlong(t))], t);

    [GeneratedRegex("[MLC][-0-9. ]+")]
    private static partial Regex Command();
}
