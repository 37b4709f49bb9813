using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Teams;

/// <summary>
/// One robot among the others' claims, as a space for the one search: safe interval path planning (Phillips and
/// Likhachev). A vertex is a place and a time, and a transition waits no longer than it must and then moves.
/// </summary>
internal sealed class LegSpace : Space
{
    // The cost that was not asked for counts this much.
    private const double Tie = 1e-3;

    // A wheeled robot's change of direction counts as this share of the next road, which takes out zigzags.
    private const double Swerve = 0.02;

    // A search that would need more than about 400 MB is given up.
    private const int MaxNodes = 3_000_000;

    private static readonly Interval[] Always = [new(0, double.PositiveInfinity)];

    private readonly Problem problem;
    private readonly TimetableBuilder schedule;
    private readonly Leg leg;
    private readonly Watch watch;
    private readonly double[] shoves;
    private readonly Terrain terrain;
    private readonly Roads roads;
    private readonly float[]? distances,
        onward;
    private readonly double beyond,
        perLength,
        perSecond,
        perToll;
    private readonly List<Stop> stops = [];
    private readonly List<Claim> claims = [];
    private readonly List<Interval> closures = [];
    private readonly Dictionary<int, Interval[]> safe = [];

    // Stops are settled in order of cost, so one is of use only if it is earlier than all that are like it.
    private readonly Dictionary<Likeness, double> earliest = [];

    private Link[] links = [];
    private int count;
    private bool isOutdone;

    /// <param name="problem">The team.</param>
    /// <param name="schedule">What all robots do so far.</param>
    /// <param name="leg">What one is to do next.</param>
    /// <param name="watch">The clauses that it must look after.</param>
    /// <param name="shoves">
    /// Per robot, what a way through its resting place costs, in lengths of that way; infinite where it will not move.
    /// </param>
    public LegSpace(Problem problem, TimetableBuilder schedule, Leg leg, Watch watch, double[] shoves)
        : base(problem.Letters)
    {
        (this.problem, this.schedule, this.leg, this.watch, this.shoves) = (problem, schedule, leg, watch, shoves);
        (terrain, roads, distances) = (
            problem.Terrains[leg.Robot],
            problem.Terrains[leg.Robot].Roads,
            leg.Spot?.Distances
        );
        onward = leg.Onward?.Distances;
        beyond = onward is null ? 0 : leg.Spot!.Least(onward);
        (perLength, perSecond) = leg.Hurries ? (Tie / roads.Speed, 1.0) : (1.0, Tie * roads.Speed);
        perToll = perLength + (perSecond / roads.Speed);
    }

    public override bool IsFinite => false;

    /// <summary>The best way, or null if there is none.</summary>
    public Way? Search()
    {
        var (place, time) = (schedule.PlaceOf(leg.Robot), schedule.FreeAt(leg.Robot));
        Start[] starts =
        [
            .. SafeAt(place)
                .Where(span => span.Contains(time))
                .Select(span => new Start(Add(new Stop(place, time, span.Max, -1, -1, time)), 0, default)),
        ];
        var search = new PathSearch(this, watch, Effort.Unlimited(problem.Budget.Cancellation), starts, (stop, _) =>
            Rest(stops[stop])
        );

        while (search.Count < MaxNodes && search.Next(out int node))
        {
            var (stop, state) = (stops[search[node].Vertex], search[node].State);
            var like = new Likeness(stop.Place, stop.SafeUntil, watch.PhaseAt(stop.Time), stop.Visited >= 0, state);
            isOutdone = IsOutdone(like, stop.Time);
            if (!isOutdone && IsEnd(stop, state))
            {
                return WayTo(search, node);
            }

            earliest[like] = Math.Min(earliest.GetValueOrDefault(like, stop.Time), stop.Time);
        }

        return null;
    }

