using LtlPlan.Abstraction;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>
/// How new a manoeuvre is where it is offered, which decides how much of a query's effort it may take.
/// </summary>
internal enum Novelty
{
    /// <summary>
    /// It is the first, has been held since the first, or follows the last plan. These are always tried.
    /// </summary>
    None,

    /// <summary>It holds the one before, or goes back to the course's pace.</summary>
    Continuation,

    /// <summary>Any other.</summary>
    Change,
}

/// <summary>A vertex of the lattice, with the links that have been made from it.</summary>
internal abstract class Place
{
    public Link[]? Links { get; set; }
}

/// <summary>The start, or a state that an offer has led to.</summary>
/// <param name="state">The state.</param>
/// <param name="s">Its length along the path.</param>
/// <param name="by">The offer.</param>
internal sealed class Waypoint(State state, double s, Offer? by) : Place
{
    public State State => state;

    public double S => s;

    public Offer? By => by;

    public bool IsAtGoal { get; init; }

    /// <summary>Whether it lies in the middle of a letter, whose rules have yet to be run.</summary>
    public bool IsHalfway { get; init; }

    /// <summary>The number of manoeuvres from the start.</summary>
    public int Depth { get; } = by is null ? 0 : by.From.Depth + 1;
}

/// <summary>
/// A manoeuvre from a waypoint, whose cost is known, but whose motion and letter are not until it is tried.
/// </summary>
internal sealed class Offer(Waypoint from, Manoeuvre manoeuvre, Novelty novelty) : Place
{
    public Waypoint From => from;

    public Manoeuvre Manoeuvre => manoeuvre;

    public Novelty Novelty => novelty;

    /// <summary>The link to the next dearer offer of the same waypoint and novelty.</summary>
    public Link? Dearer { get; init; }

    public Rollout? Motion { get; set; }

    /// <summary>The links to where its motion ends, once that has been labelled.</summary>
    public Link[]? Onward { get; set; }
}

/// <summary>
/// The tree of manoeuvres from a query's start, each of which lasts to the end of a letter, or of half a letter. Links
/// without a letter lead through a waypoint's offers in order of cost, and from an offer a link with its exact letter
/// leads on. So the search pays for a motion and its labels only when all cheaper ones have failed.
/// </summary>
internal sealed class LaneLattice : Space
{
    // What a second costs per metre off a lane's middle, and what changing the offset costs per metre. A second at
    // 1 m/s² off the course's pace costs 1.
    private const double OffCentreCost = 1.5,
        SwerveCost = 0.4;

    // The seconds after which a cost counts half, since later manoeuvres will be planned again.
    private const double HalfLife = 5;

    // In lane widths from the middle of the car's lane. Those past the nudges are offered only where there is road.
    private const double Nudge = 0.3;
    private static readonly double[] Sidesteps = [0, -0.14, 0.14, -Nudge, Nudge, -0.5, 0.5, -1, 1];

    // In m/s². The extremes stand for the car's limits.
    private static readonly double?[] Accelerations = [null, 0, -1, 1, -2.2, 2.5, -Pacer.FirmBraking, 7, -6, -10.5];

    private readonly Situation asked;
    private readonly LaneGoal goal;
    private readonly Intent last;
    private readonly double fineSeconds;
    private readonly List<Place> places;
    private readonly List<Trajectory> motions = [];

    public LaneLattice(Situation asked, LaneGoal goal, Intent last, double fineSeconds)
        : base(asked.Word.Alphabet) =>
        (this.asked, this.goal, this.last, this.fineSeconds, places) = (
            asked,
            goal,
            last,
            fineSeconds,
            [new Waypoint(asked.Start, goal.StartS, null)]
        );

    /// <summary>
    /// The rules as they read this space's links, which number letters from 1 and have 0 for none. A soft rule leaves
    /// out only the letters that would break it, so each vertex has one state.
    /// </summary>
    public LetterAutomaton Rules => field ??= new Patient(asked.Rules);

    public Place this[int vertex] => places[vertex];

    /// <summary>The alphabet's number for a link's letter, or -1 for none.</summary>
    public static int LetterOf(in Link link) => link.Letter - 1;

    public Trajectory TrajectoryOf(int transition) => motions[transition];

    public override ReadOnlySpan<Link> Leaving(int vertex) => places[vertex].Links;

    public override bool Correct(int source, in Link link) => false;

