using LtlPlan.Abstraction;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// All that a robot can do on its ground: drive, at the speeds that zones and rules call for, wait and act. Where a
/// mission asks for none of that, the ground's own links are handed on.
/// </summary>
internal sealed class ActivitySpace : Space
{
    /// <summary>The number of the links of a mission's first action; the others follow.</summary>
    public const int FirstAction = Link.Wait + 1;

    // A strict limit on speed is kept at this share of it.
    private const double JustBelow = 0.999;

    // A wheeled robot that cannot wait tells detours apart only if they differ by this many seconds.
    private const double Grain = 0.25;

    private readonly Mission mission;
    private readonly Speller speller;
    private readonly Pauses pauses;
    private readonly Tariff tariff;
    private readonly Traffic traffic;
    private readonly double[] speeds;
    private readonly int groundStart;
    private readonly bool spellsAll,
        spellsDrives,
        spellsNear,
        standsAfar;
    private readonly Dictionary<int, Link[]> spelled = [];
    private readonly Dictionary<int, Dictionary<Link, Period[]>> departures = [];
    private Link[] buffer = new Link[32];

    public ActivitySpace(
        Ground ground,
        int start,
        Mission mission,
        MissionRules rules,
        RuleProgress progress,
        Speller speller
    )
        : base(speller.Alphabet)
    {
        (Ground, groundStart, this.mission, this.speller, traffic) = (
            ground,
            start,
            mission,
            speller,
            new Traffic(mission)
        );
        bool timed = rules.HasClocks || speller.HasTimedRegions || !traffic.IsEmpty,
            slows = rules.SpeedLimits is not [] || speller.Regions.Any(region => region.MaxSpeed is not null);
        (pauses, tariff) = (
            new Pauses(mission, rules, progress, speller, timed),
            new Tariff(mission, timed || slows || !ground.HasLetters)
        );
        speeds = [.. rules.SpeedLimits.SelectMany(limit => SpeedsFor(limit.Comparison!)).Where(speed => speed > 0)];
        spellsAll =
            !ground.HasLetters
            || rules.SpeedLimits is not []
            || mission.Actions.Any(action => speller.With(Alphabet.Empty, action) is not null);
        spellsDrives = !ground.HasLetters || slows || rules.Facts is not [] || speller.HasTimedRegions;
        spellsNear = spellsDrives || pauses.AreBeyondStart || mission.Actions.Count > 0;
        standsAfar = pauses.Offers(Alphabet.Empty, atStart: false, besideAction: false);
        Start = rules.Facts.Exists(fact => fact.Moment == Moment.First) ? ground.VertexCount : start;
        Law = mission.Actions.Count == 0 ? null : RuleHistory.In(rules.Ledger, rules.Ledger.Number(mission.State));
        IEnumerable<Prism> prisms = speller
            .Regions.Select(region => region.Shape)
            .Append(mission.Obstacles)
            .SelectMany(shape => shape.Prisms());
        double horizon = prisms
            .SelectMany(p => (double[])[p.Extent.Time.Min, p.Extent.Time.Max])
            .Where(double.IsFinite)
            .Append(-1)
            .Max();
        Calendar = !timed
            ? null
            : new(mission.StartTime, horizon + (4 * Presence.Precision), tariff.WaitCost)
            {
                WaitsWholeSeconds = mission.Robot is GridRobot,
                IdlesStutter = mission.Robot is GridRobot || rules.CountsSteps,
                Grain = mission.Robot is WheeledRobot ? Grain : 0,
            };
    }

    public Ground Ground { get; }

    /// <summary>
    /// The first vertex. Where rules read the first instant, it is a twin of the ground's that none enters.
    /// </summary>
    public int Start { get; }

    /// <summary>
    /// Whether the ground tells all there is to tell of a drive, so that it may be swapped for its like.
    /// </summary>
    public bool DrivesAreAlike => !spellsDrives && Calendar is null;

