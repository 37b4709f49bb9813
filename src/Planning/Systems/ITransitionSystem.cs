namespace LtlPlan.Planning;

/// <summary>A labelled, weighted graph to plan on. Vertices and transitions are numbered from 0.</summary>
public interface ITransitionSystem
{
    /// <summary>The names; bit i of a letter stands for the i-th. More than 64 need <see cref="ReadLetter"/>.</summary>
    IReadOnlyList<string> Propositions { get; }

    /// <summary>The number of vertices. It may grow as a search asks for more.</summary>
    int VertexCount { get; }

    /// <summary>The transitions that leave a vertex.</summary>
    ReadOnlySpan<int> Outgoing(int vertex);

    /// <summary>The vertex that a transition reaches.</summary>
    int Target(int transition);

    /// <summary>A transition's cost: zero or more.</summary>
    double Cost(int transition);

    /// <summary>How long a transition lasts, which is what leaving it out of a soft rule's word counts.</summary>
    double Duration(int transition);

    /// <summary>The propositions that hold on a transition, as far as is known.</summary>
    ulong Letter(int transition);

    /// <summary>Writes a letter of any width: proposition p is bit p % 64 of word p / 64.</summary>
    void ReadLetter(int transition, Span<ulong> words) =>
        words[0] =
            words.Length == 1
                ? Letter(transition)
                : throw new InputException(
                    $"a system with more than 64 propositions must implement {nameof(ReadLetter)}"
                );

    /// <summary>Makes a transition's letter exact. A search calls this on each plan before it trusts it.</summary>
    /// <returns>Whether the letter changed.</returns>
    bool Correct(int transition) => false;
}
