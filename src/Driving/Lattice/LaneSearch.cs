using LtlPlan.Abstraction;
using LtlPlan.Planning;

namespace LtlPlan.Driving;

/// <summary>How far and how widely a query searches the lattice.</summary>
/// <param name="Seconds">A plan of full length lasts at least this long.</param>
/// <param name="FineSeconds">For this long, a manoeuvre lasts half a letter.</param>
/// <param name="Breadth">The most motions that are labelled per depth and novelty. It bounds the query's time.</param>
/// <param name="IsHurried">Whether the car is waiting for the answer.</param>
internal sealed record Outlook(double Seconds, double FineSeconds, int Breadth, bool IsHurried)
{
    /// <summary>Where the future is known, it pays to see a dead end from far.</summary>
    public static Outlook Known { get; } = new(12, 4, 1000, IsHurried: false);

    /// <summary>Predictions say little beyond this, and a query must end within its period.</summary>
    public static Outlook Live { get; } = new(6, 0, 160, IsHurried: true);
}

/// <summary>The manoeuvres of a plan, each with the time at which it ends.</summary>
internal sealed class Intent((Manoeuvre Manoeuvre, double Until)[] manoeuvres)
{
    public static Intent None { get; } = new([]);

    /// <summary>The manoeuvre that goes on from a time, if the plan lasts so long.</summary>
    public Manoeuvre? At(double time) =>
        Array.FindIndex(manoeuvres, each => each.Until > time + DrivenWord.Instant) is >= 0 and int i
            ? manoeuvres[i].Manoeuvre
            : null;

    /// <summary>The one that leads up to it.</summary>
    public Manoeuvre? Before(double time) => At(time - (2 * DrivenWord.Instant));
}

/// <summary>What a search of the lattice finds.</summary>
/// <param name="Result">The plan, or why there is none.</param>
/// <param name="Intent">Its manoeuvres.</param>
/// <param name="MissesGoal">Whether no plan meets the goal, or leaves it within reach.</param>
/// <param name="Setback">What stopped the cheapest way to the goal, unless that was the car's limits.</param>
internal sealed record LanePlan(HorizonResult Result, Intent Intent, bool MissesGoal, BlockedTransition? Setback);

/// <summary>
/// Searches a <see cref="LaneLattice"/> for the plan that breaks least and then costs least, of those that keep the
/// goal within reach. If none does, it is the best of all that are of full length, or else the longest.
/// </summary>
internal sealed class LaneSearch
{
    // Driving a manoeuvre takes about this share of the time that labeling it does.
    private const double DrivingShare = 0.2;

    // Of waypoints in one cell of these sizes (m along, m aside, m/s, rad), only the best is gone on from.
    private static readonly (double Along, double Aside, double Speed, double Heading) Cell = (1.5, 0.3, 0.7, 0.1);

    private readonly Situation asked;
    private readonly LaneGoal goal;
    private readonly Outlook outlook;
    private readonly LaneLattice lattice;
    private readonly Blockage blocked;
    private readonly Allowance allowance;
    private readonly HashSet<(int Depth, int State, int Along, int Aside, int Speed, int Heading)> taken = [];
    private bool? isSetBackByRule;
    private bool hasLeftStart,
        lacksWayToStop;

    public LaneSearch(Situation asked, LaneGoal goal, Outlook outlook, Intent last)
    {
        (this.asked, this.goal, this.outlook, lattice) = (
            asked,
            goal,
            outlook,
            new LaneLattice(asked, goal, last, outlook.FineSeconds)
        );
        blocked = new Blockage(asked, lattice.TrajectoryOf);
        allowance = new Allowance(2 * (asked.LetterAt(asked.Start.Time + outlook.Seconds) + 1), outlook.Breadth);
    }

    public LanePlan Run()
    {
        if (!goal.IsEndless && Search(keepsGoal: true) is { } hopeful)
        {
            return hopeful;
        }

        string cause = "every first transition that keeps the hard rules leaves no safe way to stop";
        LanePlan plan = Search(keepsGoal: false)
            ?? new(
                blocked.NoPlan(lacksWayToStop && !hasLeftStart ? cause : Blockage.Cause(hasLeftStart)),
                Intent.None,
                true,
                null
            );
        return plan with
        {
            MissesGoal = !goal.IsEndless && !plan.Result.ReachesGoal,
            Setback = isSetBackByRule == true ? plan.Result.Blocked[0] : null,
        };
    }

    private LanePlan? Search(bool keepsGoal)
    {
        var search = new PathSearch(
            lattice,
            lattice.Rules,
            asked.NewEffort(),
            [new Start(0, asked.RuleState, default)]
        );
        List<int> lesser = [];
        taken.Clear();
        allowance.Renew();
        for (Weight level = default; search.Next(out int node); level = search.Bound)
        {
            if (level.CompareViolation(search.Bound) < 0)
            {
                allowance.Renew();
            }

            if (lattice[search[node].Vertex] is Offer offer)
            {
                bool isCovered = allowance.Covers(offer.From.Depth, offer.Novelty);
                if (isCovered && offer.Onward is null)
                {
                    Try(offer, search[node].State, keepsGoal);
                }

                offer.Links = isCovered && offer.Dearer is { } dearer ? [.. offer.Onward ?? [], dearer] : offer.Onward;
            }
            else if (IsEnd(search, node, lesser, keepsGoal))
            {
                return PlanTo(search, node);
            }
        }

        // A crash that cannot be avoided after the goal, or a short plan, is better than no plan.
        Waypoint At(int node) => (Waypoint)lattice[search[node].Vertex];
        return lesser
            .OrderByDescending(node => At(node).IsAtGoal ? int.MaxValue : At(node).Depth)
            .Where(node => At(node).IsAtGoal || goal.CanEnd(At(node).State, At(node).S, isAtGoal: false))
            .Select(node => PlanTo(search, node))
            .FirstOrDefault();
    }

