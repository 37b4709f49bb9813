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

    public SystemStep[] Straighten(IReadOnlyList<SystemStep> planned, int start)
    {
        SystemStep[] steps = [.. planned];
        for (int first = 0, end; first < steps.Length; first = end)
        {
            List<int> motions = [steps[first].Transition];
            for (
                end = first + 1;
                end < Math.Min(steps.Length, first + MaxSteps) && AreAlike(steps[first], steps[end]);
                end++
            )
            {
                motions.AddRange(motions.Contains(steps[end].Transition) ? [] : [steps[end].Transition]);
                if (motions.Count > 2)
                {
                    break;
                }
            }

            if (motions.Count > 1)
            {
                Reorder(steps.AsSpan(first..end), first == 0 ? start : steps[first - 1].Target, motions[0], motions[1]);
            }
        }

        return steps;
    }

    /// <summary>Whether two steps are motions of the lattice that the rules cannot tell apart.</summary>
    private bool AreAlike(SystemStep a, SystemStep b) =>
        a.Transition >= 0
        && b.Transition >= 0
        && a.Labels.SequenceEqual(b.Labels)
        && a.Breaks.SequenceEqual(b.Breaks)
        && (space.Calendar is null || (a.Breaks is [] && a.RuleStates.SequenceEqual(b.RuleStates)));

    /// <summary>
    /// Makes the same two motions with the fewest turns, if all transitions of that pass the exact check.
    /// </summary>
    private void Reorder(Span<SystemStep> steps, int start, int one, int other)
    {
        // Each motion must keep its pace, so that all that follows keeps its time.
        var (ones, paces) = (0, new double[2]);
        foreach (SystemStep step in steps)
        {
            ref double pace = ref paces[step.Transition == one ? 0 : 1];
            if (pace != 0 && pace != step.Duration)
            {
                return;
            }

            (ones, pace) = (ones + (step.Transition == one ? 1 : 0), step.Duration);
        }

        // The best ways so far, by how often they made the first motion and by whether they ended with it.
        var ways = new Way?[2 * (ones + 1)];
        ways[0] = new Way(start, default, 0, null);
        for (int made = 0; made < steps.Length; made++)
        {
            ways = Extend(ways, made - (steps.Length - ones), (one, paces[0]), (other, paces[1]), steps[0].Labels);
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
            var (transition, target, _, cost, duration) = found[^(i + 1)].Link;
            steps[i] = steps[i] with { Transition = transition, Target = target, Cost = cost, Duration = duration };
        }
    }

    /// <summary>
    /// The ways after one more step. One that has made the first motion too seldom may not make the other.
    /// </summary>
    private Way?[] Extend(
        Way?[] ways,
        int leastOnes,
        (int, double) one,
        (int, double) other,
        IReadOnlyList<string> labels
    )
    {
        var next = new Way?[ways.Length];
        for (int i = 0; i < ways.Length; i++)
        {
            foreach (ref readonly Link link in ways[i] is { } from ? space.Leaving(from.Vertex) : [])
            {
                int slot =
                    (link.Transition, link.Duration) == one ? (i | 1) + 2
                    : (link.Transition, link.Duration) == other && i / 2 > leastOnes ? i & ~1
                    : next.Length;
                int turns =
                    ways[i]!.Turns
                    + (ways[i]!.Before is not null && ways[i]!.Link.Transition == link.Transition ? 0 : 1);
                if (
                    slot < next.Length
                    && ReferenceEquals(space.Alphabet[link.Letter], labels)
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

    private sealed record Way(int Vertex, Link Link, int Turns, Way? Before);
}
