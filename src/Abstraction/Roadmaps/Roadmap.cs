using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Abstraction;

/// <summary>
/// A robot's motions as a graph, with the cells that each transition sweeps. It never changes, and any number of
/// planners on any threads may share one.
/// </summary>
public sealed class Roadmap
{
    private const int PairsPerJob = 4096;

    private readonly State[] vertices;
    private readonly Transition[] transitions;
    private readonly int[] firstOutgoing,
        outgoing;

    internal Roadmap(
        Robot robot,
        Grid grid,
        RoadmapSettings? settings,
        State[] vertices,
        Transition[] transitions,
        TiledMatrix swept
    )
    {
        (Robot, Grid, Settings, this.vertices, this.transitions, Swept) = (
            robot,
            grid,
            settings,
            vertices,
            transitions,
            swept
        );
        Body = robot.Footprint.Body;
        firstOutgoing = new int[vertices.Length + 1];
        foreach (ref readonly Transition transition in Transitions)
        {
            firstOutgoing[transition.Source]++;
        }

        for (int v = 0; v < vertices.Length; v++)
        {
            firstOutgoing[v + 1] += firstOutgoing[v];
        }

        outgoing = new int[transitions.Length];
        for (int t = transitions.Length - 1; t >= 0; t--)
        {
            outgoing[--firstOutgoing[transitions[t].Source]] = t;
        }
    }

    /// <summary>The model that the roadmap was built for.</summary>
    public Robot Robot { get; }

    /// <summary>The robot's shape.</summary>
    public Body Body { get; }

    /// <summary>The workspace, in the roadmap's own frame. Every transition stays within it.</summary>
    public Grid Grid { get; }

    /// <summary>The settings of a sampled roadmap; null where the vertices were given.</summary>
    public RoadmapSettings? Settings { get; }

    /// <summary>The states. In a sampled roadmap they are in order of time.</summary>
    public ReadOnlySpan<State> Vertices => vertices;

    /// <summary>The transitions.</summary>
    public ReadOnlySpan<Transition> Transitions => transitions;

    /// <summary>
    /// The paper's matrix M: row t holds every cell that transition t meets, and perhaps a few beside them.
    /// </summary>
    public TiledMatrix Swept { get; }

    /// <summary>A probabilistic roadmap for a car, in its own frame.</summary>
    public static Roadmap Sample(
        Bicycle car,
        RoadmapSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => Sample(car.ToRobot(), settings ?? new(), progress, cancellation);

    /// <summary>A probabilistic roadmap in space and time, for a robot that has a sampler.</summary>
    /// <param name="robot">The model.</param>
    /// <param name="settings">The size and the workspace.</param>
    /// <param name="progress">Is told the share that is done, from any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Roadmap Sample(
        Robot robot,
        RoadmapSettings settings,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Grid grid = settings.ToGrid();
        ISampler sampler = robot.Sampler ?? throw new ArgumentException("The robot has no sampler.", nameof(robot));
        var (vertices, transitions) = new RoadmapSampler(robot, sampler, settings, grid, cancellation).Sample(done =>
            progress?.Report(done / 2)
        );
        return Finish(robot, grid, settings, vertices, CollectionsMarshal.AsSpan(transitions), progress, cancellation);
    }

    /// <summary>
    /// A roadmap over given states, which keep their numbers. Each pair that the steering function joins without
    /// leaving the grid becomes a transition, in no particular order.
    /// </summary>
    public static Roadmap Connect(
        Robot robot,
        Grid grid,
        IReadOnlyList<State> vertices,
        IReadOnlyList<(int Source, int Target)> pairs,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        State[] states = [.. vertices];
        var maker = new TransitionMaker(robot, grid);
        var all = new Transition[pairs.Count];
        Cores.For(
            (pairs.Count / PairsPerJob) + 1,
            () => 0,
            (job, _) =>
            {
                for (int i = job * PairsPerJob; i < Math.Min(all.Length, (job + 1L) * PairsPerJob); i++)
                {
                    var (source, target) = pairs[i];
                    all[i] = maker.Steer(states[source], states[target]) is { } trajectory
                        ? maker.Describe(source, target, trajectory)
                        : default(Transition) with
                        {
                            Source = -1,
                        };
                }
            },
            cancellation
        );
        int kept = 0;
        foreach (ref readonly Transition transition in all.AsSpan())
        {
            if (transition.Source >= 0)
            {
                all[kept++] = transition;
            }
        }

        return Finish(robot, grid, null, states, all.AsSpan(0, kept), progress, cancellation);
    }

    /// <summary>Reads the roadmap of a <see cref="Bicycle"/>, or with a robot, the one that was built for it.</summary>
    /// <exception cref="InputException">The file is damaged, from a newer version, or for another robot.</exception>
    public static Roadmap Load(string path, Robot? robot = null) => RoadmapFile.Read(path, robot);

    /// <summary>Writes the roadmap to a file, whole or not at all.</summary>
    public void Save(string path, CancellationToken cancellation = default) =>
        AtomicFile.Write(path, stream => RoadmapFile.Write(this, stream, cancellation));

    /// <summary>The transitions that leave a vertex.</summary>
    public ReadOnlySpan<int> Outgoing(int vertex) => outgoing.AsSpan(firstOutgoing[vertex]..firstOutgoing[vertex + 1]);

    /// <summary>The states and controls of a transition, in the roadmap's frame.</summary>
    public Trajectory TrajectoryOf(int transition) =>
        Steer(Robot, vertices[transitions[transition].Source], vertices[transitions[transition].Target]);

    /// <inheritdoc/>
    public override string ToString() => $"Roadmap of {vertices.Length} vertices and {transitions.Length} transitions";

    internal static Trajectory Steer(Robot robot, in State from, in State to) =>
        robot.Steering.Connect(from, to)
        ?? throw new InvalidOperationException($"The steering function no longer joins ({from}) to ({to}).");

    private static Roadmap Finish(
        Robot robot,
        Grid grid,
        RoadmapSettings? settings,
        State[] vertices,
        ReadOnlySpan<Transition> unordered,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var (transitions, swept) = SweptVolumes.Build(
            robot,
            grid,
            vertices,
            unordered,
            done => progress?.Report(0.5 + (done / 2)),
            cancellation
        );
        return new Roadmap(robot, grid, settings, vertices, transitions, swept);
    }
}
