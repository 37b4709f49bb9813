using System.Collections;
using System.Runtime.InteropServices;
using LtlPlan.Automata;

namespace LtlPlan.Planning;

/// <summary>
/// A transition between two named vertices, with its cost, its duration and the propositions that hold on it.
/// </summary>
public sealed record NamedTransition(
    string From,
    string To,
    double Cost,
    double Duration,
    IReadOnlyList<string> Labels
);

/// <summary>A transition system that is written by hand. Once it is no longer added to, threads may share it.</summary>
/// <example>
/// <c>new TransitionSystem { { "hall", "lab", 2, "wet" }, { "lab", "hall", 1 } }.Finish("F wet", "hall")</c>
/// </example>
public sealed class TransitionSystem : ITransitionSystem, IOpenSystem, IEnumerable<NamedTransition>
{
    private readonly OrderedDictionary<string, List<int>> vertices = new(StringComparer.Ordinal);
    private readonly List<(NamedTransition Named, int Target, int[] Letter)> transitions = [];
    private readonly Vocabulary propositions = new();

    /// <summary>A system without transitions.</summary>
    public TransitionSystem() { }

    /// <summary>A system whose rules may use these propositions even if they hold on no transition.</summary>
    public TransitionSystem(IEnumerable<string> propositions) => this.propositions.Add(propositions);

    /// <inheritdoc/>
    public IReadOnlyList<string> Propositions => propositions.Names;

    /// <inheritdoc/>
    public int VertexCount => vertices.Count;

    bool IOpenSystem.IsFinite => true;

    /// <summary>A transition by its number, which counts the calls of <c>Add</c> from 0.</summary>
    public NamedTransition this[int transition] => transitions[transition].Named;

    /// <summary>Adds a transition that lasts one unit of time and on which nothing holds.</summary>
    public void Add(string from, string to, double cost) => Add(from, to, cost, []);

    /// <summary>Adds a transition that lasts one unit of time, and any vertex or proposition that is new.</summary>
    public void Add(string from, string to, double cost, params string[] labels) =>
        Add(new NamedTransition(from, to, cost, 1, labels));

    /// <summary>Adds a transition, and any vertex or proposition that is new.</summary>
    public void Add(NamedTransition transition)
    {
        RequireFinite(transition.From, transition.To, transition.Cost, transition.Duration);
        int[] letter = propositions.Add(transition.Labels);
        vertices.GetAt(AddVertex(transition.From)).Value.Add(transitions.Count);
        transitions.Add((transition with { Labels = [.. transition.Labels] }, AddVertex(transition.To), letter));
    }

    /// <summary>Adds a vertex if it is new, and returns its number.</summary>
    public int AddVertex(string name)
    {
        vertices.TryAdd(name, [], out int number);
        return number;
    }

    /// <summary>The number of a vertex.</summary>
    public int VertexOf(string name) =>
        vertices.IndexOf(name) is >= 0 and int number
            ? number
            : throw new InputException($"the system has no vertex '{name}'");

    /// <summary>The name of a vertex.</summary>
    public string NameOf(int vertex) => vertices.GetAt(vertex).Key;

    /// <summary>Asks <see cref="ProductSearch.Safe"/>, with one formula or the lines of a rule file.</summary>
    public SearchResult Safe(string rules, string start, string goal, CancellationToken cancellation = default)
    {
        int end = VertexOf(goal);
        return new ProductSearch(this).Safe(Parse(rules), VertexOf(start), vertex => vertex == end, cancellation);
    }

    /// <summary>Asks <see cref="ProductSearch.Finish"/>, with one formula or the lines of a rule file.</summary>
    public SearchResult Finish(string rules, string start, CancellationToken cancellation = default) =>
        new ProductSearch(this).Finish(Parse(rules), VertexOf(start), cancellation);

    /// <summary>Asks <see cref="ProductSearch.Repeat"/>, with one formula or the lines of a rule file.</summary>
    public SearchResult Repeat(string rules, string start, CancellationToken cancellation = default) =>
        new ProductSearch(this).Repeat(Parse(rules), VertexOf(start), cancellation);

    /// <inheritdoc/>
    public ReadOnlySpan<int> Outgoing(int vertex) => CollectionsMarshal.AsSpan(vertices.GetAt(vertex).Value);

    /// <inheritdoc/>
    public int Target(int transition) => transitions[transition].Target;

    /// <inheritdoc/>
    public double Cost(int transition) => this[transition].Cost;

    /// <inheritdoc/>
    public double Duration(int transition) => this[transition].Duration;

    /// <inheritdoc/>
    public ulong Letter(int transition) => propositions.Word(transitions[transition].Letter);

    void ITransitionSystem.ReadLetter(int transition, Span<ulong> words) =>
        Vocabulary.Write(transitions[transition].Letter, words);

    /// <inheritdoc/>
    public IEnumerator<NamedTransition> GetEnumerator() =>
        transitions.Select(transition => transition.Named).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>One line per transition.</summary>
    public override string ToString() =>
        string.Join(
            '\n',
            this.Select(t =>
                FormattableString.Invariant(
                    $"{t.From} -> {t.To}: cost {t.Cost}, duration {t.Duration}, {{{string.Join(',', t.Labels)}}}"
                )
            )
        );

    internal static void RequireFinite(object from, object to, double cost, double duration)
    {
        if (!(cost >= 0 && duration >= 0 && double.IsFinite(cost + duration)))
        {
            throw new InputException(
                $"the transition from '{from}' to '{to}' needs a finite cost and duration of 0 or more"
            );
        }
    }

    private Specification Parse(string rules) => Specification.Parse(rules, "formula", Propositions);
}
