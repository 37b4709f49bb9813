using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>What a name in a rule means: a reading of a region, or a test on the trajectory.</summary>
public abstract class Proposition
{
    private protected Proposition() { }

    /// <summary>The regions that the proposition reads, for drawing.</summary>
    public virtual IEnumerable<Region> Regions => [];

    /// <summary>The regions whose being touched decides the proposition, in an order that its form fixes.</summary>
    internal virtual IEnumerable<Region> Contacts => [];

    /// <summary>Holds when any part of the footprint meets the region at any time.</summary>
    public static Proposition Touching(Region region) => new Contact(region, region, whenTouched: true);

    /// <summary>Holds when the whole footprint stays in the region throughout. The region must not move.</summary>
    public static Proposition Inside(Region region) => new Contact(region, region.Complement(), whenTouched: false);

    /// <summary>Holds when the reference point is in the region at the end.</summary>
    public static Proposition Arriving(Region region) => new Arrival(region, default);

    /// <summary>Holds when the extremes of speed and acceleration pass a test.</summary>
    public static Proposition Motion(Func<MotionSummary, bool> test) => new MotionTest(test);

    /// <summary>
    /// Holds when the trajectory, in the world, passes a test. It is steered anew for each transition that is searched.
    /// </summary>
    public static Proposition Test(Func<Trajectory, bool> test) => new TrajectoryTest(test);

    /// <summary>
    /// Holds when all of the propositions hold on the transition, though perhaps at different instants.
    /// </summary>
    public static Proposition All(params IEnumerable<Proposition> parts) =>
        new Combination([.. parts], decisive: false);

    /// <summary>Holds when any of the propositions holds.</summary>
    public static Proposition Any(params IEnumerable<Proposition> parts) => new Combination([.. parts], decisive: true);

    /// <summary>
    /// This proposition, with <see cref="Arriving"/> judged at another point of the body than its reference point.
    /// </summary>
    public virtual Proposition ArrivingWith(Point2 bodyPoint) => this;

    /// <summary>
    /// This proposition where it is known of some of its <see cref="Contacts"/> whether they are touched.
    /// </summary>
    internal virtual Proposition Given(Func<Region, bool?> isTouched) => this;

    /// <summary>Whether the proposition holds on a trajectory, by exact geometry.</summary>
    internal abstract bool HoldsOn(Trajectory trajectory, Sweep sweep);

    /// <summary>
    /// Asks for the planes of labels that it needs, and returns its label as a function of the transition.
    /// </summary>
    internal abstract Func<int, bool> Bind(LabeledRoadmap labeled);

    private sealed class Contact(Region shown, Region tested, bool whenTouched) : Proposition
    {
        public override IEnumerable<Region> Regions => [shown];

        internal override IEnumerable<Region> Contacts => [tested];

        internal override Proposition Given(Func<Region, bool?> isTouched) =>
            isTouched(tested) is { } known ? Test(_ => known == whenTouched) : this;

        internal override bool HoldsOn(Trajectory trajectory, Sweep sweep) => tested.IsTouchedBy(sweep) == whenTouched;

        internal override Func<int, bool> Bind(LabeledRoadmap labeled)
        {
            int plane = labeled.PlaneFor(tested);
            return t => labeled.Touches(t, plane) == whenTouched;
        }
    }

    private sealed class Arrival(Region region, Point2 point) : Proposition
    {
        public override IEnumerable<Region> Regions => [region];

        internal override bool HoldsOn(Trajectory trajectory, Sweep sweep) => Contains(trajectory.End);

        internal override Func<int, bool> Bind(LabeledRoadmap labeled) =>
            t => Contains(labeled.StateOf(labeled.Target(t)));

        public override Proposition ArrivingWith(Point2 bodyPoint) => new Arrival(region, bodyPoint);

        private bool Contains(in State state)
        {
            Point2 at = point == default ? state.Position : state.Pose.Place(point);
            return region.Contains(at.X, at.Y, state.Z, state.Time);
        }
    }

    private sealed class MotionTest(Func<MotionSummary, bool> test) : Proposition
    {
        internal override bool HoldsOn(Trajectory trajectory, Sweep sweep) => test(trajectory.Summary);

        internal override Func<int, bool> Bind(LabeledRoadmap labeled) =>
            t => test(labeled.Roadmap.Transitions[t].Summary);
    }

    private sealed class TrajectoryTest(Func<Trajectory, bool> test) : Proposition
    {
        internal override bool HoldsOn(Trajectory trajectory, Sweep sweep) => test(trajectory);

        internal override Func<int, bool> Bind(LabeledRoadmap labeled) => t => test(labeled.TrajectoryOf(t));
    }

    /// <summary>The first part with the decisive value gives that value to the whole.</summary>
    private sealed class Combination(Proposition[] parts, bool decisive) : Proposition
    {
        public override IEnumerable<Region> Regions => parts.SelectMany(part => part.Regions);

        internal override IEnumerable<Region> Contacts => parts.SelectMany(part => part.Contacts);

        internal override Proposition Given(Func<Region, bool?> isTouched) =>
            new Combination([.. parts.Select(part => part.Given(isTouched))], decisive);

        public override Proposition ArrivingWith(Point2 bodyPoint) =>
            new Combination([.. parts.Select(part => part.ArrivingWith(bodyPoint))], decisive);

        internal override bool HoldsOn(Trajectory trajectory, Sweep sweep) =>
            parts.Any(part => part.HoldsOn(trajectory, sweep) == decisive) == decisive;

        internal override Func<int, bool> Bind(LabeledRoadmap labeled)
        {
            Func<int, bool>[] bound = [.. parts.Select(part => part.Bind(labeled))];
            return t =>
            {
                foreach (Func<int, bool> part in bound)
                {
                    if (part(t) == decisive)
                    {
                        return decisive;
                    }
                }

                return !decisive;
            };
        }
    }
}
