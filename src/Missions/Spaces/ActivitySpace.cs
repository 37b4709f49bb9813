using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// What a mission is searched on: its ground, with the <see cref="Activities"/> and the traffic. Where a mission asks
/// for none of those, the ground's own links are handed on.
/// </summary>
internal sealed class ActivitySpace : Space
{
    // A wheeled robot that cannot wait tells detours apart only if they differ by this many seconds.
    private const double Grain = 0.25;

    private readonly Mission mission;
    private readonly Speller speller;
    private readonly Pauses pauses;
    private readonly Tariff tariff;
    private readonly Traffic traffic;
    private readonly Activities activities;
    private readonly int groundStart;
    private readonly bool spellsAll,
        readsSpeed,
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
        activities = new Activities(
            ground,
            mission,
            rules,
            speller,
            pauses,
            tariff,
            idles: timed && mission.Robot.Waits
        );
        readsSpeed = rules.SpeedLimits is not [];
        spellsAll =
            !ground.HasLetters
            || readsSpeed
            || mission.Actions.Any(action => speller.With(Alphabet.Empty, action) is not null);
        spellsNear =
            slows
            || rules.Facts is not []
            || speller.HasTimedRegions
            || pauses.AreBeyondStart
            || mission.Actions.Count > 0;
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
                pauses.AreBeyondStart || readsSpeed ? mission.Rules : null
            )
            : null;

    public static bool IsStanding(Link link) => link.Transition < int.MinValue / 2;

    public State StateOf(int vertex) => Ground.StateOf(Real(vertex));

    /// <summary>How far from a vertex the footprint can get on one of its links.</summary>
    public double ReachFrom(int vertex) => Ground.ReachFrom(Real(vertex));

    public override ReadOnlySpan<Link> Leaving(int vertex) =>
        IsSpelled(vertex) ? Spelled(vertex) : Priced(Ground.Leaving(vertex), standsAfar ? vertex : -1);

    public override ReadOnlySpan<Link> LeavingPlace(int place)
    {
        var (first, count) = Ground.VerticesAt(place);
        if (!IsSpelled(first) && Ground.PlaceOf(groundStart) != place)
        {
            return Priced(Ground.LeavingPlace(place), -1);
        }

        int written = 0;
        for (int vertex = first; vertex < first + count; vertex++)
        {
            foreach (Offer offer in activities.At(Real(vertex), vertex == Start, roughly: true))
            {
                Growing.At(ref buffer, written++) = offer.Link;
            }
        }

        return buffer.AsSpan(0, written);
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
    public override bool Correct(Hop hop) =>
        Correct(hop.Source, hop.Link) || (!IsRightInTime(hop) && Forget(hop.Source, hop.Link));

    /// <summary>Whether exact geometry agrees with a transition on all that moves, comes or goes.</summary>
    public bool IsRightInTime(Hop hop)
    {
        if (traffic.IsEmpty && !speller.HasTimedRegions)
        {
            return true;
        }

        Trajectory driven = DriveOf(hop.Source, hop.Link)
            .ToWorld(mission.Map.Origin)
            .ToWorld(new Frame(0, 0, 0, hop.Departure));
        bool IsWrong(MissionRegion region) =>
            region.IsTimed && region.HoldsOn(mission.Robot, driven) != Alphabet[hop.Link.Letter].Contains(region.Name);
        bool hits = !traffic.IsEmpty && mission.Obstacles.IsTouchedBy(new Sweep(mission.Robot.Body, driven));
        return !hits && !Array.Exists(speller.Named, IsWrong);
    }

    /// <summary>
    /// The letter of a drive that is clear of the map. Null unless it may be driven so at any time, with that letter.
    /// </summary>
    public int? LetterOf(Drive drive, bool first) =>
        ((MissionSpace)Ground).RegionsOn(drive) is { } known && traffic.IsNeverMetBy(drive)
            ? activities.LetterOf(drive, known, first)
            : null;

    /// <summary>A link's trajectory in the map's frame.</summary>
    public Drive DriveOf(int source, in Link link) =>
        IsStanding(link)
            ? new Manoeuvre(Ground.StateOf(link.Target), new Piece(link.Duration, 0, 0))
            : Ground.DriveOf(Real(source), link.Transition, link.Target).Lasting(link.Duration);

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
        spelled.Remove(source);
        if (wrong is not null)
        {
            spelled[source] = rest;
        }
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

        List<Offer> offers = activities.At(Real(vertex), vertex == Start, roughly: false);
        if (offers.Exists(offer => offer.When != Period.Always))
        {
            var own = departures[vertex] = new(offers.Count);
            offers.ForEach(offer => own.TryAdd(offer.Link with { Cost = 0 }, offer.When));
        }

        return spelled[vertex] = [.. offers.Select(offer => offer.Link)];
    }
}
