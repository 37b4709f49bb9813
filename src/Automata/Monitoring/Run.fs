namespace LtlPlan.Automata

open System

/// A deterministic automaton in some state, with its diagrams rewritten to test the letters of a larger alphabet, in
/// which its proposition i is at `positions[i]`.
[<Sealed>]
type internal Run(automaton: DeterministicAutomaton, positions: int[]) =
    let steps = automaton.Steps

    // A node is made after its branches, so none past the last root is needed.
    let nodes =
        automaton.Nodes[.. Array.fold max 0 steps]
        |> Array.map (fun node ->
            if node.Variable = LeafVariable then node else { node with Variable = positions[node.Variable] })

    let mutable state = automaton.Initial

    /// Whether no continuation can be accepted.
    member _.HasFailed: bool = state < 0

    member _.IsAccepting: bool = automaton.IsAccepting state

    /// Whether the word so far and all its continuations are accepted. The automaton must be minimal.
    member this.AcceptsAll: bool =
        this.IsAccepting && nodes[steps[state]].Variable = LeafVariable && nodes[steps[state]].Low = state + 1

    /// The run must not have failed.
    member _.Step(letter: ReadOnlySpan<bool>) : unit =
        let all = nodes
        let mutable node = all[steps[state]]

        while node.Variable <> LeafVariable do
            node <- all[if letter[node.Variable] then node.High else node.Low]

        state <- node.Low - 1
