using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// Sorts a car's lattice vertices by where they lead: to open space, which is a site at which every heading fits, or
/// only round a pocket. If the car reverses, all vertices of a pocket lead to each other.
/// </summary>
internal sealed class Pockets(Floor floor, bool reverses)
{
    public const int Open = -1;

    private readonly Dictionary<int, int> known = [];
    private Link[] links = new Link[32];

    /// <summary>The number of a vertex's pocket, or <see cref="Open"/>.</summary>
    public int Of(int first)
    {
        if (known.TryGetValue(first, out int pocket))
        {
            return pocket;
        }

        HashSet<int> seen = [first];
        for (Queue<int> open = new([first]); open.TryDequeue(out int vertex);)
        {
            bool isKnown = known.TryGetValue(vertex, out pocket);
            if (isKnown ? pocket == Open : FitsAnyWay(floor.Lattice.SiteOf(vertex)))
            {
                // A car that reverses can return from all that it has seen.
                return Name(reverses ? seen : [first], Open);
            }

            for (int i = isKnown ? 0 : floor.Write(vertex, ref links); i-- > 0;)
            {
                if (seen.Add(links[i].Target))
                {
                    open.Enqueue(links[i].Target);
                }
            }
        }

        return Name(seen, first);
    }

    private int Name(HashSet<int> vertices, int pocket)
    {
        foreach (int vertex in vertices)
        {
            known.TryAdd(vertex, pocket);
        }

        return pocket;
    }

    private bool FitsAnyWay(int site)
    {
        int heading = 0;
        while (heading < floor.Lattice.Headings.Length && floor.Fits(site, heading))
        {
            heading++;
        }

        return heading == floor.Lattice.Headings.Length;
    }
}