    /// <summary>
    /// What distances that are measured here depend on, beside the floor and the regions; null if they hold for this
    /// start alone.
    /// </summary>
    public object? DistanceKey =>
        Calendar is null
        && Start == groundStart
        && (mission.Robot is GridRobot || !Leaving(Start).ToArray().Any(IsStanding))
            ? (
                Alphabet,
                mission.Cost,
                mission.Actions,
                pauses.AreEverywhere,
                pauses.AreBeyondStart || speeds is not [] ? mission.Rules : null
            )
            : null;

    public static bool IsStanding(Link link) => link.Transition < int.MinValue / 2;

    public State StateOf(int vertex) => Ground.StateOf(Real(vertex));

    /// <summary>How far from a vertex the footprint can get on one of its links.</summary>
    public double ReachFrom(int vertex) => Ground.IsJoined(Real(vertex)) ? double.PositiveInfinity : Ground.Reach;

    public override ReadOnlySpan<Link> Leaving(int vertex) =>
        IsSpelled(vertex) ? Spelled(vertex) : Priced(Ground.Leaving(vertex), standsAfar ? vertex : -1);

    public override ReadOnlySpan<Link> LeavingPlace(int place)
    {
        var (first, count) = Ground.VerticesAt(place);
        if (!IsSpelled(first) && Ground.PlaceOf(groundStart) != place)
        {
            return Priced(Ground.LeavingPlace(place), -1);
        }

        return count == 1
            ? Leaving(first)
            : Enumerable.Range(first, count).SelectMany(vertex => Leaving(vertex).ToArray()).ToArray();
    }

    public override ReadOnlySpan<Link> Jumps(int before, int vertex) =>
        IsSpelled(vertex) || before == Ground.VertexCount || mission.Robot is not GridRobot
            ? Leaving(vertex)
            : Priced(Ground.Jumps(before, vertex), -1);

    public override IEnumerable<Link> Unpack(int source, Link link) =>
        link.Transition == JumpPoints.Jump
            ? Ground.Unpack(source, link).Select(step => tariff.Drive(step, Ground))
            : [link];

    public override int PlaceOf(int vertex) => Ground.PlaceOf(vertex);

    public override string NameOf(int vertex) => Ground.NameOf(Real(vertex));

    public override Func<int, double>? BoundTo(string proposition) =>
        speller.Regions.Any(region => region.Name == proposition) && Ground.BoundTo(proposition) is { } bound
            ? (tariff.IsPlain && Start == groundStart ? bound : vertex => bound(Real(vertex)) * tariff.LeastPerMetre)
            : null;

    public override Period[] Departures(int source, in Link link)
    {
        Period[] open = Period.Always;
        if (departures.TryGetValue(source, out var own) && !own.TryGetValue(link with { Cost = 0 }, out open!))
        {
            // A wait that was made of idling must end within the periods of that.
            open = Presence.Moved(own[link with { Transition = Link.Idle, Cost = 0, Duration = 0 }], 0, link.Duration);
        }

        return traffic.IsEmpty ? open : Presence.Common(open, traffic.Open(this, source, link));
    }

    public override bool MayEnd(int vertex, double time) =>
        !mission.EndsAtRest
        || (
            traffic.Open(this, vertex, new Link(Link.Idle, Real(vertex), Alphabet.Empty, 0, 0))
                is [.., { Until: double.PositiveInfinity } last]
            && last.From <= time + Presence.Precision
        );

    public override bool Correct(int source, in Link link)
    {
        Link? own = IsStanding(link) ? null : link;
        foreach (Link candidate in own is not null && IsSpelled(source) ? Ground.Leaving(Real(source)) : [])
        {
            own = candidate.Transition == link.Transition && candidate.Target == link.Target ? candidate : own;
        }

        return own is { } drive
            && Ground.Correct(Real(source), IsSpelled(source) ? drive : Unpriced(source, drive))
            && Forget(source, null);
    }

