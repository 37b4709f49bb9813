using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>The equations of motion, and their limits.</summary>
public interface IDynamics
{
    /// <summary>The number of controls.</summary>
    int ControlCount { get; }

    /// <summary>The rate of change of each coordinate.</summary>
    State Derivative(in State state, ReadOnlySpan<double> controls);

    /// <summary>Whether a state and its controls are within the robot's limits.</summary>
    bool Allows(in State state, ReadOnlySpan<double> controls);
}

/// <summary>Joins two states.</summary>
public interface ISteering
{
    /// <summary>
    /// A trajectory within the limits from one state to the other, or null. The same states must always give the same
    /// trajectory, because a roadmap stores a transition by its ends.
    /// </summary>
    Trajectory? Connect(in State start, in State target);
}

/// <summary>The space that a robot takes up.</summary>
public interface IFootprint
{
    /// <summary>The robot's shape around its reference point.</summary>
    Body Body { get; }
}

/// <summary>What a motion costs.</summary>
public interface ICost
{
    /// <summary>The cost of a trajectory: finite, and zero or more.</summary>
    double Cost(Trajectory trajectory);
}

/// <summary>Draws the states of a probabilistic roadmap in space and time.</summary>
public interface ISampler
{
    /// <summary>The number of coordinates that <see cref="Embed"/> writes.</summary>
    int Dimensions { get; }

    /// <summary>A state at time zero that the robot may start from.</summary>
    State Start(Random random);

    /// <summary>A state that the robot might want to be in, <paramref name="seconds"/> after another.</summary>
    State Successor(in State state, double seconds, Random random);

    /// <summary>
    /// Where the robot comes to when it carries on as it is. This gives every vertex a way on, and a way to wait.
    /// </summary>
    State Coast(in State state, double seconds);

    /// <summary>
    /// Places a state in a space where states that are close are easy to steer to in place of each other.
    /// </summary>
    void Embed(in State state, Span<float> point);
}

/// <summary>The parts of a model. They are called from several threads at once.</summary>
/// <param name="Dynamics">How the robot moves.</param>
/// <param name="Steering">How it gets from one state to another.</param>
/// <param name="Footprint">Its shape.</param>
/// <param name="Cost">What a transition costs.</param>
/// <param name="Sampler">Its states, where the roadmap is sampled and not given.</param>
public sealed record Robot(
    IDynamics Dynamics,
    ISteering Steering,
    IFootprint Footprint,
    ICost Cost,
    ISampler? Sampler = null
);
