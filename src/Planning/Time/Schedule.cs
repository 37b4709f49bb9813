using System.Numerics;

namespace LtlPlan.Planning;

/// <summary>
/// Gives a path its times: the earliest that keep to all periods and guards. These bound differences of times, so the
/// times are raised until none is too early (a simple temporal network).
/// </summary>
internal sealed class Schedule
{
    private readonly Clocks clocks;
    private readonly List<Hop> hops;
    private readonly double[] times;
    private readonly Lateness[][] late;

    // Each time must be at least so long after another, where -1 stands for time zero.
    private readonly List<(int Later, int Earlier, double Gap)> gaps = [];

    // Per clock, the time from which it counts, and how far it had got by then.
    private readonly (int Since, double Head)[] origins;

    private Schedule(Clocks clocks, Start start, List<Hop> hops)
    {
        (this.clocks, this.hops, times, late) = (clocks, hops, new double[hops.Count + 1], new Lateness[hops.Count][]);
        origins = [.. clocks.At(start).Take(clocks.Size).Select(bound => (0, -bound))];
        (times[0], origins[Zone.Time]) = (clocks.Calendar.Now, (-1, 0));
    }

    /// <summary>The transitions with their departures, and with waits for idling. Null if no times fit.</summary>
    public static List<Hop>? Of(Clocks clocks, Start start, List<Hop> hops)
    {
        var schedule = new Schedule(clocks, start, hops);
        Zone zone = clocks.On(clocks.At(start));
        for (int i = 0; i < hops.Count; i++)
        {
            if (!clocks.Take(zone, hops[i].Link, hops[i].Arrow, hops[i].Period, out Guard[] missed))
            {
                return null;
            }

            schedule.Constrain(i, missed);
        }

        schedule.Raise();
        return [.. hops.SelectMany((_, i) => schedule.Timed(i, i == 0 ? start.State : hops[i - 1].Arrow.Next))];
    }

    /// <summary>
    /// A path with an idle link wherever that asks nothing new. A search idles as early as it can, and with these the
    /// robot instead gets on until something holds it up.
    /// </summary>
    public static List<Hop> WithIdling(Space space, LetterAutomaton automaton, List<Hop> hops)
    {
        Hop[] After(Hop hop)
        {
            var (at, own) = (hop.Link.Target, hop.Arrow.Timing ?? Timing.None);
            bool AsksNothing(Arrow arrow) =>
                arrow is { Breach: null, Timing: null or { Early: 0, Resets: 0 } }
                && arrow.Next == hop.Arrow.Next
                && (arrow.Timing?.Guards ?? []).All(own.Guards.Contains);
            return
            [
                .. from link in space.Leaving(at).ToArray()
                where link.IsIdle && space.Departures(at, link).SequenceEqual(Period.Always)
                from arrow in automaton.Step(hop.Arrow.Next, link.Letter).Where(AsksNothing).Take(1)
                select new Hop(at, link, arrow),
            ];
        }

        return [.. hops.SelectMany((hop, i) => i == hops.Count - 1 ? [hop] : After(hop).Prepend(hop))];
    }

    /// <summary>A transition as it was before it got its times.</summary>
    public static Hop Loosened(Hop hop) =>
        hop.IsIdling ? hop with { Link = hop.Link with { Transition = Link.Idle, Duration = 0 } } : hop;

    private void Constrain(int i, Guard[] missed)
    {
        var (link, period, timing) = (hops[i].Link, hops[i].Period, hops[i].Arrow.Timing ?? Timing.None);
        times[i + 1] = times[i] + link.Duration;
        late[i] = Array.ConvertAll(missed, guard => new Lateness(clocks.RuleOf(guard), guard.Bound));
        gaps.AddRange((i, -1, period.From), (i + 1, i, link.Duration));
        gaps.AddRange(link.IsIdle ? [] : [(i, i + 1, -link.Duration)]);
        Reset(timing.Early, i);
        foreach (Guard guard in timing.Guards)
        {
            var (since, head) = origins[guard.Clock];
            double excess = missed.FirstOrDefault(m => m with { Bound = guard.Bound } == guard).Bound;
            if (guard.Test is Test.Elapsed or Test.AtLeast)
            {
                gaps.Add((guard.Test == Test.Elapsed ? i : i + 1, since, guard.Bound - head));
            }
            else if (since >= 0 && clocks.IsUpper(guard))
            {
                gaps.Add((since, i + 1, head - guard.Bound - excess));
            }
        }

        Reset(timing.Resets, i + 1);
    }

    private void Reset(ulong some, int at)
    {
        for (; some != 0; some &= some - 1)
        {
            origins[BitOperations.TrailingZeroCount(some)] = (at, 0);
        }
    }

    /// <summary>Bellman and Ford's algorithm, forwards and backwards. The zones have shown that it ends.</summary>
    private void Raise()
    {
        for (bool raised = true; raised; gaps.Reverse())
        {
            raised = false;
            foreach (var (later, earlier, gap) in gaps)
            {
                if ((earlier < 0 ? 0 : times[earlier]) + gap - times[later] is > 2 * Zone.Rounding and double lack)
                {
                    times[later] += clocks.Calendar.WaitsWholeSeconds ? Math.Ceiling(lack - Zone.Rounding) : lack;
                    raised = true;
                }
            }
        }
    }

    private IEnumerable<Hop> Timed(int i, int state)
    {
        var (hop, seconds) = (hops[i] with { Departure = times[i], Late = late[i] }, times[i + 1] - times[i]);
        Hop Wait(double after, double duration) =>
            hop with
            {
                Link = hop.Link with { Transition = Link.Wait, Duration = duration },
                Departure = times[i] + after,
                IsIdling = true,
            };
        return !hop.Link.IsIdle ? [hop]
            : clocks.Calendar.WaitsWholeSeconds ? Enumerable.Range(0, (int)Math.Round(seconds)).Select(s => Wait(s, 1))
            : seconds > 2 * Zone.Rounding ? [Wait(0, seconds)]
            : hop.Arrow.Next != state || hop.Link.Target != hop.Source ? [Wait(0, 0)]
            : [];
    }
}
