using System.Xml.Linq;
using LtlPlan.Workspace;
using NetTopologySuite.Geometries;

namespace LtlPlan.Driving;

/// <summary>
/// Reads CommonRoad 2018b and 2020a. Elements and values that planning does not need are never looked at.
/// </summary>
internal static class ScenarioReader
{
    public static Scenario Read(string path)
    {
        var xml = new XmlSource(path);
        XElement root = xml.Root;
        if (root.Name != "commonRoad")
        {
            throw xml.Error(root, $"this is not a CommonRoad scenario: it begins with <{root.Name}>, not <commonRoad>");
        }

        double timeStep = xml.Number(root, "timeStepSize", xml.Attribute(root, "timeStepSize"));
        if (timeStep is < 0.001 or > 10)
        {
            throw xml.Error(root, "timeStepSize must be from 0.001 to 10 seconds");
        }

        OrderedDictionary<string, Lanelet> lanelets = new LaneletReader(xml, timeStep).Read();
        var shapes = new ShapeReader(xml, lanelets);
        var obstacles = new ObstacleReader(xml, shapes, timeStep);

        // The geometry's own refusals get the place of the element that caused them.
        T Placed<T>(XElement element, Func<XElement, T> read)
        {
            try
            {
                return read(element);
            }
            catch (Exception e) when (e is ArgumentException or TopologyException or InvalidOperationException)
            {
                throw xml.Error(element, $"<{element.Name}> has a shape that cannot be used: {e.Message}");
            }
        }

        return new Scenario
        {
            Source = path,
            Id = root.Attribute("benchmarkID")?.Value ?? Path.GetFileNameWithoutExtension(path),
            Version = root.Attribute("commonRoadVersion")?.Value ?? "2020a",
            TimeStep = timeStep,
            Lanelets = lanelets.Count > 0 ? lanelets.Values : throw xml.Error(root, "the scenario has no <lanelet>"),
            Obstacles =
            [
                .. root.Elements().Where(ObstacleReader.IsObstacle).Select(element => Placed(element, obstacles.Read)),
            ],
            Problems =
            [
                .. xml.ById("planningProblem")
                    .Select(problem => new PlanningProblem(
                        problem.Key,
                        Start(xml, xml.Child(problem.Value, "initialState")),
                        [
                            .. problem
                                .Value.Elements("goalState")
                                .Select(goal => Placed(goal, element => Goal(xml, shapes, element))),
                        ]
                    )),
            ],
            Warnings = xml.Warnings,
        };
    }

    private static KsState Start(XmlSource xml, XElement state)
    {
        double Exact(string name) => xml.Number(xml.Child(state, name), "exact");
        Point2 position = xml.Point(xml.Child(xml.Child(state, "position"), "point"));
        return double.IsInteger(Exact("time"))
            ? new KsState(position.X, position.Y, Exact("orientation"), Exact("velocity"), 0, (int)Exact("time"))
            : throw xml.Error(xml.Child(state, "time"), "the starting time must be a whole number of steps");
    }

    private static GoalState Goal(XmlSource xml, ShapeReader shapes, XElement goal)
    {
        Interval Range(string name) => goal.Element(name) is { } element ? xml.Range(element) : Interval.All;
        Geometry? area = goal.Element("position") is { } position ? shapes.Within(position) : null;
        Interval steps = Range("time").Clip(new Interval(-XmlSource.MaxNumber, XmlSource.MaxNumber));
        return new GoalState
        {
            Area = area,
            Position = area is null ? null : Region.Of(area),
            FirstStep = (int)Math.Ceiling(steps.Min),
            LastStep = (int)Math.Floor(steps.Max),
            Velocity = Range("velocity"),
            Orientation = Range("orientation"),
        };
    }
}
