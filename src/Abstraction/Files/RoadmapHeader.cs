using System.Text.Json.Serialization;
using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>The JSON at the start of a roadmap file.</summary>
/// <param name="Car">The model, where it is a plain <see cref="Bicycle"/>.</param>
/// <param name="Footprint">The body, as <see cref="Describe"/> lists it.</param>
/// <param name="Settings">The settings of a sampled roadmap.</param>
/// <param name="Axes">The grid's x, y, z and time.</param>
/// <param name="Vertices">How many there are.</param>
/// <param name="Transitions">How many there are.</param>
internal sealed record RoadmapHeader(
    Bicycle? Car,
    double[] Footprint,
    RoadmapSettings? Settings,
    Axis?[] Axes,
    int Vertices,
    int Transitions
)
{
    public static RoadmapHeader Of(Roadmap roadmap)
    {
        Robot robot = roadmap.Robot;
        bool plain =
            robot is { Dynamics: Bicycle car, Sampler: BicycleSampler }
            && new object[] { robot.Steering, robot.Footprint, robot.Cost }.All(car.Equals);
        Grid grid = roadmap.Grid;
        return new RoadmapHeader(
            plain ? (Bicycle)robot.Dynamics : null,
            Describe(roadmap.Body),
            roadmap.Settings,
            [grid.X, grid.Y, grid.Z, grid.Time],
            roadmap.Vertices.Length,
            roadmap.Transitions.Length
        );
    }

    /// <summary>
    /// The lowest and highest height, then for each part its number of vertices, its radius and the vertices.
    /// </summary>
    public static double[] Describe(Body body) =>
        [
            body.Height.Min,
            body.Height.Max,
            .. body.Parts.SelectMany(part =>
                part.Vertices.SelectMany(p => new[] { p.X, p.Y }).Prepend(part.Radius).Prepend(part.Vertices.Count)
            ),
        ];
}

[JsonSerializable(typeof(RoadmapHeader))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    IgnoreReadOnlyProperties = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
internal sealed partial class RoadmapJson : JsonSerializerContext;
