using System.Numerics;
using LtlPlan.Abstraction;
using LtlPlan.Labeling;
using LtlPlan.Planning;
using LtlPlan.Workspace;

namespace LtlPlan.Missions;

/// <summary>
/// The transitions of a roadmap that no obstacle blocks, in order of their source, with the exact labels of the regions
/// that they touch or stay in. Regions that are read as arriving are no part of it, so they can change at no cost.
/// </summary>
internal sealed class OpenRoadmap(Roadmap roadmap, Func<TiledMatrix, ILabeler>? newLabeler) : IDisposable
{
    // No region can have this name.
    private const string Obstacle = "\n";

    private LabeledRoadmap? labeled;
    private object?[] labeledFor = [];

    // For each proposition that is labelled, other than the obstacles, its bit in a letter.
    private int[] bits = [];
    private int[] first = [],
        numbers = [];

    public Roadmap Roadmap => roadmap;

    /// <summary>Per open transition: its number in the roadmap, and what a search reads of it.</summary>
    public (int Transition, int Target, double Cost, ulong Letter)[] Edges { get; private set; } = [];

    public ReadOnlySpan<int> Outgoing(int vertex) => numbers.AsSpan(first[vertex], first[vertex + 1] - first[vertex]);

    /// <summary>Labels the roadmap, unless nothing has changed. Bit i of a letter is the i-th region.</summary>
    public void Relabel(Mission mission, MissionRegion[] regions, CancellationToken cancellation)
    {
        object?[] state =
        [
            mission.Map,
            mission.Obstacles,
            .. regions.Select(region => region.When == Reading.Arriving ? null : region),
        ];
        if (state.SequenceEqual(labeledFor))
        {
            return;
        }

        labeledFor = [];
        bits = [.. Enumerable.Range(0, regions.Length).Where(i => regions[i].When != Reading.Arriving)];
        var scene = new Scene(bits.Select(i => KeyValuePair.Create(regions[i].Name, Contact(regions[i]))))
        {
            { Obstacle, Region.Union(mission.Map.Obstacles, mission.Obstacles) },
        };
        if (labeled?.Propositions.SequenceEqual(scene.Names) != true)
        {
            labeled?.Dispose();
            labeled = new LabeledRoadmap(roadmap, scene.Names, newLabeler);
        }

        labeled.Relabel(scene, mission.Map.Origin);
        Collect(labeled, cancellation);
        labeledFor = state;
    }

    /// <summary>The exact letter of a trajectory in the world, or null if it meets an obstacle.</summary>
    public ulong? LetterOf(Trajectory trajectory) =>
        labeled!.LetterOf(trajectory) is var labels && !IsBlocked(labels) ? Spread(labels) : null;

    public void Dispose() => labeled?.Dispose();

    /// <summary>
    /// A robot that does not touch a region is not inside it, which spares most transitions the dearer test.
    /// </summary>
    private static Proposition Contact(MissionRegion region) =>
        region.When == Reading.Inside
            ? Proposition.All(Proposition.Touching(region.Shape), region.ToProposition())
            : region.ToProposition();

    private bool IsBlocked(ulong labels) => labels >> bits.Length != 0;

    private ulong Spread(ulong labels)
    {
        ulong letter = 0;
        for (; labels != 0; labels &= labels - 1)
        {
            letter |= 1UL << bits[BitOperations.TrailingZeroCount(labels)];
        }

        return letter;
    }

    private void Collect(LabeledRoadmap source, CancellationToken cancellation)
    {
        if (first is [])
        {
            (first, numbers) = (new int[source.VertexCount + 1], [.. Enumerable.Range(0, roadmap.Transitions.Length)]);
            Edges = new (int, int, double, ulong)[numbers.Length];
        }

        for (int vertex = 0, count = 0; vertex < source.VertexCount; first[++vertex] = count)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int t in source.Outgoing(vertex))
            {
                if (!IsBlocked(source.Letter(t)))
                {
                    ulong letter = bits is [] ? 0 : Spread(source.RefinedLetter(t));
                    Edges[count++] = (t, source.Target(t), source.Cost(t), letter);
                }
            }
        }
    }
}