    /// <summary>Offers the manoeuvres from a waypoint whose novelty is still wanted.</summary>
    public void Branch(Waypoint from, Func<Novelty, bool> isWanted)
    {
        double time = from.State.Time,
            seconds = Until(from) - time,
            discount = Math.Pow(0.5, (time - asked.Start.Time) / HalfLife),
            width = goal.Course.Path.Width(from.S),
            own = goal.Course.Path.Project(goal.Course.Car.Centre(from.State.Pose), from.S).Offset;
        Manoeuvre? before = from.By?.Manoeuvre,
            planned = FollowsLast(from) ? last.At(time) : null;
        double aim = (before ?? last.Before(time))?.Offset ?? own;

        // After the mere tail of a letter, other manoeuvres would only repeat those from the start.
        bool goesOn = from.Depth == 1 && asked.IsLateInLetter;
        bool continues = !goesOn && isWanted(Novelty.Continuation),
            changes = !goesOn && isWanted(Novelty.Change);
        List<double> offsets = Offsets(from, own, seconds, changes, [before?.Offset, planned?.Offset]);
        List<(double Cost, Manoeuvre Manoeuvre, Novelty Novelty)> offers = [];
        foreach (var (pace, effort) in Paces(from, seconds, before, planned))
        {
            foreach (double offset in offsets)
            {
                Manoeuvre manoeuvre = pace with { Offset = offset };
                Novelty novelty =
                    from.By is null || manoeuvre == planned || (manoeuvre == before && from.By.Novelty == Novelty.None)
                        ? Novelty.None
                    : manoeuvre == before || (pace.Acceleration is null && (offset == aim || offset == 0))
                        ? Novelty.Continuation
                    : Novelty.Change;
                if (novelty == Novelty.None || (novelty == Novelty.Change ? changes : continues))
                {
                    double aside =
                        (goal.Course.LaneCost * Math.Abs(offset) / width)
                        + (OffCentreCost * Math.Abs(offset - (width * Math.Round(offset / width))));
                    offers.Add(
                        (
                            discount * (effort + (aside * seconds) + (SwerveCost * Math.Abs(offset - aim))),
                            manoeuvre,
                            novelty
                        )
                    );
                }
            }
        }

        // Each novelty's offers are linked from the dearest back to the cheapest.
        var cheapest = new Link?[Enum.GetValues<Novelty>().Length];
        offers.Sort((a, b) => b.Cost.CompareTo(a.Cost));
        foreach (var (cost, manoeuvre, novelty) in offers)
        {
            Link? dearer = cheapest[(int)novelty] is { } next ? next with { Cost = next.Cost - cost } : null;
            cheapest[(int)novelty] = new Link(
                -1,
                Add(new Offer(from, manoeuvre, novelty) { Dearer = dearer }),
                0,
                cost,
                0
            );
        }

        from.Links = [.. cheapest.OfType<Link>()];
    }

    /// <summary>The motion of an offer.</summary>
    public Rollout Drive(Offer offer) =>
        offer.Motion ??= goal.Course.Keeping.Follow(offer.From.State, offer.From.S, offer.Manoeuvre, Until(offer.From));

    /// <summary>When an offer's motion first meets the goal, in seconds from its start.</summary>
    public double? Arrival(Offer offer) =>
        Drive(offer) is var motion
        && goal.MayBeReached(offer.From.State, motion.End)
        && goal.Course.Goals!.FirstMet(motion) is { } step
            ? Math.Min(motion.Duration, (step * goal.Course.Goals.TimeStep) - motion.StartTime)
            : null;

    /// <summary>
    /// Labels an offer's motion, and links it to where it ends. One that meets the goal ends there, or if the rules do
    /// not allow that, may go on to the end of its letter.
    /// </summary>
    /// <returns>
    /// The last motion that was labelled, and its letter unless it is a half that may yet be allowed.
    /// </returns>
    public (int Transition, int? Letter) Label(Offer offer, double? arrival, int state)
    {
        Rollout motion = Drive(offer);
        Link To(Trajectory way, bool isHalf)
        {
            motions.Add(offer.From.IsHalfway ? new Chain(offer.From.By!.Motion!, way) : way);
            State end = way.End;
            var there = new Waypoint(end, way == motion ? motion.EndS : goal.Locate(end.Pose).S, offer)
            {
                IsAtGoal = arrival is not null,
                IsHalfway = isHalf,
            };
            int letter = asked.LetterOf(motions[^1]);
            double cost = arrival is null ? 0 : goal.Course.CostOfEnding(Alphabet[letter]);
            letter = isHalf && !asked.Word.IsForbidden(letter) ? 0 : letter + 1;
            return new Link(motions.Count - 1, Add(there), letter, cost, motions[^1].Duration);
        }

        double letterEnd = asked.LetterEnd(motion.StartTime);
        Link link = arrival is { } seconds
            ? To(motion.Slice(0, seconds), isHalf: false)
            : To(motion, isHalf: Until(offer.From) < letterEnd);
        if (arrival is not null && Rules.Step(state, link.Letter) is [])
        {
            link = To(
                goal.Course.Keeping.Follow(offer.From.State, offer.From.S, offer.Manoeuvre, letterEnd),
                isHalf: false
            );
        }

        offer.Onward = [link];
        return (link.Transition, link.Letter > 0 ? LetterOf(link) : null);
    }

