using LtlPlan.Abstraction;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// Where a robot can drive, among the obstacles that stay: a lattice on a map, or a graph. All is in the map's frame.
/// </summary>
internal abstract class Ground(Alphabet alphabet) : Space(alphabet)
{
    public abstract int VertexCount { get; }

    /// <summary>Whether its letters tell the regions at rest.</summary>
    public abstract bool HasLetters { get; }

    /// <summary>How far from a vertex the footprint can get on one of its transitions.</summary>
    public virtual double ReachFrom(int vertex) => double.PositiveInfinity;

    public abstract State StateOf(int vertex);

    public abstract Drive DriveOf(int source, int transition, int target);

    /// <summary>The regions that a transition from a vertex could meet.</summary>
    public abstract int[] RegionsNear(int vertex);

    /// <summary>The metres of a transition that are driven backwards.</summary>
    public virtual double Reversing(int transition) => 0;

    /// <summary>
    /// The vertices at which a robot may stand while it is at one: itself, unless its heading is open.
    /// </summary>
    public virtual int[] Stances(int vertex) => [vertex];

    /// <summary>The vertices at a place, which have numbers in a row.</summary>
    public virtual (int First, int Count) VerticesAt(int place) => (place, 1);
}
