using LtlPlan.Automata;
using LtlPlan.Ltl.Syntax;
using Cell = (int X, int Y);

namespace LtlPlan.Testing;

/// <summary>
/// Plans for a few robots on a small grid by writing out their whole joint space, with one automaton for the whole
/// formula and a plain Dijkstra from every state. All step at once, to a neighbour or nowhere, and no two share a cell
/// or swap.
/// </summary>
/// <param name="free">The cells that a robot may be in.</param>
/// <param name="starts">Each robot's first cell.</param>
/// <param name="labels">The propositions that hold when the robots have arrived in some cells.</param>
/// <param name="byTime">Whether the cost is the number of steps, and not the number of moves.</param>
public sealed class JointBruteForce(
    IReadOnlySet<Cell> free,
    IReadOnlyList<Cell> starts,
    Func<IReadOnlyList<Cell>, IReadOnlySet<string>> labels,
    bool byTime
)
{
    private static readonly Cell[] Steps = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)];

    /// <summary>The least cost of a path whose word satisfies a formula as a finite trace, or null.</summary>
    public int? Finish(Formula formula)
    {
        FiniteAutomaton automaton = new Rule("task", formula).ToFinite(default);
        var (states, arcs) = Product(automaton);
        return Distances(arcs, states is [] ? [] : [new Arc(0, 0, 0)], 0, int.MaxValue)
            .Where(reached => automaton.IsAccepting(states[reached.Key.Node]))
            .Min(reached => (int?)reached.Value);
    }

    /// <summary>The least cost of an accepting cycle, and then of a path to such a cycle; or null.</summary>
    public (int Cycle, int Path)? Repeat(Formula formula)
    {
        GeneralizedBuchiAutomaton automaton = new Rule("task", formula).ToGeneralized(default);
        var (states, arcs) = Product(automaton);
        ulong all = (1UL << automaton.AcceptanceSets) - 1;
        (int Cycle, int Path)? best = null;
        foreach (var ((node, _), path) in Distances(arcs, states is [] ? [] : [new Arc(0, 0, 0)], 0, int.MaxValue))
        {
            // Nodes come nearest first, so only a cheaper cycle is of interest.
            if (Distances(arcs, arcs[node], all, best?.Cycle ?? int.MaxValue).TryGetValue((node, all), out int cycle))
            {
                best = (cycle, path);
            }
        }

        return best;
    }

    /// <summary>
    /// The costs below a limit at which some first arcs lead to each node and set of marks, cheapest first.
    /// </summary>
    private static OrderedDictionary<(int Node, ulong Marks), int> Distances(
        List<List<Arc>> arcs,
        List<Arc> first,
        ulong marks,
        int limit
    )
    {
        OrderedDictionary<(int, ulong), int> settled = [];
        PriorityQueue<(int Node, ulong Marks), int> open = new(
            first.Select(arc => ((arc.Target, arc.Marks & marks), arc.Cost))
        );
        while (open.TryDequeue(out var at, out int cost) && cost < limit)
        {
            foreach (Arc arc in settled.TryAdd(at, cost) ? arcs[at.Node] : [])
            {
                open.Enqueue((arc.Target, at.Marks | (arc.Marks & marks)), cost + arc.Cost);
            }
        }

        return settled;
    }

    /// <summary>Per node of the product, from the start on, its automaton's state and its arcs.</summary>
    private (List<int> States, List<List<Arc>> Arcs) Product(Automaton automaton)
    {
        List<(IReadOnlyList<Cell> Cells, int State)> nodes = [];
        Dictionary<(string, int), int> numbers = [];
        int Number(IReadOnlyList<Cell> cells, int state)
        {
            var key = (string.Concat(cells), state);
            nodes.AddRange(numbers.TryAdd(key, nodes.Count) ? [(cells, state)] : []);
            return numbers[key];
        }

        List<List<Arc>> arcs = [];
        for (
            _ = automaton.Initial < 0 || automaton.StateCount == 0 ? 0 : Number(starts, automaton.Initial);
            arcs.Count < nodes.Count;

        )
        {
            var (here, state) = nodes[arcs.Count];
            arcs.Add([
                .. from next in Successors(here)
                let letter = Runs.Encode(automaton.Propositions, labels(next))
                from edge in automaton.Edges(state)
                where edge.Holds(letter)
                select new Arc(
                    Number(next, edge.Target),
                    byTime ? 1 : next.Where((cell, robot) => cell != here[robot]).Count(),
                    edge.Marks
                ),
            ]);
        }

        return ([.. nodes.Select(node => node.State)], arcs);
    }

    private IEnumerable<Cell[]> Successors(IReadOnlyList<Cell> here) =>
        here.Aggregate(
            (IEnumerable<Cell[]>)
                [
                    [],
                ],
            (chosen, own) =>
                from others in chosen
                from step in Steps
                let cell = (own.X + step.X, own.Y + step.Y)
                where
                    free.Contains(cell)
                    && !others.Contains(cell)
                    && !others.Where((c, r) => c == own && here[r] == cell).Any()
                select (Cell[])[.. others, cell]
        );

    private readonly record struct Arc(int Target, int Cost, ulong Marks);
}
