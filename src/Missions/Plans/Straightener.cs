using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// Takes the zigzags out of a round robot's plan. Steps in two directions cost the same in any order, so a search
/// returns any order. This finds the one with the fewest turns that leaves the plan's word as it is.
/// </summary>
internal sealed class Straightener(ActivitySpace space)
{
    // The work for a stretch grows with the square of its steps.
    private const int MaxSteps = 256;

    public Hop[] Straighten(IReadOnlyList<Hop> planned)
    {
        Hop[] hops = [.. planned];
        for (int first = 0, end; first < hops.Length; first = end)
        {
            List<Motion> motions = [new(hops[first].Link)];
            for (
                end = first + 1;
                end < Math.Min(hops.Length, first + MaxSteps) && AreAlike(hops[first], hops[end]);
                end++
            )
            {
                motions.AddRange(motions.Contains(new(hops[end].Link)) ? [] : [new(hops[end].Link)]);
                if (motions.Count > 2)
                {
                    break;
                }
            }

            if (motions.Count > 1)
            {
                Reorder(hops.AsSpan(first..end), motions[0], motions[1]);
            }
        }

        return hops;
    }

    /// <summary>Whether the rules can tell two of the lattice's drives apart by nothing but their durations.</summary>
    private static bool AreAlike(Hop a, Hop b) =>
        a.Link.Transition >= 0
        && b.Link.Transition >= 0
        && a.Link.Letter == b.Link.Letter
        && ReferenceEquals(a.Arrow.Breach, b.Arrow.Breach)
        && Polisher.IsPlainDrive(a)
        && Polisher.IsPlainDrive(b);

    /// <summary>
    /// Makes the same two motions with the fewest turns, if all transitions of that pass the exact check.
    /// </summary>
    private void Reorder(Span<Hop> hops, Motion one, Motion other)
    {
        int ones = hops.ToArray().Count(hop => new Motion(hop.Link) == one);

        // The best ways so far, by how often they made the first motion and by whether they ended with it.
        var ways = new Way?[2 * (ones + 1)];
        ways[0] = new Way(hops[0].Source, default, 0, null);
        for (int made = 0; made < hops.Length; made++)
        {
            ways = Extend(ways, made - (hops.Length - ones), one, other);
        }

        List<Way> found = [];
        for (Way? way = ways[^2..].MinBy(way => way?.Turns); way?.Before is not null; way = way.Before)
        {
            found.Add(way);
        }

        if (found.Exists(way => space.Correct(way.Before!.Vertex, way.Link)))
        {
            return;
        }

        for (int i = 0; i < found.Count; i++)
        {
            Way way = found[^(i + 1)];
            hops[i] = hops[i] with { Source = way.Before!.Vertex, Link = way.Link, Period = Period.Always[0] };
        }
    }

    /// <summary>
    /// The ways after one more step. One that has made the first motion too seldom may not make the other.
    /// </summary>
    private Way?[] Extend(Way?[] ways, int leastOnes, Motion one, Motion other)
    {
        var next = new Way?[ways.Length];
        for (int i = 0; i < ways.Length; i++)
        {
            foreach (ref readonly Link link in ways[i] is { } from ? space.Leaving(from.Vertex) : [])
            {
                int slot =
                    new Motion(link) == one ? (i | 1) + 2
                    : new Motion(link) == other && i / 2 > leastOnes ? i & ~1
                    : next.Length;
                int turns =
                    ways[i]!.Turns
                    + (ways[i]!.Before is not null && ways[i]!.Link.Transition == link.Transition ? 0 : 1);
                if (
                    slot < next.Length
                    && space.Departures(ways[i]!.Vertex, link) == Period.Always
                    && !(next[slot]?.Turns <= turns)
                )
                {
                    next[slot] = new Way(link.Target, link, turns, ways[i]);
                }
            }
        }

        return next;
    }

    /// <summary>A motion of the lattice at one pace and with one letter.</summary>
    private readonly record struct Motion(int Transition, double Duration, int Letter)
    {
        public Motion(in Link link)
            : this(link.Transition, link.Duration, link.Letter) { }
    }

    private sealed record Way(int Vertex, Link Link, int Turns, Way? Before);
}