    /// <summary>Tests a transition by exact geometry, at its time. One whose periods prove wrong is removed.</summary>
    public override bool Correct(Hop hop)
    {
        if (Correct(hop.Source, hop.Link))
        {
            return true;
        }

        if (Calendar is null)
        {
            return false;
        }

        Trajectory driven = DriveOf(hop.Source, hop.Link)
            .ToWorld(mission.Map.Origin)
            .ToWorld(new Frame(0, 0, 0, hop.Departure));
        bool IsWrong(MissionRegion region) =>
            region.IsTimed && region.HoldsOn(mission.Robot, driven) != Alphabet[hop.Link.Letter].Contains(region.Name);
        bool hits = !traffic.IsEmpty && mission.Obstacles.IsTouchedBy(new Sweep(mission.Robot.Body, driven));
        return (hits || Array.Exists(speller.Named, IsWrong)) && Forget(hop.Source, hop.Link);
    }

    /// <summary>A link's trajectory in the map's frame.</summary>
    public Drive DriveOf(int source, in Link link) =>
        IsStanding(link)
            ? new Manoeuvre(Ground.StateOf(link.Target), new Piece(link.Duration, 0, 0))
            : Ground.DriveOf(Real(source), link.Transition, link.Target).Lasting(link.Duration);

    private static double[] SpeedsFor(Comparison sides)
    {
        double limit = sides.Left.Kind == QuantityKind.Number ? sides.Left.Number : sides.Right.Number;
        bool signalFirst = sides.Left.Kind == QuantityKind.Signal;
        return sides.HoldsFor(0) == sides.HoldsFor(signalFirst ? -1 : 1) ? [limit] : [limit, limit * JustBelow];
    }

    private int Real(int vertex) => vertex == Start ? groundStart : vertex;

    private bool IsSpelled(int vertex) =>
        vertex == Start
        || spellsAll
        || (spellsNear && Ground.RegionsNear(vertex) is not [])
        || (Calendar is not null && spelled.ContainsKey(vertex));

    private Link Unpriced(int source, Link link) =>
        tariff.IsPlain
            ? link
            : Array.Find(Ground.Leaving(source).ToArray(), own =>
                own.Transition == link.Transition && own.Target == link.Target
            );

    /// <summary>Has a vertex's links spelled anew, or takes one of them away. Returns true.</summary>
    private bool Forget(int source, Link? wrong)
    {
        bool IsWrong(Link link) =>
            wrong is { } w
            && (link.Target, link.Letter) == (w.Target, w.Letter)
            && (link.Transition == w.Transition || (link.IsIdle && w.Transition == Link.Wait));
        Link[] rest = [.. Leaving(source).ToArray().Where(link => !IsWrong(link))];
        _ = wrong is null ? spelled.Remove(source) : (spelled[source] = rest) is null;
        Distances = null;
        return true;
    }

    /// <summary>
    /// Links of the ground far from all regions at their cost, and waits at a vertex unless that is -1.
    /// </summary>
    private ReadOnlySpan<Link> Priced(ReadOnlySpan<Link> links, int standingAt)
    {
        if (tariff.IsPlain && standingAt < 0)
        {
            return links;
        }

        int count = 0;
        Growing.At(ref buffer, links.Length + 1);
        if (standingAt >= 0 && Calendar is not null)
        {
            buffer[count++] = new Link(Link.Idle, standingAt, Alphabet.Empty, 0, 0);
        }

        foreach (ref readonly Link link in links)
        {
            buffer[count++] = tariff.Drive(link, Ground);
        }

        buffer[count] = new Link(Link.Wait, standingAt, Alphabet.Empty, tariff.Stand(1), 1);
        return buffer.AsSpan(0, standingAt < 0 ? count : count + 1);
    }