    /// <summary>
    /// Whether the search may end at a waypoint. If not, it is gone on from, and noted if it could serve.
    /// </summary>
    private bool IsEnd(PathSearch search, int node, List<int> lesser, bool keepsGoal)
    {
        var point = (Waypoint)lattice[search[node].Vertex];
        bool isLast = point.IsAtGoal || point.State.Time > asked.Start.Time + outlook.Seconds - DrivenWord.Instant;
        if (isLast && goal.CanEnd(point.State, point.S, point.IsAtGoal))
        {
            return true;
        }

        if (point.By is { } by)
        {
            hasLeftStart |= !point.IsHalfway;
            if (point.IsAtGoal || !(keepsGoal || isLast || point.IsHalfway))
            {
                lesser.Add(node);
            }

            if (!point.IsAtGoal)
            {
                taken.Add(CellOf(by, search[search[node].Parent].State));
            }
        }

        if (!isLast && point.Links is null)
        {
            lattice.Branch(point, novelty => allowance.Covers(point.Depth, novelty));
        }

        return false;
    }

    /// <summary>Drives and labels an offer, unless its motion is of no use.</summary>
    private void Try(Offer offer, int state, bool keepsGoal)
    {
        allowance.Spend(offer, DrivingShare);
        Rollout motion = lattice.Drive(offer);
        double? arrival = lattice.Arrival(offer);
        State end = motion.End;
        if (
            arrival is null
            && keepsGoal
            && goal.Course.Pacer.IsLost(end.Time, motion.EndS, end.Speed * Math.Cos(end.Steering))
        )
        {
            isSetBackByRule ??= false;
            return;
        }

        if (arrival is null && offer.Novelty != Novelty.None && taken.Contains(CellOf(offer, state)))
        {
            return;
        }

        allowance.Spend(offer, 1);
        if (
            lattice.Label(offer, arrival, state) is (int transition, int letter)
            && blocked.Note(state, letter, transition)
        )
        {
            isSetBackByRule ??= true;
        }
        else if (!goal.LeavesWayToStop(motion, offer.Manoeuvre.Offset))
        {
            (offer.Onward, lacksWayToStop) = ([], true);
        }
    }

    private (int, int, int, int, int, int) CellOf(Offer offer, int state)
    {
        Rollout motion = lattice.Drive(offer);
        State end = motion.End;
        double offset = goal.Course.Path.Project(goal.Course.Car.Centre(end.Pose), motion.EndS).Offset;
        return (
            offer.From.Depth,
            state,
            (int)Math.Round(motion.EndS / Cell.Along),
            (int)Math.Round(offset / Cell.Aside),
            (int)Math.Ceiling(end.Speed / Cell.Speed),
            (int)Math.Round(end.Heading / Cell.Heading)
        );
    }

    private LanePlan PlanTo(PathSearch search, int node)
    {
        Hop[] hops = [.. search.PathTo(node).Hops.Where(hop => lattice[hop.Link.Target] is Waypoint)];
        var result = new HorizonResult
        {
            Steps =
            [
                .. from hop in hops
                where LaneLattice.LetterOf(hop.Link) >= 0
                select asked.StepOf(
                    lattice.TrajectoryOf(hop.Link.Transition),
                    LaneLattice.LetterOf(hop.Link),
                    hop.Arrow
                ),
            ],
            Cost = search[node].Weight.Cost,
            ReachesGoal = ((Waypoint)lattice[search[node].Vertex]).IsAtGoal,
            Blocked = blocked.Sample(),
        };
        var intent = new Intent([
            .. from hop in hops let offer = (Offer)lattice[hop.Source] select (offer.Manoeuvre, offer.Motion!.End.Time),
        ]);
        return new LanePlan(result, intent, false, null);
    }

    /// <summary>
    /// The labelings that are left, per depth and novelty. Plans that break equally much may use half of them, so that
    /// some remain for those that break more.
    /// </summary>
    private sealed class Allowance(int depths, int breadth)
    {
        private readonly double[] left = [.. Enumerable.Repeat((double)breadth, 3 * depths)],
            reserved = new double[3 * depths];

        public bool Covers(int depth, Novelty novelty) =>
            novelty == Novelty.None || left[(3 * depth) + (int)novelty] > reserved[(3 * depth) + (int)novelty];

        public void Spend(Offer offer, double amount) => left[(3 * offer.From.Depth) + (int)offer.Novelty] -= amount;

        public void Renew()
        {
            for (int i = 0; i < left.Length; i++)
            {
                reserved[i] = left[i] / 2;
            }
        }
    }
}
