namespace LtlPlan.Automata

module private Buchi =
    let adopt (alphabet: Alphabet) (graph: Graph) : Lazy<Graph> =
        let arcs =
            alphabet.Adopt(fun import ->
                graph.Arcs |> Array.map (Array.map (fun arc -> { arc with Guard = import arc.Guard })))

        Lazy<Graph>(Graph.ofArcs graph.Sets arcs)

/// A Büchi automaton with accepting states. Every state reaches an accepting cycle, unless the language is empty.
[<Sealed>]
type BuchiAutomaton internal (name: string, alphabet: Alphabet, graph: Graph) =
    inherit Automaton(AutomatonKind.Buchi, name, alphabet, Graph.acceptingStates graph, Buchi.adopt alphabet graph)

/// A generalised Büchi automaton with one initial state and its acceptance on edges. Every state reaches an accepting
/// cycle, unless the language is empty.
[<Sealed>]
type GeneralizedBuchiAutomaton internal (name: string, alphabet: Alphabet, graph: Graph) =
    inherit
        Automaton(AutomatonKind.Generalized, name, alphabet, Array.create graph.Size false, Buchi.adopt alphabet graph)

    /// The number of acceptance sets, from 1 to 64. A cycle accepts when its edges' marks together have them all.
    member this.AcceptanceSets: int = this.Graph.Sets

    /// Whether no word is accepted. There is then one state, without edges.
    member this.IsEmpty: bool = Graph.isEmpty this.Graph
