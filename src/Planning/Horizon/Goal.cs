using LtlPlan.Abstraction;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>
/// Where one query of a <see cref="Planner"/> should lead. A plan runs to the roadmap's last layer, or ends with the
/// transition that reaches the goal. All states are in the world.
/// </summary>
public abstract class Goal
{
    /// <summary>
    /// The priority from which on soft rules give way to the goal, and breaking them is only a cost. By default none
    /// does.
    /// </summary>
    public virtual int Outranks => int.MaxValue;

    /// <summary>
    /// The cost of each transition by which a plan ends short of the last layer, before the discount. By default it is
    /// infinite: a short plan is then taken only when there is no other. Like every plan, it must end where it
    /// <see cref="CanEnd"/>.
    /// </summary>
    public virtual double ShortfallCost => double.PositiveInfinity;

    /// <summary>
    /// States at which the goal is reached. The planner steers to them from the start and from the roadmap.
    /// </summary>
    public virtual IEnumerable<State> Targets => [];

    /// <summary>
    /// True where <see cref="MayBeReached"/> never is, so that the cheapest plan of full length is the best.
    /// </summary>
    internal virtual bool IsEndless => false;

    /// <summary>
    /// True where the first intention has been weighed against what is to come, so that a plan that begins near it and
    /// breaks no rule need not be compared with those that begin elsewhere.
    /// </summary>
    internal virtual bool IntendsWithForesight => false;

    /// <summary>A goal that is never reached, and only says what each state costs.</summary>
    public static Goal Minimising(Func<State, double> cost) => new Simple(cost, null);

    /// <summary>
    /// A goal that is reached by ending a transition within a radius of a point, and draws the robot there.
    /// </summary>
    public static Goal At(double x, double y, double radius, double z = 0)
    {
        double Distance(State state) => double.Hypot((state.Position - new Point2(x, y)).Length, state.Z - z);
        return new Simple(Distance, state => Distance(state) <= radius);
    }

    /// <summary>
    /// What it costs to pass through a state, on top of the transitions' own costs: finite, and zero or more.
    /// </summary>
    public abstract double CostAt(in State state);

    /// <summary>
    /// States that would be good to be in after one transition, best first. The roadmap is laid so that one of its
    /// vertices falls on such a state, which lets a sampled roadmap follow a lane exactly.
    /// </summary>
    public virtual IEnumerable<State> Intentions(State start, double seconds) => [];

    /// <summary>
    /// A state that would be good to be in one transition after an intention. The roadmap is laid to pass near it too.
    /// </summary>
    public virtual State? After(State intention, double seconds) => null;

    /// <summary>Whether a plan may end in a state: false where a crash can no longer be avoided.</summary>
    public virtual bool CanEnd(in State state) => true;

    /// <summary>
    /// A quick test of a transition's ends, which must pass for <see cref="IsReachedBy"/> to be asked.
    /// </summary>
    public virtual bool MayBeReached(in State source, in State target) => false;

    /// <summary>Whether a trajectory reaches the goal.</summary>
    public virtual bool IsReachedBy(Trajectory trajectory) => true;

    private sealed class Simple(Func<State, double> cost, Func<State, bool>? reached) : Goal
    {
        internal override bool IsEndless => reached is null;

        public override double CostAt(in State state) => cost(state);

        public override bool MayBeReached(in State source, in State target) => reached?.Invoke(target) ?? false;
    }
}
