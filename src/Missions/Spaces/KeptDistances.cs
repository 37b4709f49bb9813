using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// Carries distances from one query to the next while the floor and the regions stay. Those of the bare floor remain
/// lower bounds whatever obstacles are added; those that were measured among obstacles serve only the same ones.
/// </summary>
internal sealed class KeptDistances
{
    private Distances? bare;
    private (Region Obstacles, Distances Distances)? obstructed;
    private (object? Key, MissionRegion[] Regions) measuredFor = (null, []);

    /// <summary>
    /// Gives a space the best that are kept, and tells whether its own may be. Once obstacles are seen to change, the
    /// bare floor is measured.
    /// </summary>
    /// <param name="space">The space.</param>
    /// <param name="key">All else that its distances depend on; null if they cannot be shared.</param>
    /// <param name="regions">Its regions.</param>
    /// <param name="obstacles">Its added obstacles.</param>
    /// <param name="measureBare">Measures it without those.</param>
    public bool Lend(Space space, object? key, MissionRegion[] regions, Region obstacles, Func<Distances> measureBare)
    {
        if (key is null)
        {
            return false;
        }

        if (!key.Equals(measuredFor.Key) || !regions.SequenceEqual(measuredFor.Regions))
        {
            (bare, obstructed, measuredFor) = (null, null, (key, regions));
        }

        bool same = obstructed?.Obstacles == obstacles;
        space.Distances = same ? obstructed?.Distances : bare ??= obstructed is null ? null : measureBare();
        space.HasOldDistances = !same && obstacles != Region.Empty;
        return true;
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
