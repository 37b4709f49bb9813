/// The minimal deterministic automaton, without the state from which nothing is accepted (Moore, 1956).
module internal LtlPlan.Automata.Minimize

open System.Collections.Generic

let run (diagrams: Diagrams) (dfa: Dfa) : Dfa =
    let successors = Dfa.successors diagrams dfa
    let components = Components.find successors

    let reachesFinal =
        Components.reaching successors components (components.Members |> Array.map (Array.exists (Array.get dfa.Final)))

    let isLive (state: int) = reachesFinal[components.Of[state]]

    /// A function from a state to its diagram with the targets renamed, and without those that lead nowhere.
    let redirect (rename: int -> int) =
        Array.get dfa.Steps
        >> diagrams.Mapper(fun leaf -> if leaf > 0 && isLive (leaf - 1) then 1 + rename (leaf - 1) else 0)

    let signatures (classes: int[]) =
        let stepOf = redirect (Array.get classes)
        fun state -> 2 * stepOf state + (if dfa.Final[state] then 1 else 0)

    if dfa.Steps.Length = 0 || not (isLive 0) then
        Dfa.empty
    else
        let chosen =
            Refinement.coarsest (Array.map (Array.filter isLive) successors) EqualityComparer<int>.Default signatures
            |> Refinement.representatives

        let states = Numbering<int>()
        states.Add 0 |> ignore
        let steps = states.Explore(redirect (fun state -> states.Add chosen[state]))
        { Steps = steps; Final = states.ToArray() |> Array.map (Array.get dfa.Final) }