    public override ReadOnlySpan<Link> Leaving(int vertex)
    {
        count = 0;
        if (!isOutdone)
        {
            Stop from = stops[vertex];
            for (int road = roads.FirstOf(from.Place); road < roads.FirstOf(from.Place + 1); road++)
            {
                Drive(from, road);
            }

            Wait(from, watch.NextChange(from.Time));
            Wait(from, watch.CountsSteps ? from.Time + 1 : double.PositiveInfinity);
            Wait(from, from.Visited < 0 && leg.Spot!.Has(from.Place) ? leg.Release : double.PositiveInfinity);
            problem.Budget.Spend(1 + roads.FirstOf(from.Place + 1) - roads.FirstOf(from.Place));
        }

        return links.AsSpan(0, count);
    }

    public override bool Correct(int source, in Link link) => false;

    private bool IsOutdone(Likeness like, double time) =>
        earliest.TryGetValue(like, out double known) && known < time + (problem.Tick / 2);

    private bool IsEnd(in Stop stop, int state) =>
        double.IsInfinity(stop.SafeUntil)
        && (leg.Aim == Aim.Stay ? leg.Spot!.Has(stop.Place) : stop.Visited >= 0)
        && leg.MayEndAt(stop.Place)
        && watch.Settles(state, roads.LetterAt(stop.Place), stop.Time);

    private Weight Rest(in Stop stop)
    {
        var (length, later) =
            leg.Aim == Aim.Visit && stop.Visited >= 0
                ? (0, onward?[stop.Place] ?? 0)
                : (distances?[stop.Place] ?? 0, beyond);
        return new Weight(
            null,
            (perLength * length)
                + (perSecond * Math.Max(length / roads.Speed, leg.Release - stop.Time))
                + (perToll * later)
        );
    }

    private int Add(Stop stop)
    {
        bool visits = leg.Aim != Aim.Visit || (stop.Time >= leg.Release && leg.Spot!.Has(stop.Place));
        stops.Add(stop.Visited < 0 && visits ? stop with { Visited = stop.Time } : stop);
        return stops.Count - 1;
    }

    private void Offer(in Stop from, in Stop to, int letter, double length, double toll)
    {
        toll += terrain.Toll(roads.LetterAt(from.Place), to.Departure - from.Time);
        double cost = (perLength * length) + (perSecond * (to.Time - from.Time)) + (perToll * toll);
        if (double.IsFinite(cost))
        {
            Growing.At(ref links, count++) = new Link(to.Road, Add(to), letter, cost, to.Time - from.Time);
        }
    }

    private void Wait(in Stop stop, double until)
    {
        if (until > stop.Time && until <= stop.SafeUntil && double.IsFinite(until))
        {
            int letter = watch.Spell(Watch.Nothing, roads.LetterAt(stop.Place), stop.Time, until);
            Offer(stop, stop with { Time = until, Road = -1, Departure = until }, letter, 0, 0);
        }
    }

    /// <summary>Takes a road as early as possible for each span in which its end is safe.</summary>
    private void Drive(in Stop from, int number)
    {
        Road road = roads[number];
        double toll = terrain.Toll(road.Letter, road.Seconds) + roads.Surcharge(road);
        if (double.IsInfinity(toll))
        {
            return;
        }

        bool swerves = !problem.OnGrid && from.Road >= 0 && roads[from.Road].Motion != road.Motion;
        Interval[] spans = SafeAt(road.Target);
        var move = new Move(roads, from.Place, number, from.Time);
        bool mayVisit = from.Visited < 0 && leg.Spot!.Has(road.Target);
        if (
            watch.IsIdle
            && !mayVisit
            && spans is [var only]
            && IsOutdone(new Likeness(road.Target, only.Max, 0, from.Visited >= 0, 0), move.End)
        )
        {
            return;
        }

        ListClosures(move);
        foreach (Interval span in spans)
        {
            move = move with { Start = FirstOpen(closures, Math.Max(from.Time, span.Min - road.Seconds)) };
            if (move.Start <= from.SafeUntil && move.End <= span.Max && double.IsFinite(move.Start))
            {
                var to = new Stop(road.Target, move.End, span.Max, from.Visited, number, move.Start);
                Offer(
                    from,
                    to,
                    watch.Spell(from.Time, move),
                    road.Length * (swerves ? 1 + Swerve : 1),
                    toll + ShoveOn(move)
                );
            }
        }
    }

