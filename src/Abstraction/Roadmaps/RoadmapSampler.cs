using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>
/// Samples a probabilistic roadmap in layers of time. A layer's vertices are drawn as successors of the layer before.
/// Each vertex then draws further successors, and is steered to the nearest vertex of each that it can reach. That
/// spreads its transitions over all it can do, where its own nearest neighbours would all be ways of carrying straight
/// on.
/// </summary>
internal sealed class RoadmapSampler(
    Robot robot,
    ISampler sampler,
    RoadmapSettings settings,
    Grid grid,
    CancellationToken cancellation
)
{
    // Vertices are handled in blocks, each with a seed of its own, so the result does not depend on the threads.
    private const int Block = 128;
    private const int Neighbours = 6;
    private const int Growth = 3;
    private const int FirstDegree = 18;

    private readonly TransitionMaker maker = new(robot, grid);
    private readonly List<State> vertices = [];
    private readonly List<Transition> transitions = new(settings.Transitions);

    public (State[] Vertices, List<Transition> Transitions) Sample(Action<double> progress)
    {
        int steps = settings.Layers - 1,
            size = Math.Max(1, settings.Transitions / steps / FirstDegree);
        var random = new Random(settings.Seed);
        HashSet<State> seen = [];
        for (long tries = 0; vertices.Count < size && tries < 100L * size; tries++)
        {
            State start = sampler.Start(random),
                next = sampler.Successor(start, settings.Duration, random);
            if (robot.Steering.Connect(start, next) is not null && seen.Add(next))
            {
                vertices.Add(next);
            }
        }

        for (int step = 0, first = 0; step < steps && first < vertices.Count; step++)
        {
            int end = vertices.Count,
                quota = transitions.Count + ((settings.Transitions - transitions.Count) / (steps - step));
            int[] firstTransition = AddLayer(
                first,
                end,
                Math.Min(Growth * (end - first), 2 * Growth * size),
                quota,
                random
            );
            Connect(first, end, firstTransition, quota, () =>
                progress((double)transitions.Count / settings.Transitions)
            );
            first = end;
        }

        return ([.. vertices], transitions);
    }

    /// <summary>Adds the successors that make the next layer. Returns the transitions that lead to them.</summary>
    private int[] AddLayer(int first, int end, int size, int quota, Random random)
    {
        int before = transitions.Count,
            count = end - first;
        HashSet<State> seen = [];
        for (long tries = 0; vertices.Count - end < size && transitions.Count < quota && tries < 100L * size; tries++)
        {
            cancellation.ThrowIfCancellationRequested();
            int source = first + (int)(tries % count);
            State from = vertices[source];
            State next =
                tries < count
                    ? sampler.Coast(from, settings.Duration)
                    : sampler.Successor(from, settings.Duration, random);
            if (maker.Steer(from, next) is { } trajectory && seen.Add(next))
            {
                transitions.Add(maker.Describe(source, vertices.Count, trajectory));
                vertices.Add(next);
            }
        }

        return [.. Enumerable.Range(before, transitions.Count - before)];
    }

    /// <summary>Gives each vertex of a layer one more transition per round, until the quota is met.</summary>
    private void Connect(int first, int end, int[] existing, int quota, Action progress)
    {
        var next = new Layer(sampler, CollectionsMarshal.AsSpan(vertices)[end..]);
        List<int>[] targets = [.. Enumerable.Range(first, end - first).Select(_ => new List<int>())];
        foreach (int t in existing)
        {
            targets[transitions[t].Source - first].Add(transitions[t].Target);
        }

        Random[] randoms =
        [
            .. Enumerable
                .Range(0, (targets.Length / Block) + 1)
                .Select(block => new Random(unchecked((settings.Seed * 1_000_003) + first + block + 1))),
        ];
        var found = new Transition?[targets.Length];
        for (int idle = 0; transitions.Count < quota && idle < 8;)
        {
            Cores.For(
                randoms.Length,
                () => 0,
                (block, _) =>
                {
                    for (int i = block * Block; i < Math.Min(targets.Length, (block + 1) * Block); i++)
                    {
                        found[i] = Draw(first + i, end, next, targets[i], randoms[block]);
                    }
                },
                cancellation
            );
            int before = transitions.Count;
            transitions.AddRange(found.Where(t => t.HasValue).Select(t => t.GetValueOrDefault()).Take(quota - before));
            idle = transitions.Count == before ? idle + 1 : 0;
            progress();
        }
    }

    private Transition? Draw(int source, int nextFirst, Layer next, List<int> targets, Random random)
    {
        State from = vertices[source];
        Span<int> nearest = stackalloc int[Neighbours];
        for (int wish = 0; wish < 3; wish++)
        {
            foreach (int position in next.Nearest(sampler.Successor(from, settings.Duration, random), nearest))
            {
                int target = nextFirst + position;
                if (targets.Contains(target))
                {
                    break;
                }

                if (maker.Steer(from, vertices[target]) is { } trajectory)
                {
                    targets.Add(target);
                    return maker.Describe(source, target, trajectory);
                }
            }
        }

        return null;
    }
}
