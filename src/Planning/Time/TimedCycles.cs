namespace LtlPlan.Planning;

/// <summary>
/// Finds a cycle and a path to it where time matters. The best cycle that ignores the clocks gives a vertex and a lower
/// bound. Laps from that vertex are then searched with the clocks, and the path is one after which they can go on.
/// </summary>
internal sealed class TimedCycles(Product product, Clocks clocks)
{
    // A lap that costs less than this share more than the bound differs from it only by its traces of a cost.
    private const double Trace = 1e-4;

    // So many laps from one anchor are tried for whether they keep the rules when they follow one another.
    private const int MaxTrials = 64;

    private readonly Product settled = product.On(new Settled(product.Space));

    public Route? Run()
    {
        if (new CycleSearch(settled).Run() is not { } untimed)
        {
            return null;
        }

        Anchors? possible = Anchors.Possible(settled);
        ulong closing = possible?.Closing ?? (product.Rules.AllMarks & 1);
        Hop last = untimed.Cycle.First(hop => (hop.Arrow.Marks & closing) == closing);
        Start[] anchors =
        [
            .. possible?.Nodes.Where(anchor => anchor.Vertex == last.Link.Target)
                ?? [new Start(last.Link.Target, last.Arrow.Next, default)],
        ];
        var laps = new LapAutomaton(product.Rules, closing, product.Effort);
        double bound = untimed.Cycle.Sum(hop => hop.Link.Cost);
        foreach (Lap lap in anchors.Select(anchor => LapFrom(anchor, laps)).OfType<Lap>().OrderBy(lap => lap.Weight))
        {
            if (PathTo(lap) is { } route)
            {
                return lap.Weight.Cost <= (bound * (1 + Trace)) + Trace ? route : route with { LowerBound = bound };
            }
        }

        return null;
    }

    private Lap? LapFrom(Start anchor, LapAutomaton laps)
    {
        var (start, end) = (new Start(anchor.Vertex, laps.Begin(anchor.State), default), laps.End(anchor.State));
        Guide? guide = settled.Towards(laps, [start.State], state => state == end);
        var search = new PathSearch(settled.Space, laps, product.Effort, [start], guide, clocks);
        Lap? found = null;
        for (int trials = 0; found is null && trials < MaxTrials && search.Next(out int node);)
        {
            if (search[node].State == end && search[node].Vertex == anchor.Vertex && ++trials > 0)
            {
                List<Hop> hops = Schedule.WithIdling(settled.Space, laps, search.PathTo(node).Hops);
                hops = Schedule.Of(clocks, start, hops)!;
                bool takesTime = hops.Exists(hop => hop.Link.Duration > 0);
                hops = hops.ConvertAll(hop =>
                    hop with
                    {
                        Link = takesTime ? hop.Link : hop.Link with { Duration = 1 },
                        Arrow = hop.Arrow with { Next = laps.RuleState(hop.Arrow.Next) },
                    }
                );

                // A lap starts every clock that it reads, so all laps after the first are like the second.
                found = Schedule.Of(clocks, start, [.. hops, .. hops]) is { } twice
                    ? new Lap(twice[hops.Count..], search[node].Weight + anchor.Weight.Costing(0))
                    : null;
            }
        }

        search.Release();
        return found;
    }

    private Route? PathTo(Lap lap)
    {
        double ahead = Math.Max(0, clocks.Horizon - clocks.Calendar.Now) / lap.Hops.Sum(hop => hop.Link.Duration);
        product.Effort.Spend((int)Math.Min(int.MaxValue / 2, (ahead + 3) * lap.Hops.Count));
        var unrolled = new Unrolled(product.Space, lap.Hops, (int)ahead + 3);
        Start[] starts = Array.ConvertAll(product.Starts, start => start with { Vertex = 2 * start.Vertex });
        var search = new PathSearch(unrolled, product.Rules, product.Effort, starts, null, clocks);
        while (search.Next(out int node))
        {
            if (search[node].Vertex == unrolled.End && search[node].State == lap.Hops[^1].Arrow.Next)
            {
                var (start, hops) = search.PathFromStart(node);
                hops = [.. Schedule.WithIdling(unrolled, product.Rules, hops), .. lap.Hops];
                if (Schedule.Of(clocks, start, hops) is { } timed)
                {
                    return unrolled.RollUp(new Route(product.Rules, start.State, timed[..^lap.Hops.Count], []));
                }
            }
        }

        return null;
    }