    /// <summary>Lists the claims on a road, and the times at which they close it in order.</summary>
    private void ListClosures(in Move move)
    {
        schedule.Reservations.List(roads, move.Source, move.Road, move.Start, claims);
        closures.Clear();
        foreach (Claim claim in claims)
        {
            if (claim.Robot != leg.Robot)
            {
                closures.Add(schedule.Reservations.Closure(Firm(claim), move));
            }
        }

        closures.Sort(static (a, b) => a.Min.CompareTo(b.Min));
    }

    /// <summary>The price of going through those of the listed claims that are robots at rest.</summary>
    private double ShoveOn(in Move move)
    {
        double price = 0;
        foreach (Claim claim in claims)
        {
            price += IsShoved(claim, move.End) ? shoves[claim.Robot] * roads.Speed * roads[move.Road].Seconds : 0;
        }

        return price;
    }

    private bool IsShoved(Claim claim, double time) => Gives(claim) && claim.From < time;

    private bool Gives(Claim claim) =>
        double.IsInfinity(claim.Until) && claim.Robot != leg.Robot && double.IsFinite(shoves[claim.Robot]);

    /// <summary>A robot that will make way claims its resting place only until it is free to go.</summary>
    private Claim Firm(Claim claim) =>
        Gives(claim) ? new Claim(claim.Robot, claim.From, schedule.FreeAt(claim.Robot)) : claim;

    /// <summary>The first time from one on that is in none of some open intervals, which are in order.</summary>
    private static double FirstOpen(List<Interval> closed, double time)
    {
        foreach (var (from, until) in closed)
        {
            time = from < time && time < until ? until : time;
        }

        return time;
    }

    /// <summary>The spans in which the robot may stand at a place.</summary>
    private Interval[] SafeAt(int place)
    {
        if (safe.TryGetValue(place, out Interval[]? known))
        {
            return known;
        }

        schedule.Reservations.List(roads, place, -1, schedule.FreeAt(leg.Robot), claims);
        if (claims is [])
        {
            return safe[place] = Always;
        }

        List<Interval> spans = [];
        double from = 0,
            margin = schedule.Reservations.Margin;
        foreach (
            Claim claim in claims.Where(claim => claim.Robot != leg.Robot).Select(Firm).OrderBy(claim => claim.From)
        )
        {
            // Without a margin, the instant between two claims is of no use.
            spans.AddRange(claim.From > from ? [new Interval(from, claim.From - margin)] : []);
            from = Math.Max(from, claim.Until + margin);
        }

        return safe[place] = double.IsInfinity(from) ? [.. spans] : [.. spans, new(from, double.PositiveInfinity)];
    }

    private Way WayTo(PathSearch search, int node)
    {
        double visited = stops[search[node].Vertex].Visited;
        List<Move> moves = [];
        List<int> blockers = [];
        for (; search[node].Parent >= 0; node = search[node].Parent)
        {
            var (to, from) = (stops[search[node].Vertex], stops[search[search[node].Parent].Vertex]);
            if (to.Road >= 0)
            {
                moves.Add(new Move(roads, from.Place, to.Road, to.Departure));
                schedule.Reservations.List(roads, from.Place, to.Road, to.Departure, claims);
                blockers.AddRange(claims.Where(claim => IsShoved(claim, to.Time)).Select(claim => claim.Robot));
            }
        }

        moves.Reverse();
        return new Way(moves, visited, [.. blockers.Distinct()]);
    }

    /// <summary>The robot at a place and a time.</summary>
    /// <param name="Place">The place.</param>
    /// <param name="Time">The time.</param>
    /// <param name="SafeUntil">When it must be gone.</param>
    /// <param name="Visited">When it was at its spot, or -1.</param>
    /// <param name="Road">The road that it came by, or -1 if it waited.</param>
    /// <param name="Departure">When it set out on that road.</param>
    private readonly record struct Stop(
        int Place,
        double Time,
        double SafeUntil,
        double Visited,
        int Road,
        double Departure
    );

    private readonly record struct Likeness(int Place, double SafeUntil, int Phase, bool HasVisited, int State);
}
