namespace LtlPlan.Teams;

/// <summary>Keeps the distances to spots, as many as fit.</summary>
internal sealed class Fields
{
    // Three quarters of a gigabyte.
    private const long MaxEntries = 3L << 26;

    private readonly Dictionary<Spot, float[]> kept = [];
    private long entries;

    public float[] Of(Spot spot) =>
        kept.TryGetValue(spot, out float[]? known) ? known : Keep(spot, spot.Terrain.Measure(spot.Places));

    /// <summary>Measures on all cores the distances that will be asked for.</summary>
    public void Prepare(IEnumerable<Spot> spots, CancellationToken cancellation)
    {
        long room = MaxEntries - entries;
        Spot[] due =
        [
            .. spots
                .Distinct()
                .Where(spot => !kept.ContainsKey(spot))
                .TakeWhile(spot => (room -= spot.Terrain.Roads.Count) > 0),
        ];
        float[][] measured = new float[due.Length][];

        // What a terrain works out on first use is worked out before threads share it.
        Array.ForEach([.. due.DistinctBy(spot => spot.Terrain)], spot => spot.Terrain.Measure([]));
        Parallel.For(0, due.Length, new() { CancellationToken = cancellation }, i =>
            measured[i] = due[i].Terrain.Measure(due[i].Places)
        );
        Array.ForEach([.. due.Zip(measured)], pair => Keep(pair.First, pair.Second));
    }

    private float[] Keep(Spot spot, float[] distances)
    {
        // Spots are asked for in turn, so the first ones stay and one slot serves the rest.
        if (entries + distances.Length > MaxEntries && kept.Remove(kept.Keys.Last(), out float[]? latest))
        {
            entries -= latest.Length;
        }

        entries += distances.Length;
        return kept[spot] = distances;
    }
}
