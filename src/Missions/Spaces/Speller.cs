using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>How to spell a passage.</summary>
/// <param name="First">Whether it begins a plan.</param>
/// <param name="Roughly">Whether any superset of its letters will do, without their times.</param>
internal readonly record struct Spelling(bool First, bool Roughly = false);

/// <summary>
/// Spells out what a mission's rules and actions read of a passage: its regions, the facts about them and about its
/// speed, and its action. Where regions move, come or go, a passage has several letters, each for some departures.
/// </summary>
internal sealed class Speller
{
    // A rough spelling gives both values to so many propositions, which doubles its letters for each.
    private const int MaxGuesses = 3;

    private readonly MissionRules rules;
    private readonly (Fact Fact, int Bit)[][] facts;
    private readonly Dictionary<string, int> bits;
    private readonly bool[] isTimed;
    private readonly ulong[] letter;
    private readonly List<(int Bit, Period[] On, Period[] Off)> varying = [];

    /// <param name="mission">The mission.</param>
    /// <param name="rules">Its rules.</param>
    /// <param name="alphabet">An earlier alphabet, which is kept if it has the same propositions.</param>
    public Speller(Mission mission, MissionRules rules, Alphabet? alphabet = null)
    {
        this.rules = rules;
        Dictionary<string, MissionRegion> all = mission.AllRegions().ToDictionary(region => region.Name);
        IEnumerable<string> read = mission.Rules.Propositions.Union(
            mission.Actions.SelectMany(a => a.Condition?.Propositions ?? [])
        );
        Named = [.. read.Where(all.ContainsKey).Select(name => all[name])];
        Regions = [.. Named.Union(mission.Regions.Where(region => region.MaxSpeed is not null))];
        string[] signals = [.. Regions.Select(region => region.Name), .. rules.SpeedLimits.Select(limit => limit.Name)];
        string[] names =
        [
            .. signals,
            .. mission.Actions.Select(action => action.Name),
            .. rules.Facts.Select(fact => fact.Key),
        ];
        Alphabet = alphabet?.Propositions.SequenceEqual(names) == true ? alphabet : new Alphabet(names);
        bits = names.Index().ToDictionary(name => name.Item, name => name.Index);
        facts = Array.ConvertAll(signals, name =>
            rules.Facts.Where(f => f.Name == name).Select(f => (f, bits[f.Key])).ToArray()
        );
        (isTimed, letter) = (Array.ConvertAll(Regions, region => region.IsTimed), new ulong[Alphabet.Words]);
        Contacts = new Contacts(mission.AtRest(), Regions, Alphabet);
        Observer = new Observer(mission, Contacts);
    }

    public Alphabet Alphabet { get; }

    /// <summary>The regions that rules or actions name.</summary>
    public MissionRegion[] Named { get; }

    /// <summary>Those and the slow zones, which are the alphabet's first propositions.</summary>
    public MissionRegion[] Regions { get; }

    public Contacts Contacts { get; }

    public Observer Observer { get; }

    public bool HasTimedRegions => isTimed.Contains(true);

    public bool IsTimed(int region) => isTimed[region];

    /// <summary>Whether there is more to tell of a region than the letter that the ground gives a drive.</summary>
    public bool MustObserve(int region, int known) =>
        (isTimed[region] || facts[region] is not [] || Regions[region].MaxSpeed is not null)
        && (Regions[region].When != Reading.Touching || ((Alphabet.Bits(known)[region >> 6] >> region) & 1) != 0);

