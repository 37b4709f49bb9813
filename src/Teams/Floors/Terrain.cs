using LtlPlan.Planning;

namespace LtlPlan.Teams;

/// <summary>Some roads with their tolls, which robots share that have the same model and the same bans.</summary>
internal sealed class Terrain(Roads roads, float[] tolls, Fields fields)
{
    private readonly Dictionary<string, Spot> spots = [],
        surroundings = [];
    private readonly Dictionary<int, Spot> points = [];

    public Roads Roads => roads;

    public Fields Fields => fields;

    /// <summary>The same terrain where only hard rules count, so that distances on it are lower bounds.</summary>
    private Terrain Bare =>
        field ??= Array.TrueForAll(tolls, toll => toll is 0 or float.PositiveInfinity)
            ? this
            : new Terrain(roads, Array.ConvertAll(tolls, toll => float.IsFinite(toll) ? 0 : toll), fields);

    private ILookup<string, int> Standing =>
        field ??= ByRegion(Enumerable.Range(0, roads.Count).Select(place => (roads.LetterAt(place), place)));

    private ILookup<string, int> Arriving =>
        field ??= ByRegion(
            Enumerable
                .Range(0, roads.RoadCount)
                .Select(road => (roads[road].Touched, roads[road].Target))
                .Concat(roads.Starts.Select(place => (roads.LetterAt(place), place)))
        );

    /// <summary>
    /// The toll, as a length, for some seconds with a letter. It is infinite where that is forbidden.
    /// </summary>
    public double Toll(int letter, double seconds) =>
        tolls[letter] == 0 || seconds == 0 ? 0 : tolls[letter] * seconds * roads.Speed;

    /// <summary>The places at which a robot stands in all of some regions.</summary>
    public Spot SpotOf(string[] regions)
    {
        string key = string.Join('\n', regions);
        bool IsInAll(int place) => Array.TrueForAll(regions, roads.Letters[roads.LetterAt(place)].Contains);
        return spots[key] = spots.GetValueOrDefault(key) ?? new Spot(this, [.. Standing[regions[0]].Where(IsInAll)]);
    }

    /// <summary>One place.</summary>
    public Spot SpotAt(int place) => points[place] = points.GetValueOrDefault(place) ?? new Spot(this, [place]);

    /// <summary>The places of which any plan that is ever in a region passes one, for lower bounds.</summary>
    public Spot Around(string region) =>
        roads is GridRoads
            ? Bare.SpotOf([region])
            : surroundings[region] = surroundings.GetValueOrDefault(region)
                ?? new Spot(Bare, [.. Arriving[region].Distinct().Order()]);

    /// <summary>From each place, the least length and toll to one of some places, by Dijkstra's algorithm.</summary>
    public float[] Measure(int[] targets)
    {
        var (first, incoming) = roads.Reversed;
        float[] distances = new float[roads.Count];
        Array.Fill(distances, float.PositiveInfinity);
        Array.ForEach(targets, place => distances[place] = 0);

        // Where all roads cost the same, places come in order by themselves.
        var (line, heap) = (new Queue<int>(targets), roads is GridRoads && Bare == this ? null : new WeightQueue());
        Weight queued = default;
        while (line.TryDequeue(out int place) || heap?.TryDequeue(out place, out queued) == true)
        {
            float known = distances[place];
            for (int i = first[place], end = queued.Cost > known ? 0 : first[place + 1]; i < end; i++)
            {
                ref readonly Road road = ref incoming[i];
                float total = known + (float)(road.Length + Toll(road.Letter, road.Seconds));
                if (total < distances[road.Target])
                {
                    distances[road.Target] = total;
                    if (heap is null)
                    {
                        line.Enqueue(road.Target);
                    }
                    else
                    {
                        heap.Enqueue(road.Target, new Weight(null, total));
                    }
                }
            }
        }

        return distances;
    }

    /// <summary>Per place, whether a robot can get there from some starts without being in some regions.</summary>
    public bool[] ReachedWithout(string[] regions, IEnumerable<int> starts)
    {
        bool[] reached = new bool[roads.Count],
            passable =
            [.. tolls.Select((toll, i) => float.IsFinite(toll) && !roads.Letters[i].Intersect(regions).Any())];
        Stack<int> open = new(starts);
        open.ToList().ForEach(place => reached[place] = true);
        while (open.TryPop(out int place))
        {
            for (int i = roads.FirstOf(place); i < roads.FirstOf(place + 1); i++)
            {
                var (target, _, letter, _, _, _) = roads[i];
                if (!reached[target] && passable[letter])
                {
                    reached[target] = true;
                    open.Push(target);
                }
            }
        }

        return reached;
    }

    private ILookup<string, int> ByRegion(IEnumerable<(int Letter, int Place)> all) =>
        all.Where(at => at.Letter != Alphabet.Empty && float.IsFinite(tolls[at.Letter]))
            .SelectMany(at => roads.Letters[at.Letter], (at, region) => (region, at.Place))
            .ToLookup(pair => pair.region, pair => pair.Place);
}