    /// <summary>
    /// When the manoeuvres from a waypoint end. Whole letters in the near future are taken in halves.
    /// </summary>
    private double Until(Waypoint from)
    {
        double time = from.State.Time,
            end = asked.LetterEnd(time),
            half = asked.Word.LetterSeconds / 2;
        return time < asked.Start.Time + fineSeconds - DrivenWord.Instant && end - time > 1.5 * half ? end - half : end;
    }

    private int Add(Place place)
    {
        places.Add(place);
        return places.Count - 1;
    }

    private bool FollowsLast(Waypoint point) =>
        point.By is not { } by || (by.Manoeuvre == last.At(by.From.State.Time) && FollowsLast(by.From));

    /// <summary>
    /// The path's own offset, some that are given, and if asked for, the sidesteps from the car's lane.
    /// </summary>
    private List<double> Offsets(Waypoint at, double own, double seconds, bool all, double?[] given)
    {
        double lane = goal.LaneAt(at.S, own),
            width = goal.Course.Path.Width(at.S);
        bool HasRoad(double offset) =>
            goal.HasRoad(at.S, offset, asked.Start.Time)
            || goal.HasRoad(at.S + (at.State.Speed * seconds), offset, asked.Start.Time);
        return
        [
            .. given
                .OfType<double>()
                .Append(0)
                .Concat(
                    from step in all ? Sidesteps : []
                    let offset = lane + (step * width)
                    where Math.Abs(step) <= Nudge || HasRoad(offset)
                    select offset
                )
                .Distinct(),
        ];
    }

    /// <summary>
    /// The ways to change speed from a waypoint, each with its effort, less those that do as another does.
    /// </summary>
    private IEnumerable<(Manoeuvre Pace, double Effort)> Paces(
        Waypoint from,
        double seconds,
        Manoeuvre? before,
        Manoeuvre? planned
    )
    {
        bool IsGiven(Manoeuvre pace) =>
            Array.Exists([before, planned], given => given == pace with { Offset = given?.Offset ?? 0 });
        foreach (double? acceleration in Accelerations)
        {
            Manoeuvre pace = new(0, acceleration),
                rash = pace with { IsRash = true };
            double effort = Effort(from, pace, seconds);
            if (!(from.State.Speed == 0 && acceleration < 0) || IsGiven(pace))
            {
                yield return (pace, effort);
            }

            if (acceleration >= 0 && Effort(from, rash, seconds) is var other && (other != effort || IsGiven(rash)))
            {
                yield return (rash, other);
            }
        }
    }

    /// <summary>The integral of the squared departure of a manoeuvre's acceleration from the course's pace.</summary>
    private double Effort(Waypoint from, Manoeuvre manoeuvre, double seconds)
    {
        const int Samples = 4;
        Pacer pacer = goal.Course.Pacer;
        double sum = 0,
            step = seconds / Samples,
            s = from.S,
            speed = from.State.Speed * Math.Cos(from.State.Steering);
        for (int i = 0; manoeuvre.Acceleration is not null && i < Samples; i++)
        {
            double time = from.State.Time + (i * step),
                least = -speed / step,
                actual = Math.Max(pacer.For(manoeuvre, time, s, speed), least),
                departure = actual - Math.Max(pacer.At(time, s, speed), least);

            // Of two that do the same, the pace comes first.
            sum += step * ((departure * departure) + 1e-3);
            (s, speed) = (s + (step * (speed + (actual * step / 2))), speed + (actual * step));
        }

        return sum;
    }

    private sealed class Patient(RuleProduct rules) : LetterAutomaton
    {
        protected override Arrow[] Explore(int state, int letter) =>
            letter == 0 ? [new Arrow(state, 0, null)] : [.. rules.Step(state, letter - 1).Take(1)];
    }
}
