using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Carries distances from one query to the next while the floor and the regions stay. Those of the bare floor remain
/// lower bounds whatever obstacles are added; those that were measured among obstacles serve only the same ones.
/// </summary>
internal sealed class KeptDistances(Floor floor, MissionRegion[] regions)
{
    private Distances? bare;
    private (Region Obstacles, Distances Distances)? obstructed;

    /// <summary>The letters that the distances speak of.</summary>
    public Alphabet Alphabet { get; } = new(Array.ConvertAll(regions, region => region.Name));

    public bool AreFor(Floor other, MissionRegion[] others) => floor == other && regions.SequenceEqual(others);

    /// <summary>
    /// Gives a space the best that are kept. Once obstacles are seen to change, the bare floor is measured.
    /// </summary>
    public void Lend(Space space, Region obstacles, Func<Distances> measureBare)
    {
        if (obstructed is var (same, known) && same == obstacles)
        {
            space.Distances = known;
            return;
        }

        space.Distances = bare ??= obstructed is null ? null : measureBare();
        space.HasOldDistances = obstacles != Region.Empty;
    }

    /// <summary>Keeps those that a search of a space has measured.</summary>
    public void Keep(Space space, Region obstacles)
    {
        if (space.Distances is { } measured && measured != bare)
        {
            (bare, obstructed) = obstacles == Region.Empty ? (measured, obstructed) : (bare, (obstacles, measured));
        }
    }
}
