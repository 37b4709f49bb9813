using LtlPlan.Abstraction;
using LtlPlan.Labeling;
using LtlPlan.Workspace;

namespace LtlPlan.Planning;

/// <summary>A roadmap placed in a scene, with a letter on each transition. One serves one thread.</summary>
/// <remarks>
/// Letters come from cells, which never miss a contact but may see one that is not there, until
/// <see cref="Correct"/> replaces them by exact geometry.
/// </remarks>
public sealed class LabeledRoadmap : ITransitionSystem, IDisposable
{
    /// <summary>The most propositions that the rules of one planner may use.</summary>
    public const int MaxPropositions = 64;

    private readonly ILabeler labeler;
    private readonly Rasteriser rasteriser;
    private readonly List<Region> regions = [];
    private readonly List<CellSet> occupied = [];
    private readonly Dictionary<int, ulong> corrected = [];
    private Labels labels = new(0, 0);
    private Proposition[] meanings = [];
    private Func<int, bool>[]? bound;

    // While a letter is being refined, its sweep: contacts that the cells report are then tested against it.
    private Lazy<Sweep>? refining;

    /// <param name="roadmap">The roadmap, which is shared and not copied.</param>
    /// <param name="propositions">The names that letters are made of.</param>
    /// <param name="newLabeler">Makes the labeler, which this object then owns. The default is the CPU's.</param>
    public LabeledRoadmap(
        Roadmap roadmap,
        IEnumerable<string> propositions,
        Func<TiledMatrix, ILabeler>? newLabeler = null
    )
    {
        Roadmap = roadmap;
        Propositions = [.. propositions.Distinct()];
        if (Propositions.Count > MaxPropositions)
        {
            throw new InputException(
                $"the rules use {Propositions.Count} propositions, past a planner's limit of {MaxPropositions}"
            );
        }

        labeler = newLabeler?.Invoke(roadmap.Swept) ?? new CpuLabeler(roadmap.Swept);
        rasteriser = new Rasteriser(roadmap.Grid);
    }

    /// <summary>The roadmap.</summary>
    public Roadmap Roadmap { get; }

    /// <summary>Where the roadmap lies in the world.</summary>
    public Frame Frame { get; private set; } = Frame.World;

    /// <inheritdoc/>
    public IReadOnlyList<string> Propositions { get; }

    /// <inheritdoc/>
    public int VertexCount => Roadmap.Vertices.Length;

    /// <summary>How long the last <see cref="Relabel"/> took to find the occupied cells, and to label.</summary>
    public (TimeSpan Rasterise, TimeSpan Label) Times { get; private set; }

    /// <summary>
    /// Labels every transition for a scene, with the roadmap at a frame, and forgets all corrections.
    /// </summary>
    public void Relabel(Scene scene, Frame? frame = null)
    {
        long began = TimeProvider.System.GetTimestamp();
        Frame = frame ?? Frame.World;
        bound = null;
        corrected.Clear();
        regions.Clear();
        meanings = [.. Propositions.Select(name => scene[name])];
        Func<int, bool>[] tests = [.. meanings.Select(meaning => meaning.Bind(this))];
        if (labels.PropositionCount != regions.Count || labels.TransitionCount != Roadmap.Transitions.Length)
        {
            labels = new Labels(Roadmap.Transitions.Length, regions.Count);
            occupied.Clear();
            occupied.AddRange(regions.Select(_ => new CellSet(Roadmap.Grid.CellCount)));
        }

        for (int plane = 0; plane < regions.Count; plane++)
        {
            rasteriser.Fill(regions[plane], Frame, occupied[plane]);
        }

        TimeSpan rasterising = TimeProvider.System.GetElapsedTime(began);
        labeler.Label(occupied, labels);
        Times = (rasterising, TimeProvider.System.GetElapsedTime(began) - rasterising);
        bound = tests;
    }

    /// <inheritdoc/>
    public ReadOnlySpan<int> Outgoing(int vertex) => Roadmap.Outgoing(vertex);

    /// <inheritdoc/>
    public int Target(int transition) => Roadmap.Transitions[transition].Target;

    /// <inheritdoc/>
    public double Cost(int transition) => Roadmap.Transitions[transition].Cost;

    /// <inheritdoc/>
    public double Duration(int transition) => Roadmap.Transitions[transition].Duration;

    /// <inheritdoc/>
    public ulong Letter(int transition)
    {
        if (corrected.Count > 0 && corrected.TryGetValue(transition, out ulong letter))
        {
            return letter;
        }

        Func<int, bool>[] tests = bound ?? throw new InvalidOperationException("Call Relabel first.");
        letter = 0;
        for (int p = 0; p < tests.Length; p++)
        {
            letter |= (tests[p](transition) ? 1UL : 0) << p;
        }

        return letter;
    }

    /// <inheritdoc/>
    public bool Correct(int transition)
    {
        ulong before = Letter(transition);
        return !corrected.ContainsKey(transition)
            && (corrected[transition] = LetterOf(TrajectoryOf(transition))) != before;
    }

    /// <summary>The exact letter, found quickly by testing only the contacts that the cells report.</summary>
    public ulong RefinedLetter(int transition)
    {
        refining = new Lazy<Sweep>(() => new Sweep(Roadmap.Body, TrajectoryOf(transition)), LazyThreadSafetyMode.None);
        try
        {
            return Letter(transition);
        }
        finally
        {
            refining = null;
        }
    }

    /// <summary>The exact letter of any trajectory in the world.</summary>
    public ulong LetterOf(Trajectory trajectory)
    {
        var sweep = new Sweep(Roadmap.Body, trajectory);
        ulong letter = 0;
        for (int p = 0; p < meanings.Length; p++)
        {
            letter |= (meanings[p].HoldsOn(trajectory, sweep) ? 1UL : 0) << p;
        }

        return letter;
    }

    /// <summary>A vertex's state in the world.</summary>
    public State StateOf(int vertex) => Roadmap.Vertices[vertex].ToWorld(Frame);

    /// <summary>A transition's trajectory in the world.</summary>
    public Trajectory TrajectoryOf(int transition) => Roadmap.TrajectoryOf(transition).ToWorld(Frame);

    /// <inheritdoc/>
    public void Dispose() => labeler.Dispose();

    internal int PlaneFor(Region region)
    {
        if (!regions.Contains(region))
        {
            regions.Add(region);
        }

        return regions.IndexOf(region);
    }

    internal bool Touches(int transition, int plane) =>
        labels[transition, plane] && (refining is null || regions[plane].IsTouchedBy(refining.Value));
}
