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
    /// <summary>The most propositions whose letter fits one <see cref="ulong"/>.</summary>
    public const int MaxPropositions = 64;

    private readonly LazyLabels labels;

    // The regions that the propositions read, each with its plane of labels.
    private readonly OrderedDictionary<Region, int> regions = [];
    private readonly Dictionary<int, ulong[]> corrected = [];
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
        ILabeler labeler = newLabeler?.Invoke(roadmap.Swept) ?? new CpuLabeler(roadmap.Swept);
        labels = new LazyLabels(roadmap.Grid, roadmap.Transitions.Length, labeler);
    }

    /// <summary>The roadmap.</summary>
    public Roadmap Roadmap { get; }

    /// <summary>Where the roadmap lies in the world.</summary>
    public Frame Frame { get; private set; } = Frame.World;

    /// <inheritdoc/>
    public IReadOnlyList<string> Propositions { get; }

    /// <inheritdoc/>
    public int VertexCount => Roadmap.Vertices.Length;

    /// <summary>The time spent on finding occupied cells, and on labeling, in and since the last relabeling.</summary>
    public (TimeSpan Rasterise, TimeSpan Label) Times => labels.Times;

    /// <summary>The words in a letter of any width: proposition p is bit p % 64 of word p / 64.</summary>
    internal int LetterWords => Math.Max(1, (Propositions.Count + 63) / 64);

    /// <summary>
    /// Gives every transition its letter in a scene, with the roadmap at a frame, and forgets all corrections. The
    /// CPU's labeler puts its work off until a letter is read, and any other labels the whole roadmap now.
    /// </summary>
    public void Relabel(Scene scene, Frame? frame = null)
    {
        Frame = frame ?? Frame.World;
        bound = null;
        corrected.Clear();
        regions.Clear();
        meanings = [.. Propositions.Select(name => scene[name])];
        Func<int, bool>[] tests = [.. meanings.Select(meaning => meaning.Bind(this))];
        labels.Reset([.. regions.Keys], Frame);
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
    /// <exception cref="InputException">There are more than <see cref="MaxPropositions"/> propositions.</exception>
    public ulong Letter(int transition)
    {
        ulong letter = 0;
        Letter(transition, OneWord(ref letter));
        return letter;
    }

    /// <inheritdoc/>
    public bool Correct(int transition)
    {
        if (corrected.ContainsKey(transition))
        {
            return false;
        }

        Span<ulong> before = stackalloc ulong[LetterWords];
        ulong[] exact = new ulong[LetterWords];
        Letter(transition, before);
        LetterOf(TrajectoryOf(transition), exact);
        corrected[transition] = exact;
        return !before.SequenceEqual(exact);
    }

    /// <summary>The exact letter, found quickly by testing only the contacts that the cells report.</summary>
    /// <exception cref="InputException">There are more than <see cref="MaxPropositions"/> propositions.</exception>
    public ulong RefinedLetter(int transition)
    {
        ulong letter = 0;
        RefinedLetter(transition, OneWord(ref letter));
        return letter;
    }

    /// <summary>The exact letter of any trajectory in the world.</summary>
    /// <exception cref="InputException">There are more than <see cref="MaxPropositions"/> propositions.</exception>
    public ulong LetterOf(Trajectory trajectory)
    {
        ulong letter = 0;
        LetterOf(trajectory, OneWord(ref letter));
        return letter;
    }

    /// <summary>A vertex's state in the world.</summary>
    public State StateOf(int vertex) => Roadmap.Vertices[vertex].ToWorld(Frame);

    /// <summary>A transition's trajectory in the world.</summary>
    public Trajectory TrajectoryOf(int transition) => Roadmap.TrajectoryOf(transition).ToWorld(Frame);

    /// <inheritdoc/>
    public void Dispose() => labels.Dispose();

    /// <summary>
    /// Notes that the letters of the transitions that leave a vertex will be read. A search calls this as soon as it
    /// reaches a vertex: all that has been noted is labelled together when the first such letter is read, which is
    /// several times quicker than labeling as they come.
    /// </summary>
    internal void Expect(int vertex) => labels.Expect(Roadmap.Outgoing(vertex));

    void ITransitionSystem.ReadLetter(int transition, Span<ulong> words) => Letter(transition, words);

    /// <summary>Writes a transition's letter, as far as is known, over <see cref="LetterWords"/> words.</summary>
    internal void Letter(int transition, Span<ulong> words)
    {
        if (corrected.Count > 0 && corrected.TryGetValue(transition, out ulong[]? exact))
        {
            exact.CopyTo(words);
            return;
        }

        Func<int, bool>[] tests = bound ?? throw new InvalidOperationException("Call Relabel first.");
        labels.Require(transition);
        words.Clear();
        for (int p = 0; p < tests.Length; p++)
        {
            words[p >> 6] |= (tests[p](transition) ? 1UL : 0) << p;
        }
    }

    /// <summary>Writes a transition's exact letter over <see cref="LetterWords"/> words.</summary>
    internal void RefinedLetter(int transition, Span<ulong> words)
    {
        refining = new Lazy<Sweep>(() => new Sweep(Roadmap.Body, TrajectoryOf(transition)), LazyThreadSafetyMode.None);
        try
        {
            Letter(transition, words);
        }
        finally
        {
            refining = null;
        }
    }

    /// <summary>Writes the exact letter of any trajectory over <see cref="LetterWords"/> words.</summary>
    internal void LetterOf(Trajectory trajectory, Span<ulong> words)
    {
        var sweep = new Sweep(Roadmap.Body, trajectory);
        words.Clear();
        for (int p = 0; p < meanings.Length; p++)
        {
            words[p >> 6] |= (meanings[p].HoldsOn(trajectory, sweep) ? 1UL : 0) << p;
        }
    }

    internal int PlaneFor(Region region) => regions.TryAdd(region, regions.Count) ? regions.Count - 1 : regions[region];

    internal bool Touches(int transition, int plane) =>
        labels[transition, plane] && (refining is null || regions.GetAt(plane).Key.IsTouchedBy(refining.Value));

    private Span<ulong> OneWord(ref ulong letter) =>
        Propositions.Count <= MaxPropositions
            ? new Span<ulong>(ref letter)
            : throw new InputException(
                $"there are {Propositions.Count} propositions, past the limit of {MaxPropositions} "
                    + "for a letter that is read as one number"
            );
}