    private sealed record Lap(List<Hop> Hops, Weight Weight);

    /// <summary>A space as it is once nothing opens or closes any more.</summary>
    private sealed class Settled(Space space) : Space(space.Alphabet)
    {
        private Link[] links = [];

        public override ReadOnlySpan<Link> Leaving(int vertex)
        {
            int count = 0;
            foreach (Link link in space.Leaving(vertex))
            {
                if (space.Departures(vertex, link) is [.., { Until: double.PositiveInfinity }])
                {
                    Growing.At(ref links, count++) = link;
                }
            }

            return links.AsSpan(0, count);
        }

        public override int PlaceOf(int vertex) => space.PlaceOf(vertex);

        public override ReadOnlySpan<Link> LeavingPlace(int place) => space.LeavingPlace(place);

        public override bool Correct(int source, in Link link) => false;
    }

    /// <summary>
    /// A space, whose vertex v is 2v here, and some laps in a row at no cost, whose i-th vertex is 2i + 1. A path may
    /// turn into the first lap anywhere.
    /// </summary>
    private sealed class Unrolled(Space space, List<Hop> lap, int laps) : Space(space.Alphabet)
    {
        private readonly ILookup<int, int> entries = Enumerable.Range(0, lap.Count).ToLookup(i => lap[i].Source);
        private Link[] links = [];

        public int End => (2 * laps * lap.Count) + 1;

        public override ReadOnlySpan<Link> Leaving(int vertex)
        {
            int count = 0;
            foreach (Link link in vertex % 2 == 0 ? space.Leaving(vertex / 2) : [])
            {
                Growing.At(ref links, count++) = link with { Target = 2 * link.Target };
            }

            foreach (
                int i in vertex % 2 == 0 ? entries[vertex / 2]
                : vertex == End ? []
                : [vertex / 2]
            )
            {
                Growing.At(ref links, count++) = lap[i % lap.Count].Link with { Target = (2 * i) + 3, Cost = 0 };
            }

            return links.AsSpan(0, count);
        }

        public override Period[] Departures(int source, in Link link) =>
            link.Target % 2 == 0
                ? space.Departures(source / 2, link with { Target = link.Target / 2 })
                : space.Departures(Into(link.Target).Source, Into(link.Target).Link);

        public override bool Correct(int source, in Link link) => false;

        /// <summary>Cuts a path to the end where it last breaks a rule otherwise than the laps do.</summary>
        public Route RollUp(Route route)
        {
            Hop[] hops = [.. route.Path];
            bool IsLikeLap(Hop hop) =>
                hop.Link.Target % 2 == 1
                && ReferenceEquals(hop.Arrow.Breach, Into(hop.Link.Target).Arrow.Breach)
                && Math.Abs(hop.Late.Sum(l => l.Seconds) - Into(hop.Link.Target).Late.Sum(l => l.Seconds)) < Trace;
            Hop Real(Hop hop) =>
                hop.Link.Target % 2 == 0
                    ? hop with
                    {
                        Source = hop.Source / 2,
                        Link = hop.Link with { Target = hop.Link.Target / 2 },
                    }
                    : hop with
                    {
                        Source = Into(hop.Link.Target).Source,
                        Link = Into(hop.Link.Target).Link,
                    };

            int length = Array.FindLastIndex(hops, hop => !IsLikeLap(hop)) + 1,
                first = length < hops.Length ? lap.IndexOf(Into(hops[length].Link.Target)) : 0;
            double time = length < hops.Length ? hops[length].Departure : hops[^1].Departure + hops[^1].Link.Duration;
            List<Hop> cycle = [];
            foreach (Hop hop in lap[first..].Concat(lap[..first]))
            {
                cycle.Add(hop with { Departure = time });
                time += hop.Link.Duration;
            }

            return route with
            {
                Path = Array.ConvertAll(hops[..length], Real),
                Cycle = cycle,
            };
        }

        private Hop Into(int vertex) => lap[((vertex / 2) - 1) % lap.Count];
    }
}
