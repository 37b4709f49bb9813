using LtlPlan.Automata;
using LtlPlan.Planning;

namespace LtlPlan.Reports;

/// <summary>Automata and transition systems as graphs.</summary>
internal static class StateDiagrams
{
    public static Figure Of(Automaton automaton, CancellationToken cancellation)
    {
        string subject = $"the automaton of '{Lettering.Shorten(automaton.Title, 60)}' has";
        GraphDiagram.RequireSmall(
            $"{subject} {automaton.StateCount} states",
            automaton.StateCount,
            GraphDiagram.MaxNodes
        );
        int[] states = [.. Enumerable.Range(0, automaton.StateCount)];
        int count = states.Sum(state => automaton.Edges(state).Count);
        GraphDiagram.RequireSmall($"{subject} {count} edges", count, GraphDiagram.MaxEdges);

        bool isMonitor = automaton.Kind == AutomatonKind.Monitor;
        GraphNode[] nodes =
        [
            .. states.Select(state => new GraphNode(
                $"{state}",
                automaton.IsAccepting(state) && !isMonitor,
                state == automaton.Initial
            )),
        ];
        GraphEdge[] edges =
        [
            .. from state in states
            from edge in automaton.Edges(state)
            select new GraphEdge(state, edge.Target, edge.Guard + Sets(edge.Marks)),
        ];
        return nodes is []
            ? new Figure(automaton.Title, 0, 0, Markup.Svg("g")).Framed([], "No states: no word is accepted.")
            : GraphDiagram.Draw(automaton.Title, nodes, edges, cancellation).Framed([], HowToRead(automaton.Kind));
    }

    public static Figure Of(TransitionSystem system, SystemPlan? plan)
    {
        int count = system.Count();
        GraphDiagram.RequireSmall(
            $"the system has {system.VertexCount} vertices",
            system.VertexCount,
            GraphDiagram.MaxNodes
        );
        GraphDiagram.RequireSmall($"the system has {count} transitions", count, GraphDiagram.MaxEdges);
        HashSet<int> taken = [.. plan?.Path.Concat(plan.Cycle).Select(step => step.Transition) ?? []];
        GraphNode[] nodes =
        [
            .. Enumerable
                .Range(0, system.VertexCount)
                .Select(v => new GraphNode(system.NameOf(v), Initial: v == plan?.Start)),
        ];
        GraphEdge[] edges =
        [
            .. system.Select(
                (t, i) =>
                    new GraphEdge(
                        system.VertexOf(t.From),
                        system.VertexOf(t.To),
                        Markup.Number(t.Cost) + (t.Labels.Count > 0 ? $" {{{string.Join(", ", t.Labels)}}}" : ""),
                        taken.Contains(i)
                    )
            ),
        ];
        string title = plan is null ? $"{nodes.Length} vertices, {count} transitions" : $"Plan: {plan}";
        Figure figure = nodes is []
            ? new(title, 0, 0, Markup.Svg("g"))
            : GraphDiagram.Draw(title, nodes, edges, default);
        return figure.Framed(
            plan is null ? [] : [new("plan", Ink.Plan)],
            "Each transition has its cost and its labels."
        );
    }

    private static string Sets(ulong marks) =>
        marks == 0 ? "" : $" {{{string.Join(',', Enumerable.Range(0, 64).Where(set => ((marks >> set) & 1) != 0))}}}";

    private static string HowToRead(AutomatonKind kind) =>
        kind switch
        {
            AutomatonKind.Monitor => "Monitor: a letter that has no edge violates the rule.",
            AutomatonKind.Finite => "Finite automaton: a word must end in a double circle.",
            AutomatonKind.Generalized =>
                "Generalised Büchi automaton: a run must take edges of each set {n} again and again.",
            _ => "Büchi automaton: a run must pass a double circle again and again.",
        };
}
