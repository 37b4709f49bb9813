namespace LtlPlan.Teams;

/// <summary>Somewhere to go: some places in rising order, of which any will do.</summary>
internal sealed class Spot(Terrain terrain, int[] places)
{
    public Terrain Terrain => terrain;

    public int[] Places => places;

    /// <summary>From each place, the least length and toll to here.</summary>
    public float[] Distances => terrain.Fields.Of(this);

    public bool Has(int place) => Array.BinarySearch(places, place) >= 0;

    /// <summary>The least of some distances at these places.</summary>
    public float Least(float[] distances)
    {
        float least = float.PositiveInfinity;
        foreach (int place in places)
        {
            least = Math.Min(least, distances[place]);
        }

        return least;
    }
}
