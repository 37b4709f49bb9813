using System.IO.Hashing;
using System.Text;

namespace LtlPlan.Abstraction;

/// <summary>
/// A folder of car roadmaps that are built once. Its files are the cache's own, and are replaced when damaged.
/// </summary>
public sealed class RoadmapCache(string folder)
{
    // Raise this whenever the same settings come to give another roadmap.
    private const int BuilderRevision = 2;

    /// <summary>The folder named by LTLPLAN_CACHE, or else ltlplan in the user's local application data.</summary>
    public static RoadmapCache Default =>
        new(
            Environment.GetEnvironmentVariable("LTLPLAN_CACHE") is { Length: > 0 } chosen
                ? chosen
                : Path.Combine(
                    Environment.GetFolderPath(
                        Environment.SpecialFolder.LocalApplicationData,
                        Environment.SpecialFolderOption.DoNotVerify
                    ),
                    "ltlplan"
                )
        );

    /// <summary>Is told when a file was damaged or could not be stored. Neither stops <see cref="Get"/>.</summary>
    public Action<string>? Warn { get; set; }

    /// <summary>The file for a car and settings, whether or not it exists.</summary>
    public string PathOf(Bicycle car, RoadmapSettings settings)
    {
        var key = new RoadmapHeader(car, [], settings, [], BuilderRevision, RoadmapFile.Version);
        string json = System.Text.Json.JsonSerializer.Serialize(key, RoadmapJson.Default.RoadmapHeader);
        return Path.Combine(
            folder,
            $"car-{settings.Transitions}-{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(json)):x16}.roadmap"
        );
    }

    /// <summary>The stored roadmap, or else a new one, which is then stored.</summary>
    public Roadmap Get(
        Bicycle car,
        RoadmapSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        _ = settings.ToGrid();
        Robot robot = car.ToRobot();
        string path = PathOf(car, settings);
        try
        {
            if (
                File.Exists(path)
                && Roadmap.Load(path) is var stored
                && stored.Settings == settings
                && car.Equals(stored.Robot.Dynamics)
            )
            {
                return stored;
            }
        }
        catch (InputException e)
        {
            Warn?.Invoke($"{e.Message}; building it again");
        }

        var roadmap = Roadmap.Sample(robot, settings, progress, cancellation);
        try
        {
            AtomicFile.CreateFolder(folder);
            roadmap.Save(path, cancellation);
        }
        catch (InputException e)
        {
            Warn?.Invoke($"the roadmap could not be cached: {e.Message}");
        }

        return roadmap;
    }
}
