using System.Runtime.InteropServices;

namespace LtlPlan.Planning;

/// <summary>A vertex of the product graph, with the best path to it.</summary>
/// <param name="Vertex">The system's vertex.</param>
/// <param name="State">The rules' state.</param>
/// <param name="Depth">The number of transitions from the start.</param>
/// <param name="Score">The path's violation and cost.</param>
/// <param name="Parent">The node before it, or -1.</param>
/// <param name="Transition">The transition from there.</param>
/// <param name="Skipped">The soft rules that leave that transition out.</param>
/// <param name="Sibling">Another node at the same vertex, or -1.</param>
internal readonly record struct SearchNode(
    int Vertex,
    int State,
    int Depth,
    Score Score,
    int Parent,
    int Transition,
    ulong Skipped,
    int Sibling
);

/// <summary>
/// The best paths to all of the product graph, in one sweep over arrays. It needs a system in which all paths to a
/// vertex are equally long, as in a roadmap with layers of time: breadth-first order is then topological, and no queue
/// is needed.
/// </summary>
internal sealed class LayeredSearch(int maxNodes = LayeredSearch.MaxNodes)
{
    public const int MaxNodes = 5_000_000;

    // A sweep in which rules may leave letters out by choice gives up past these.
    private const int MaxChoiceWork = 4_000_000,
        MaxChoiceStates = 2000;

    private readonly List<SearchNode> nodes = [];
    private readonly List<(int Node, int Transition)> blocked = [];

    // For each vertex, one more than its latest node.
    private int[] latest = [];
    private long work;

    public ReadOnlySpan<SearchNode> Nodes => CollectionsMarshal.AsSpan(nodes);

    /// <summary>Where a hard rule allowed no move.</summary>
    public IReadOnlyList<(int Node, int Transition)> Blocked => blocked;

    /// <summary>
    /// Sweeps the product. A soft rule leaves out each letter that would break it, and with <paramref name="choices"/>,
    /// any other too, which can shorten a violation. Returns false if the choices proved too many, and the sweep was
    /// given up.
    /// </summary>
    public bool Run(
        ITransitionSystem system,
        int start,
        RuleProduct rules,
        int state,
        Penalties penalties,
        bool choices,
        CancellationToken cancellation
    )
    {
        foreach (ref readonly SearchNode node in Nodes)
        {
            latest[node.Vertex] = 0;
        }

        if (latest.Length < system.VertexCount)
        {
            latest = new int[system.VertexCount + (system.VertexCount / 8)];
        }

        nodes.Clear();
        blocked.Clear();
        work = 0;
        int knownStates = rules.Count;
        Relax(new SearchNode(start, state, 0, default, -1, -1, 0, -1));
        for (int n = 0; n < nodes.Count; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            SearchNode node = nodes[n];
            foreach (int transition in system.Outgoing(node.Vertex))
            {
                ulong letter = system.Letter(transition);
                Move[]? moves = choices ? rules.All(node.State, letter) : rules.Forced(node.State, letter);
                if (moves is null || (choices && (work > MaxChoiceWork || rules.Count > knownStates + MaxChoiceStates)))
                {
                    return false;
                }

                if (moves.Length == 0)
                {
                    blocked.Add((n, transition));
                    continue;
                }

                int target = system.Target(transition);
                Score score = node.Score with { Cost = node.Score.Cost + system.Cost(transition) };
                foreach (Move move in moves)
                {
                    Relax(
                        new SearchNode(
                            target,
                            move.Next,
                            node.Depth + 1,
                            score + penalties.Of(move.Skipped),
                            n,
                            transition,
                            move.Skipped,
                            -1
                        )
                    );
                }
            }
        }

        return true;
    }

    /// <summary>The nodes from the first transition's end to a node.</summary>
    public SearchNode[] PathTo(int node)
    {
        var path = new SearchNode[nodes[node].Depth];
        for (int i = path.Length - 1; i >= 0; node = path[i--].Parent)
        {
            path[i] = nodes[node];
        }

        return path;
    }

    private void Relax(in SearchNode candidate)
    {
        Span<SearchNode> all = CollectionsMarshal.AsSpan(nodes);
        for (int n = latest[candidate.Vertex] - 1; n >= 0; n = all[n].Sibling, work++)
        {
            if (all[n].State == candidate.State)
            {
                if (candidate.Score.Beats(all[n].Score))
                {
                    all[n] = candidate with { Sibling = all[n].Sibling };
                }

                return;
            }
        }

        if (nodes.Count == maxNodes || ++work > 100L * maxNodes)
        {
            throw new InputException(
                $"the search passed its limit of {maxNodes} product states; use fewer rules or a smaller roadmap, "
                    + "or raise it with --max-product-states or PlannerSettings.MaxProductStates"
            );
        }

        nodes.Add(candidate with { Sibling = latest[candidate.Vertex] - 1 });
        latest[candidate.Vertex] = nodes.Count;
    }
}
