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
        var scene = new Scene(regions.Select(region => KeyValuePair.Create(region.Name, Contact(region))))
        {
            { Obstacle, Region.Union(mission.Map.Obstacles, mission.Obstacles) },
        };
        if (labeled?.Propositions.SequenceEqual(scene.Names) != true)
        {
            labeled?.Dispose();
            labeled = new LabeledRoadmap(roadmap, scene.Names, newLabeler);
        }

        labeled.Relabel(scene, mission.Map.Origin);
        Collect(labeled, refine: regions.Any(region => region.When != Reading.Arriving), cancellation);
        labeledFor = state;
    }

    /// <summary>The exact letter of a trajectory in the world, or null if it meets an obstacle.</summary>
    public ulong? LetterOf(Trajectory trajectory) =>
        labeled!.LetterOf(trajectory) is var letter && !IsBlocked(letter) ? letter : null;

    public void Dispose() => labeled?.Dispose();

    /// <summary>
    /// A robot that does not touch a region is not inside it, which spares most transitions the dearer test.
    /// </summary>
    private static Proposition Contact(MissionRegion region) =>
        region.When switch
        {
            Reading.Arriving => Proposition.Any(),
            Reading.Inside => Proposition.All(Proposition.Touching(region.Shape), region.ToProposition()),
            _ => region.ToProposition(),
        };

    private bool IsBlocked(ulong letter) => letter >> (labeled!.Propositions.Count - 1) != 0;

    private void Collect(LabeledRoadmap source, bool refine, CancellationToken cancellation)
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
                if (source.Letter(t) is var letter && !IsBlocked(letter))
                {
                    Edges[count++] = (t, source.Target(t), source.Cost(t), refine ? source.RefinedLetter(t) : letter);
                }
            }
        }
    }
}
