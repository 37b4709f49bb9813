using LtlPlan.Workspace;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace LtlPlan.Driving;

/// <summary>
/// A CommonRoad scenario. Times are in seconds: a time step k of the file is k times <see cref="TimeStep"/>.
/// </summary>
public sealed class Scenario
{
    // Neighbouring lanelets leave slivers between them; gaps up to twice this wide are road.
    private const double Seam = 0.1;

    internal Scenario() { }

    /// <summary>The file that it was read from.</summary>
    public required string Source { get; init; }

    /// <summary>The benchmark's name for it.</summary>
    public required string Id { get; init; }

    /// <summary>The format, such as 2020a.</summary>
    public required string Version { get; init; }

    /// <summary>In seconds.</summary>
    public required double TimeStep { get; init; }

    /// <summary>The pieces of lane.</summary>
    public required IReadOnlyList<Lanelet> Lanelets { get; init; }

    /// <summary>Other vehicles, and things that stand in the way.</summary>
    public required IReadOnlyList<Obstacle> Obstacles { get; init; }

    /// <summary>The tasks, in the file's order.</summary>
    public required IReadOnlyList<PlanningProblem> Problems { get; init; }

    /// <summary>What was wrong in the file but could be passed over, each with its place.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Everything that is not road.</summary>
    public Region OffRoad =>
        field ??= Region
            .Of(
                OverlayNGRobust
                    .Union(Lanelets.Select(l => l.Area.Buffer(Seam, 16)).Append(Polygon.Empty))
                    .Buffer(-Seam, 16)
            )
            .Complement();

    /// <summary>Reads a file in format 2018b or 2020a.</summary>
    /// <exception cref="InputException">The file cannot be used; the message says where and why.</exception>
    public static Scenario Load(string path) => ScenarioReader.Read(path);

    /// <inheritdoc/>
    public override string ToString() => $"Scenario {Id}: {Lanelets.Count} lanelets, {Obstacles.Count} obstacles";

    /// <summary>The same roads and problems, with other obstacles.</summary>
    internal Scenario With(IReadOnlyList<Obstacle> obstacles) =>
        obstacles.SequenceEqual(Obstacles)
            ? this
            : new Scenario
            {
                Source = Source,
                Id = Id,
                Version = Version,
                TimeStep = TimeStep,
                Lanelets = Lanelets,
                Obstacles = obstacles,
                Problems = Problems,
                Warnings = Warnings,
            };
}

/// <summary>Something that the car must not touch.</summary>
/// <param name="Id">Its name in the file.</param>
/// <param name="Type">Such as car or parkedVehicle.</param>
/// <param name="IsStatic">Whether it is there at all times.</param>
/// <param name="Region">All that it may cover, in space and time.</param>
public sealed record Obstacle(string Id, string Type, bool IsStatic, Region Region)
{
    /// <summary>For an obstacle with a trajectory, its states in order.</summary>
    internal IReadOnlyList<TrackPoint> Track { get; init; } = [];
}

/// <summary>One state of a moving obstacle.</summary>
/// <param name="Time">In seconds.</param>
/// <param name="Pose">Its position and heading.</param>
/// <param name="Speed">In m/s, if it is known.</param>
/// <param name="Body">The box around it, in the frame of the pose.</param>
internal readonly record struct TrackPoint(double Time, Pose Pose, double? Speed, Box Body);
