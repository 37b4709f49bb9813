using System.Globalization;
using System.Xml.Linq;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>
/// Reads an obstacle as a region that covers all it may occupy. The file gives time steps only: a trajectory moves in
/// straight lines between them, and an occupancy holds from half a step before its time to half a step after.
/// </summary>
internal sealed class ObstacleReader(XmlSource xml, ShapeReader shapes, double timeStep)
{
    // An uncertain heading is sampled this many radians apart, and the arcs between are covered by a margin.
    private const double HeadingStep = 0.2;

    public static bool IsObstacle(XElement element) =>
        element.Name.LocalName
            is "obstacle"
                or "staticObstacle"
                or "dynamicObstacle"
                or "environmentObstacle"
                or "phantomObstacle";

    public Obstacle Read(XElement element)
    {
        string id = xml.Attribute(element, "id"),
            type = XmlSource.Text(element, "type") ?? "unknown";
        bool isStatic =
            element.Name.LocalName is "staticObstacle" or "environmentObstacle"
            || XmlSource.Text(element, "role") == "static";
        XElement[] states =
        [
            .. element.Elements("initialState").Concat(element.Elements("trajectory").Elements("state")),
        ];
        List<Region> parts =
        [
            .. element
                .Elements("occupancySet")
                .Elements("occupancy")
                .Select(occupancy => Held(shapes.CoverRegion(xml.Child(occupancy, "shape")), Steps(occupancy))),
        ];
        if (states.Length == 0)
        {
            if (isStatic)
            {
                parts.Add(shapes.CoverRegion(xml.Child(element, "shape")));
            }

            return parts.Count > 0
                ? new Obstacle(id, type, isStatic, Region.Union(parts))
                : throw xml.Error(element, $"obstacle {id} has neither states nor occupancies");
        }

        BodyPart[] body = shapes.Body(xml.Child(element, "shape"));
        if (isStatic)
        {
            parts.AddRange(states.SelectMany(state => Place(body, state).Shapes).Select(Region.Of));
            return new Obstacle(id, type, true, Region.Union(parts));
        }

        var placed = states
            .Select(state => (Steps: Steps(state), At: Place(body, state), Speed: Speed(state)))
            .OrderBy(s => s.Steps.Min)
            .ToList();
        var track = placed.Where(s => s.Steps.Min == s.Steps.Max).DistinctBy(s => s.Steps.Min).ToList();
        parts.AddRange(placed.Except(track).Select(s => Held(Region.Union(s.At.Shapes.Select(Region.Of)), s.Steps)));
        parts.AddRange(
            body.Select(
                (_, part) => Region.Moving(track.Select(s => new Keyframe(s.Steps.Min * timeStep, s.At.Shapes[part])))
            )
        );
        return new Obstacle(id, type, false, Region.Union(parts))
        {
            Track =
            [
                .. from s in track
                select new TrackPoint(s.Steps.Min * timeStep, s.At.Pose, s.Speed, Around(body, s.At.Pose)),
            ],
        };
    }

    /// <summary>The box around a body, in the frame of the pose that it is at.</summary>
    private static Box Around(BodyPart[] body, Pose pose) =>
        body.Aggregate(
            Box.None,
            (all, part) =>
                all.Join(part.Shape.At(new Pose(pose.Locate(pose.Position + part.Offset), new Point2(1, 0))).Bounds)
        );

    /// <summary>Planning can do without it, so one that is missing, uncertain or faulty is null.</summary>
    private static double? Speed(XElement state) =>
        state.Element("velocity")?.Element("exact") is { } exact
        && double.TryParse(exact.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double speed)
            ? speed
            : null;

    /// <summary>A time between two steps counts for the step before.</summary>
    private Interval Steps(XElement element) =>
        xml.Range(xml.Child(element, "time")) is var range
            ? new Interval(Math.Floor(range.Min), Math.Floor(range.Max))
            : default;

    private Region Held(Region region, Interval steps) =>
        region.During((steps.Min - 0.5) * timeStep, (steps.Max + 0.5) * timeStep);

    /// <summary>One shape per part of the body, and the middle of the poses that the state allows.</summary>
    private (ConvexShape[] Shapes, Pose Pose) Place(BodyPart[] body, XElement state)
    {
        ConvexShape[] position = shapes.Cover(xml.Child(state, "position"));
        var where = new ConvexShape(position.SelectMany(shape => shape.Points), position.Max(shape => shape.Radius));

        // A body without a heading may face any way.
        Interval headings = state.Element("orientation") is { } orientation
            ? xml.Range(orientation)
            : new Interval(0, Math.Tau);
        double spread = Math.Min(Math.Tau, headings.Max - headings.Min);
        var pose = new Pose(ShapeReader.Middle(where), Point2.Direction(headings.Min + (spread / 2)));
        if (spread == 0 && where is { Points.Length: 1, Radius: 0 })
        {
            return ([.. body.Select(part => part.At(pose))], pose);
        }

        int turns = (int)Math.Ceiling(spread / HeadingStep);
        var turned = new ConvexShape(
            Enumerable
                .Range(0, turns + 1)
                .Select(i => new Pose(0, 0, headings.Min + (spread * i / Math.Max(1, turns))))
                .SelectMany(turn => body.SelectMany(part => part.At(turn).Points))
        );
        double lever = body.Max(part => part.Shape.Points.Max(p => p.Length));
        double bulge = lever * (1 - Math.Cos(spread / Math.Max(1, turns) / 2));
        var all = new ConvexShape(
            where.Points.SelectMany(p => turned.Points.Select(q => p + q)),
            where.Radius + body.Max(part => part.Shape.Radius) + bulge
        );
        return ([.. body.Select(_ => all)], pose);
    }
}
