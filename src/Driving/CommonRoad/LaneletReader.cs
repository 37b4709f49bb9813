using System.Xml.Linq;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// Reads the lanelets with their links, speed limits and lights. A link to nothing is passed over with a warning.
/// </summary>
internal sealed class LaneletReader(XmlSource xml, double timeStep)
{
    public const double MaxLength = 100_000;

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
        foreach (XElement limit in element.Elements("speedLimit"))
        {
            Limit(lanelet, SpeedSigns.Parse(limit.Value) ?? xml.Number(limit));
        }

        List<XElement> posts = Referred(element.Elements("trafficSignRef"), signs, "traffic sign");
        foreach (XElement sign in posts.Elements("trafficSignElement"))
        {
            ReadSign(sign, lanelet);
        }

        lanelet.Lights.AddRange(
            Referred(element.Descendants("trafficLightRef"), lights, "traffic light")
                .Distinct()
                .Select(Light)
                .OfType<TrafficLight>()
        );
        Point2[] line = [.. element.Elements("stopLine").Elements("point").Select(xml.Point)];
        lanelet.StopLine = line is [var a, .., var b] ? (a, b) : (lanelet.Left.Points[^1], lanelet.Right.Points[^1]);
    }

    private void ReadSign(XElement sign, Lanelet lanelet)
    {
        string code = XmlSource.Text(sign, "trafficSignID") ?? "";
        lanelet.Sign = new[] { lanelet.Sign, RightOfWaySigns.Of(code) }.Max();
        foreach (XElement value in sign.Elements("additionalValue").Where(value => value.Value.Trim() != ""))
        {
            if (SpeedSigns.Has(code) && SpeedSigns.Parse(value.Value) is > 0 and double speed)
            {
                Limit(lanelet, speed);
                continue;
            }

            string cause =
                $"the sign {XmlSource.Quoted(code)} with the value {XmlSource.Quoted(value.Value.Trim())} is on the "
                + "route, but is not understood"
                + (SpeedSigns.Has(code) ? " as a speed, such as 13.9 or 50 km/h" : "");
            lanelet.UnreadSigns.Add(xml.Error(value, $"{cause}; it is ignored").Message);
        }
    }

    private static void Limit(Lanelet lanelet, double speed) =>
        lanelet.SpeedLimit = speed > 0 ? Math.Min(lanelet.SpeedLimit, speed) : lanelet.SpeedLimit;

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
