using LtlPlan.Abstraction;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Driving;

/// <summary>What one drive knows from the start: its path and pace, the road, and how traffic makes a scene.</summary>
internal abstract class Course(Bicycle car, ReferencePath path, Pacer pacer, double controlStep)
{
    public Bicycle Car => car;

    public Body Body { get; } = ((IFootprint)car).Body;

    public ReferencePath Path => path;

    public Pacer Pacer => pacer;

    public LaneKeeping Keeping { get; } = new(car, path, pacer, controlStep);

    /// <summary>What a second in the next lane costs, against the path's own.</summary>
    public abstract double LaneCost { get; }

    /// <summary>The time after which the course no longer knows the lights.</summary>
    public virtual double Until => double.PositiveInfinity;

    /// <summary>The goals, or null for a drive without end.</summary>
    public virtual Goals? Goals => null;

    /// <summary>Where the car may not be, for as long as the drive can last.</summary>
    public abstract Region OffRoad { get; }

    /// <summary>The obstacles that never move.</summary>
    public virtual Region Fixtures => Region.Empty;

    /// <summary>What is still to pay after a drive whose last transition has some labels.</summary>
    public virtual double CostOfEnding(string[] labels) => 0;

    /// <summary>The length along the path of a state that the car is in now.</summary>
    public abstract double Locate(in State state);

    /// <summary>The propositions among road users, each of which is given as its states in order.</summary>
    /// <param name="tracks">The states.</param>
    /// <param name="from">No contact before this time will be asked about.</param>
    public abstract Scene SceneAmong(IReadOnlyList<RoadUser[]> tracks, double from);

    /// <summary>All the obstacles of a scene.</summary>
    public abstract Region ObstaclesIn(Scene scene);

    /// <summary>The line of the lane that a road user is in, and where it is along that; null off all lanes.</summary>
    public abstract (ReferencePath Lane, double S)? LaneOf(in RoadUser user);

    /// <summary>States in which the goal is met, near a pace and no later than a time.</summary>
    public virtual IEnumerable<State> Targets(SpeedProfile pace, double now, double until) => [];
}