    private Link[] Spelled(int vertex)
    {
        if (spelled.TryGetValue(vertex, out Link[]? known))
        {
            return known;
        }

        Point2 at = StateOf(vertex).Position;
        double reach = ReachFrom(vertex);
        int[] near = Array.FindAll(Ground.RegionsNear(Real(vertex)), i =>
            speller.Contacts.MayReach(speller.Regions[i].Shape, at, reach)
        );
        List<(Link Link, Period[] When)> links =
        [
            .. Ground.Stances(Real(vertex)).SelectMany(stance => Standing(vertex, stance, near)),
        ];
        foreach (Link link in Ground.Leaving(Real(vertex)).ToArray())
        {
            if (spellsDrives && (near is not [] || spellsAll || speller.HasTimedRegions))
            {
                links.AddRange(Driving(vertex, link, near));
            }
            else
            {
                links.Add((tariff.Drive(link, Ground), Period.Always));
            }
        }

        if (links.Exists(link => link.When != Period.Always))
        {
            departures[vertex] = links
                .DistinctBy(l => l.Link with { Cost = 0 })
                .ToDictionary(l => l.Link with { Cost = 0 }, l => l.When);
        }

        return spelled[vertex] = [.. links.Select(link => link.Link)];
    }

    private IEnumerable<(Link, Period[])> Standing(int vertex, int stance, int[] near)
    {
        // Unless regions come and go, how long the robot stands changes no letter.
        List<(int Letter, Period[] When)>? letters = null;
        List<(int Letter, Period[] When)> Letters(double seconds) =>
            letters =
                letters is not null && !speller.HasTimedRegions
                    ? letters
                    : speller.Spell(
                        new(new Manoeuvre(Ground.StateOf(stance), new Piece(seconds, 0, 0)), stance, Link.Wait, stance),
                        near,
                        null,
                        vertex == Start
                    );

        (Link, Period[])[] actions =
        [
            .. from action in mission.Actions.Index()
            from standing in Letters(action.Item.Seconds)
            let letter = speller.With(standing.Letter, action.Item)
            where letter is not null
            select (
                new Link(
                    FirstAction + action.Index,
                    stance,
                    letter.Value,
                    tariff.Stand(action.Item.Seconds),
                    action.Item.Seconds
                ),
                standing.When
            ),
        ];
        return
        [
            .. from standing in Calendar is not null && mission.Robot.Waits ? Letters(0) : []
            select (new Link(Link.Idle, stance, standing.Letter, 0, 0), standing.When),
            .. from standing in Letters(1)
            where pauses.Offers(standing.Letter, vertex == Start, actions is not [])
            select (new Link(Link.Wait, stance, standing.Letter, tariff.Stand(1), 1), standing.When),
            .. actions,
        ];
    }

    /// <summary>A drive at each speed that a zone or a rule may call for, when no zone calls for less.</summary>
    private IEnumerable<(Link, Period[])> Driving(int vertex, Link link, int[] near)
    {
        var passage = new Passage(
            Ground.DriveOf(Real(vertex), link.Transition, link.Target),
            Real(vertex),
            link.Transition,
            link.Target
        );
        MissionRegion[] zones =
        [
            .. near.Select(i => speller.Regions[i]).Where(region => region.MaxSpeed < mission.Robot.TopSpeed),
        ];
        double top = mission.Robot.TopSpeed;
        IEnumerable<double> slower =
            passage.Drive.Length == 0
                ? []
                : zones.Select(zone => zone.MaxSpeed!.Value).Union(speeds).Where(speed => speed < top);
        foreach (double speed in slower.OrderDescending().Prepend(top))
        {
            Passage paced = passage with { Drive = passage.Drive.Lasting(link.Duration * (top / speed)) };
            Period[] open = zones
                .Where(zone => zone.MaxSpeed < speed && passage.Drive.Length > 0)
                .Aggregate(Period.Always, (when, zone) =>
                    Presence.Common(when, Presence.Outside(speller.Observer.Slowed(zone, paced)))
                );
            foreach (
                var (letter, when) in open is []
                    ? []
                    : speller.Spell(paced, near, Ground.HasLetters ? link.Letter : null, vertex == Start)
            )
            {
                yield return (
                    tariff.Drive(link with { Letter = letter, Duration = paced.Drive.Duration }, Ground),
                    Presence.Common(open, when)
                );
            }

            if (open == Period.Always && !speeds.Any(other => other < speed))
            {
                break;
            }
        }
    }
}
