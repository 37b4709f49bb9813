using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>The size and shape of a sampled roadmap. Equal settings and equal robots give equal roadmaps.</summary>
public sealed record RoadmapSettings
{
    /// <summary>The most transitions that a sampled roadmap may have.</summary>
    public const int MaxTransitions = 20_000_000;

    /// <summary>The number of transitions. There are fewer only where the steering function finds no more.</summary>
    public int Transitions { get; init; } = 154_776;

    /// <summary>The duration of every transition, in seconds.</summary>
    public double Duration { get; init; } = 2;

    /// <summary>
    /// The number of layers of vertices, one <see cref="Duration"/> apart. A plan has as many transitions: one that
    /// joins the start to the first layer, and the rest from the roadmap.
    /// </summary>
    public int Layers { get; init; } = 3;

    /// <summary>The seed of the random samples.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// The workspace along the first heading, in metres. Transitions that would leave the workspace are left out.
    /// </summary>
    public Axis X { get; init; } = new(-48, 272, 9);

    /// <summary>The workspace to the left, in metres.</summary>
    public Axis Y { get; init; } = new(-64, 64, 8);

    /// <summary>The workspace's height, for robots that leave the ground.</summary>
    public Axis? Z { get; init; }

    /// <summary>The time from the first layer to the last is cut into 2^TimeBits slices.</summary>
    public int TimeBits { get; init; } = 4;

    internal Grid ToGrid()
    {
        if (Transitions is < 1 or > MaxTransitions)
        {
            throw new InputException($"a roadmap has from 1 to {MaxTransitions} transitions, not {Transitions}");
        }

        return Layers is >= 2 and <= 1000 && Duration > 0 && double.IsFinite(Duration)
            ? new Grid(X, Y, Z, new Axis(Duration, Layers * Duration, TimeBits))
            : throw new InputException("a roadmap needs from 2 to 1000 layers, and a positive duration");
    }
}