    /// <summary>The letters of a passage, each with the departures that give it.</summary>
    /// <param name="passage">The passage.</param>
    /// <param name="near">The regions that it could meet.</param>
    /// <param name="known">Its letter as far as the regions at rest go, or null.</param>
    /// <param name="spelling">How.</param>
    public List<(int Letter, Period[] When)> Spell(
        in Passage passage,
        ReadOnlySpan<int> near,
        int? known,
        Spelling spelling
    )
    {
        Alphabet.Bits(known ?? Alphabet.Empty).CopyTo(letter);
        varying.Clear();
        for (int region = 0; region < isTimed.Length; region++)
        {
            letter[region >> 6] &= ~((isTimed[region] ? 1UL : 0) << region);
        }

        foreach (int region in near)
        {
            if (spelling.Roughly && isTimed[region] && varying.Count + facts[region].Length < MaxGuesses)
            {
                varying.Add((region, Period.Always, Period.Always));
                Array.ForEach(facts[region], fact => varying.Add((fact.Bit, Period.Always, Period.Always)));
                continue;
            }

            if (known is null || isTimed[region])
            {
                Presence holds = Observer.Letter(Regions[region], passage);
                Set(region, holds.Sure, Presence.Outside(holds.Maybe));
            }

            foreach (var (fact, bit) in facts[region])
            {
                if (spelling.First || fact.Moment != Moment.First)
                {
                    Presence holds = Observer.Of(Regions[region], passage, fact);
                    Set(
                        bit,
                        fact.Surely ? holds.Sure : holds.Maybe,
                        Presence.Outside(fact.Surely ? holds.Sure : holds.Maybe)
                    );
                }
            }
        }

        SpellSpeed(passage.Drive, spelling.First);
        List<(int, Period[])> letters = [];
        Branch(0, Period.Always, letters);
        return letters;
    }

    /// <summary>A letter with an action added, or null if its regions rule that action out.</summary>
    public int? With(int standing, MissionAction action)
    {
        if (
            action.Condition is { } condition
            && Ledger.Evaluate(condition, atom =>
                rules.Ledger.Knows(atom) ? null : Alphabet[standing].Contains(atom.Name)
            ) == false
        )
        {
            return null;
        }

        Alphabet.Bits(standing).CopyTo(letter);
        letter[bits[action.Name] >> 6] |= 1UL << bits[action.Name];
        return Alphabet.Number(letter);
    }

    private static bool Holds(Comparison sides, double speed) =>
        sides.HoldsFor(
            Math.Sign(sides.Left.Kind == QuantityKind.Signal ? speed - sides.Right.Number : sides.Left.Number - speed)
        );

    /// <summary>A drive has one speed, and where it turns on the spot, also none.</summary>
    private void SpellSpeed(Drive drive, bool first)
    {
        for (int i = 0; i < rules.SpeedLimits.Length; i++)
        {
            Comparison sides = rules.SpeedLimits[i].Comparison!;
            bool[] values =
            [
                .. drive
                    .Corners.Prepend(0)
                    .Select(at => Holds(sides, Math.Round(Math.Abs(drive.StateAt(at).Speed), 12))),
            ];
            foreach (
                var (fact, bit) in facts[Regions.Length + i].Append((new("", Moment.Between, true), Regions.Length + i))
            )
            {
                bool holds =
                    (first || fact.Moment != Moment.First)
                    && (fact.Surely ? !values.Contains(false) : values.Contains(true));
                letter[bit >> 6] |= (holds ? 1UL : 0) << bit;
            }
        }
    }

    private void Set(int bit, Period[] on, Period[] off)
    {
        if (on == Period.Always)
        {
            letter[bit >> 6] |= 1UL << bit;
        }
        else if (off != Period.Always)
        {
            varying.Add((bit, on, off));
        }
    }

    private void Branch(int decided, Period[] when, List<(int, Period[])> letters)
    {
        if (when is not [] && decided == varying.Count)
        {
            letters.Add((Alphabet.Number(letter), when));
        }
        else if (when is not [])
        {
            var (bit, on, off) = varying[decided];
            letter[bit >> 6] |= 1UL << bit;
            Branch(decided + 1, Presence.Common(when, on), letters);
            letter[bit >> 6] &= ~(1UL << bit);
            Branch(decided + 1, Presence.Common(when, off), letters);
        }
    }
}
