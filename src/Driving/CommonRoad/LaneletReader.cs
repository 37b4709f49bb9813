using System.Xml.Linq;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// Reads the lanelets with their links, speed limits and lights. A link to nothing is passed over with a warning.
/// </summary>
internal sealed class LaneletReader(XmlSource xml, double timeStep)
{
    public const double MaxLength = 100_000;

    // The codes of the sign for a maximum speed in the countries that CommonRoad covers. Its value is in m/s.
    private static readonly HashSet<string> SpeedSigns =
    [
        "274",
        "274.1",
        "R2-1",
        "r301",
        "3.24",
        "B14",
        "C43",
        "B31",
        "R15",
        "P-32",
    ];

    private readonly OrderedDictionary<string, XElement> signs = xml.ById("trafficSign"),
        lights = xml.ById("trafficLight");

    public OrderedDictionary<string, Lanelet> Read()
    {
        OrderedDictionary<string, XElement> elements = xml.ById("lanelet");
        OrderedDictionary<string, Lanelet> lanelets = new(
            elements.Select(e => KeyValuePair.Create(e.Key, Shape(e.Key, e.Value)))
        );
        foreach (var (id, element) in elements)
        {
            Lanelet lanelet = lanelets[id];
            lanelet.Successors.AddRange(Referred(element.Elements("successor"), lanelets, "lanelet"));
            foreach (Lanelet before in Referred(element.Elements("predecessor"), lanelets, "lanelet"))
            {
                before.Successors.Add(lanelet);
            }

            foreach (var (name, bound) in new[] { ("adjacentLeft", lanelet.Left), ("adjacentRight", lanelet.Right) })
            {
                bool sameWay = element.Element(name)?.Attribute("drivingDir")?.Value.Trim() != "opposite";
                lanelet.Neighbours.AddRange(
                    Referred(element.Elements(name), lanelets, "lanelet").Select(other => (other, sameWay, bound))
                );
            }

            ReadControls(element, lanelet);
        }

        return lanelets;
    }

    private Lanelet Shape(string id, XElement element)
    {
        LaneBound Bound(string name) =>
            new(
                xml.Points(xml.Child(element, name), 2),
                XmlSource.Text(xml.Child(element, name), "lineMarking") ?? "unknown"
            );

        var lanelet = new Lanelet(id, Bound("leftBound"), Bound("rightBound"));
        return lanelet.Length <= MaxLength
            ? lanelet
            : throw xml.Error(element, $"lanelet {id} is longer than the limit of {MaxLength} m");
    }

    private void ReadControls(XElement element, Lanelet lanelet)
    {
        IEnumerable<XElement> limits = Referred(element.Elements("trafficSignRef"), signs, "traffic sign")
            .Elements("trafficSignElement")
            .Where(sign => SpeedSigns.Contains(XmlSource.Text(sign, "trafficSignID") ?? ""))
            .Elements("additionalValue");
        lanelet.SpeedLimit = limits
            .Concat(element.Elements("speedLimit"))
            .Where(limit => limit.Value.Trim().ToUpperInvariant() is not ("" or "INF"))
            .Select(xml.Number)
            .Where(limit => limit > 0)
            .Append(double.PositiveInfinity)
            .Min();
        lanelet.Lights.AddRange(
            Referred(element.Descendants("trafficLightRef"), lights, "traffic light")
                .Distinct()
                .Select(Light)
                .OfType<TrafficLight>()
        );
        Point2[] line = [.. element.Elements("stopLine").Elements("point").Select(xml.Point)];
        lanelet.StopLine = line is [var a, .., var b] ? (a, b) : (lanelet.Left.Points[^1], lanelet.Right.Points[^1]);
    }

    private TrafficLight? Light(XElement element)
    {
        (double Seconds, bool IsRed)[] phases =
        [
            .. element
                .Elements("cycle")
                .Elements("cycleElement")
                .Select(phase =>
                    (
                        Math.Ceiling(xml.Size(phase, "duration")) * timeStep,
                        XmlSource.Text(phase, "color") is "red" or "redYellow"
                    )
                ),
        ];
        double offset = element.Element("cycle")?.Element("timeOffset") is { } start ? xml.Number(start) * timeStep : 0;
        return
            XmlSource.Text(element, "active") is "false" or "0"
            || !phases.Any(phase => phase.IsRed && phase.Seconds > 0)
            ? null
            : new TrafficLight(phases, offset, XmlSource.Text(element, "direction") ?? "all");
    }

    private List<T> Referred<T>(IEnumerable<XElement> references, OrderedDictionary<string, T> known, string kind)
    {
        List<T> found = [];
        foreach (XElement reference in references)
        {
            if (known.TryGetValue(xml.Attribute(reference, "ref"), out T? target))
            {
                found.Add(target);
            }
            else
            {
                xml.Warn(
                    reference,
                    $"there is no {kind} {xml.Attribute(reference, "ref")}; the reference is passed over"
                );
            }
        }

        return found;
    }
}
