using System.Runtime.InteropServices;
using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>A link, and the times at which it may begin.</summary>
internal readonly record struct Offer(Link Link, Period[] When);

/// <summary>
/// Lists what a robot can do at a vertex of its ground: wait, act, and drive at the speeds that zones and rules call for.
/// </summary>
internal sealed class Activities(
    Ground ground,
    Mission mission,
    MissionRules rules,
    Speller speller,
    Pauses pauses,
    Tariff tariff,
    bool idles
)
{
    /// <summary>The number of the links of a mission's first action; the others follow.</summary>
    public const int FirstAction = Link.Wait + 1;

    // A strict limit on speed is kept at this share of it.
    private const double JustBelow = 0.999;

    private readonly double[] speeds =
    [
        .. rules
            .SpeedLimits.SelectMany(limit => SpeedsFor(limit.Comparison!))
            .Where(speed => speed > 0 && speed < mission.Robot.TopSpeed)
            .Distinct()
            .OrderDescending(),
    ];
    private readonly List<Offer> offers = [];
    private readonly List<int> observed = [];

    // Where there is no region to observe, like motions have like offers.
    private readonly Dictionary<(int Transition, int Letter), Offer[]> usual = [];

    /// <summary>The offers, which the next call overwrites.</summary>
    /// <param name="vertex">The ground's vertex.</param>
    /// <param name="first">Whether a plan begins there.</param>
    /// <param name="roughly">Whether any superset of the letters will do, without their times.</param>
    public List<Offer> At(int vertex, bool first, bool roughly)
    {
        var (at, reach) = (ground.StateOf(vertex).Position, ground.ReachFrom(vertex));
        int[] near = Array.FindAll(ground.RegionsNear(vertex), i =>
            speller.Contacts.MayReach(speller.Regions[i].Shape, at, reach)
        );
        var spelling = new Spelling(first, roughly);
        offers.Clear();
        foreach (int stance in ground.Stances(vertex))
        {
            if (first || near is not [] || !Repeat((Link.Wait, Alphabet.Empty), stance))
            {
                int begin = offers.Count;
                Stand(stance, near, spelling);
                Remember(!first && near is [], (Link.Wait, Alphabet.Empty), begin);
            }
        }

        foreach (Link link in ground.Leaving(vertex))
        {
            observed.Clear();
            foreach (int region in near)
            {
                if (!ground.HasLetters || speller.MustObserve(region, link.Letter))
                {
                    observed.Add(region);
                }
            }

            bool isUsual = !first && observed is [];
            if (isUsual && rules.SpeedLimits is [])
            {
                offers.Add(new(tariff.Drive(link, ground), Period.Always));
            }
            else if (!isUsual || !Repeat((link.Transition, link.Letter), link.Target))
            {
                int begin = offers.Count;
                Drive(vertex, link, spelling);
                Remember(isUsual, (link.Transition, link.Letter), begin);
            }
        }

        return offers;
    }

    /// <summary>The letter of a drive that is no link of a lattice; null unless it is the same at all times, and slowed by no zone.</summary>
    public int? LetterOf(Drive drive, int known, bool first)
    {
        var passage = new Passage(drive, -1, -1, -1);
        int[] regions = [.. Enumerable.Range(0, speller.Regions.Length).Where(i => speller.MustObserve(i, known))];
        return
            Unslowed(passage, regions, mission.Robot.TopSpeed) == Period.Always
            && speller.Spell(passage, regions, known, new(first)) is [var (letter, when)]
            && when == Period.Always
            ? letter
            : null;
    }

    private static double[] SpeedsFor(Comparison sides)
    {
        bool signalFirst = sides.Left.Kind == QuantityKind.Signal;
        double limit = signalFirst ? sides.Right.Number : sides.Left.Number;
        return sides.HoldsFor(0) == sides.HoldsFor(signalFirst ? -1 : 1) ? [limit] : [limit, limit * JustBelow];
    }

    private bool Repeat((int, int) kind, int target)
    {
        bool known = usual.TryGetValue(kind, out Offer[]? like);
        foreach (var (link, when) in like ?? [])
        {
            offers.Add(new(link with { Target = target }, when));
        }

        return known;
    }

    private void Remember(bool isUsual, (int, int) kind, int begin)
    {
        if (isUsual)
        {
            usual[kind] = [.. offers[begin..]];
        }
    }

    private void Stand(int stance, int[] near, Spelling spelling)
    {
        // Unless regions come and go, how long the robot stands changes no letter.
        List<(int Letter, Period[] When)>? letters = null;
        List<(int Letter, Period[] When)> Letters(double seconds)
        {
            var standing = new Manoeuvre(ground.StateOf(stance), new Piece(seconds, 0, 0));
            return letters =
                letters is not null && !Array.Exists(near, speller.IsTimed)
                    ? letters
                    : speller.Spell(new(standing, stance, Link.Wait, stance), near, null, spelling);
        }

        foreach (var (letter, when) in idles ? Letters(0) : [])
        {
            offers.Add(new(new Link(Link.Idle, stance, letter, 0, 0), when));
        }

        int beforeActions = offers.Count;
        for (int i = 0; i < mission.Actions.Count; i++)
        {
            double seconds = mission.Actions[i].Seconds;
            foreach (var (standing, when) in Letters(seconds))
            {
                if (speller.With(standing, mission.Actions[i]) is { } letter)
                {
                    offers.Add(new(new Link(FirstAction + i, stance, letter, tariff.Stand(seconds), seconds), when));
                }
            }
        }

        bool acts = offers.Count > beforeActions;
        foreach (var (letter, when) in acts || spelling.First || pauses.AreBeyondStart ? Letters(1) : [])
        {
            if (pauses.Offers(letter, spelling.First, acts))
            {
                offers.Add(new(new Link(Link.Wait, stance, letter, tariff.Stand(1), 1), when));
            }
        }
    }

    /// <summary>Offers a drive at each speed that a zone or a rule may call for, when no zone calls for less.</summary>
    private void Drive(int vertex, Link link, Spelling spelling)
    {
        Drive drive = ground.DriveOf(vertex, link.Transition, link.Target);
        ReadOnlySpan<int> regions = CollectionsMarshal.AsSpan(observed);
        double top = mission.Robot.TopSpeed;
        for (double speed = top; speed > 0;)
        {
            var paced = new Passage(drive.Lasting(link.Duration * (top / speed)), vertex, link.Transition, link.Target);
            Period[] open = Unslowed(paced, regions, speed);
            foreach (
                var (letter, when) in open is []
                    ? []
                    : speller.Spell(paced, regions, ground.HasLetters ? link.Letter : null, spelling)
            )
            {
                Link spelled = link with { Letter = letter, Duration = paced.Drive.Duration };
                offers.Add(new(tariff.Drive(spelled, ground), Presence.Common(open, when)));
            }

            speed = drive.Length == 0 ? 0 : Slower(speed, open == Period.Always ? [] : regions);
        }
    }

    /// <summary>The next lower speed that a rule or one of some regions names, or 0.</summary>
    private double Slower(double speed, ReadOnlySpan<int> regions)
    {
        double next = 0;
        foreach (double limit in speeds)
        {
            next = limit < speed ? Math.Max(next, limit) : next;
        }

        foreach (int region in regions)
        {
            next = speller.Regions[region].MaxSpeed is { } limit && limit < speed ? Math.Max(next, limit) : next;
        }

        return next;
    }

    /// <summary>When none of some regions asks for less than a speed.</summary>
    private Period[] Unslowed(in Passage passage, ReadOnlySpan<int> regions, double speed)
    {
        Period[] open = Period.Always;
        foreach (int region in passage.Drive.Length > 0 ? regions : [])
        {
            if (speller.Regions[region] is var zone && zone.MaxSpeed < speed)
            {
                open = Presence.Common(open, Presence.Outside(speller.Observer.Slowed(zone, passage)));
            }
        }

        return open;
    }
}
